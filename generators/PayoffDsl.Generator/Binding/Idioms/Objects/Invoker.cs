using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms.Objects;

/// <summary>Calls a method on any kind of object, once its arguments are bound.</summary>
internal sealed class Invoker(BinderParts core, VirtualCalls virtuals)
{
    /// <summary>Calls a delegate, given its type.</summary>
    public Term Apply(Term function, ITypeSymbol type, Location location, params Term[] arguments) => Call(
        ((INamedTypeSymbol)type).DelegateInvokeMethod!,
        function,
        [.. arguments.Select(argument => new FixedPlace(argument))],
        location);

    public Term Call(
        IMethodSymbol method, Term? receiver, List<Place> arguments, Location location, bool throughBase = false)
    {
        Term CallOn(Term? target) => target switch
        {
            FunctionTerm function when method.MethodKind == MethodKind.DelegateInvoke => core.Frames.Within(
                function.Frames, () => CallFunction(function, arguments, location)),
            InstanceTerm instance => core.CallExactly(
                throughBase ? method : virtuals.Implementation(method, instance.Type), target, arguments, location),
            _ when target is ScenarioTerm || MathIntrinsics.Covers(method) =>
                core.Calls.CallIntrinsic(method, target, arguments, location, isDivisor: false),
            _ when !throughBase && virtuals.IsOpen(method, target) =>
                virtuals.Call(method, target!, arguments, location),
            _ => core.Calls.Call(method, target, arguments, location, throughBase),
        };

        return receiver is null ? CallOn(null) : core.Use(receiver, method.ReturnType, location, CallOn);
    }

    private Term CallFunction(FunctionTerm function, List<Place> arguments, Location location) =>
        function.Method.MethodKind == MethodKind.AnonymousFunction
            ? core.Inliner.Inline(function.Method, function.Receiver, arguments, location, null)
            : Call(function.Method, function.Receiver, arguments, location, function.ThroughBase);
}
