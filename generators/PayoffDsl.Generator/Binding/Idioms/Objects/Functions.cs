using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;

namespace PayoffDsl.Generator.Binding.Idioms.Objects;

/// <summary>A lambda or a method group.</summary>
/// <param name="Frames">The methods that it was made in, whose variables it shares.</param>
internal sealed record FunctionTerm(IMethodSymbol Method, Term? Receiver, InlineFrame[] Frames, bool ThroughBase)
    : MadeTerm("a lambda or a method group");

/// <summary>Binds the making of a delegate. Its body is bound where it is called.</summary>
internal sealed class Functions(BinderParts core)
{
    public Term Bind(IDelegateCreationOperation creation)
    {
        InlineFrame[] frames = [.. core.Frames];
        switch (creation.Target)
        {
            case IAnonymousFunctionOperation { Symbol.IsAsync: false } lambda:
                core.Source.Add(lambda);
                return new FunctionTerm(lambda.Symbol, core.Frames.Current.This, frames, ThroughBase: false);
            case IMethodReferenceOperation { Method: var method, Instance: var instance } group
                when instance is null || !(method.IsStatic || IsStructThatMayChange(instance, method)):
                core.Calls.RequireAllowed(method, group.Location(), instance);
                RefuseExtensionBlock(method, group.Location());
                Term? receiver = instance is null ? null : core.Binder.Bind(instance);
                return new FunctionTerm(method, receiver, frames, instance?.Syntax is BaseExpressionSyntax);
            case IAnonymousFunctionOperation or IMethodReferenceOperation:
                throw Unsupported(
                    creation.Location(), "a delegate of this kind", "Write an ordinary lambda that calls it");
            default:
                return core.Binder.Bind(creation.Target);
        }
    }

    /// <summary>Binds a readonly field that is initialised with a lambda. Returns null for any other.</summary>
    public Place? InField(IFieldSymbol field)
    {
        static bool Captures(IOperation part) =>
            part is IParameterReferenceOperation { Parameter.ContainingSymbol: IMethodSymbol owner }
            && owner.MethodKind == MethodKind.Constructor;
        if (field is not { IsReadOnly: true, Type.TypeKind: TypeKind.Delegate, ContainingType.IsGenericType: false }
            || AssignedValues.Of(field, core.Source) is not [IDelegateCreationOperation creation]
            || creation is not { Parent: IFieldInitializerOperation }
            || creation.Target is not (IAnonymousFunctionOperation or IMethodReferenceOperation { Instance: null })
            || creation.Descendants().Any(Captures))
        {
            return null;
        }

        return new FixedPlace(Bind(creation));
    }

    // The delegate would keep a boxed copy of it from call to call.
    private bool IsStructThatMayChange(IOperation instance, IMethodSymbol method) =>
        core.Findings.IsMade(core.Types.Resolve(instance.Type!))
        && method.ContainingType.IsValueType
        && !method.IsReadOnly;
}
