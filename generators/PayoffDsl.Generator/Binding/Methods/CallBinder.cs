using System.Collections.Immutable;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Chooses what a call reaches: an intrinsic, a body to inline, or code with no source.</summary>
internal sealed class CallBinder(
    IBinder binder, CodeBuilder code, SourceReader source, CallStack frames, Parameters parameters,
    Memory memory, ScenarioIntrinsics scenario, TypeResolver types, Coercions coercions, Sequences sequences,
        Externals externals, Variables variables, Inliner inliner, ArrayMethodBinder arrayMethods, LegCalls legs)
{
    public Term Bind(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        Location location = call.Location();

        if (IsLeftOut(call))
        {
            return new NoTerm();
        }

        if (arrayMethods.Bind(call) is { } result)
        {
            return result;
        }

        RequireAllowed(method, location, call.Instance);
        Term? receiver = call.Instance is null ? null : binder.Bind(call.Instance);
        if (call.Instance?.Type is { } type && types.Resolve(type).IsEnum())
        {
            return BindEnumMethod(call, coercions.ToScalar(receiver!, type, location));
        }

        if (receiver is OptionalTerm optional && method.Name == "GetValueOrDefault")
        {
            return new ScalarTerm(call.Arguments is [var fallback]
                ? code.Compute(Op.Select, optional.HasValue, optional.Value, binder.Scalar(fallback.Value))
                : optional.Value);
        }

        if (receiver is ScenarioTerm || MathIntrinsics.Covers(method))
        {
            bool isDivisor = call.Parent is IBinaryOperation { OperatorKind: BinaryOperatorKind.Divide } quotient
                && quotient.RightOperand == call;
            return CallIntrinsic(method, receiver, BindArguments(call.Arguments, method), location, isDivisor);
        }

        bool throughBase = call.Instance?.Syntax is BaseExpressionSyntax;
        return Call(method, receiver, BindArguments(call.Arguments, method), location, throughBase);
    }

    /// <summary>An assertion is left out too. It is for the user's own method, which stays runnable.</summary>
    public bool IsLeftOut(IInvocationOperation call) =>
        (call.TargetMethod.Name == "Assert" && call.TargetMethod.ContainingType.IsNamed("System.Diagnostics", "Debug"))
        || (source.HasSource(call.TargetMethod) && ConditionalCalls.IsOmitted(call));

    public Term CallIntrinsic(
        IMethodSymbol method, Term? receiver, IReadOnlyList<Place> arguments, Location location, bool isDivisor)
    {
        Operand Passed(Term term, int i) => coercions.ToScalar(term, method.Parameters[i].Type, location);
        if (receiver is not null && arguments.Count == 3 && method.Parameters[2] is { IsParams: true } state)
        {
            Term[] given = [.. arguments.Select(variables.Read)];
            ViewTerm passed = sequences.ToView(given[2], state.Type, location);
            return scenario.Ask(method.Name, Passed(given[0], 0), Passed(given[1], 1), passed, code.Site(location));
        }

        Operand[] operands = [.. arguments.Select(variables.Read).Select(Passed)];
        Term? intrinsic = receiver is null
            ? new MathIntrinsics(code, () => code.Site(location), isDivisor).Bind(method, operands)
            : scenario.Bind(method.Name, operands);
        return intrinsic ?? externals.Use(method, receiver, arguments.Select(variables.Read), location);
    }

    public Term BindCreation(IObjectCreationOperation creation)
    {
        Location location = creation.Location();
        if (creation.Constructor is { } constructor)
        {
            RequireAllowed(constructor, location);
        }

        // Only an object that cannot change can be shared by the paths, and made once for all of them.
        bool isImmutable = creation is { Type: { IsReadOnly: true, IsRefLikeType: false }, Initializer: null };
        return isImmutable && creation.Constructor is { } chosen && !source.HasSource(chosen)
            ? externals.Use(chosen, null, BindArguments(creation.Arguments, chosen).Select(variables.Read), location)
            : throw Unsupported(creation);
    }

    public Term Call(IMethodSymbol method, Term? receiver, List<Place> arguments, Location location, bool throughBase)
    {
        IMethodSymbol called = method;
        MemberPath? holder = (receiver as ObjectTerm)?.Path;
        if (!throughBase && legs.Bind(method, receiver, arguments.Select(variables.Read)) is { } ofLeg)
        {
            return ofLeg;
        }

        bool isFinal = throughBase || !method.IsPolymorphic();
        if (!isFinal && holder is not null)
        {
            method = source.Implementation(method, holder.Type);
            isFinal = !method.IsPolymorphic() || holder.IsExact;
            if (holder == parameters.Root)
            {
                RequireFinal(method, location);
            }
        }

        if (!isFinal || source.Read(method) is null || BaseCalls.LeaveTheProject(method, source))
        {
            if (throughBase)
            {
                BaseCalls.RequireNoOverride(method, frames.Current.Method.ContainingType, location);
            }

            return externals.Use(called, receiver, arguments.Select(variables.Read), location);
        }

        memory.RequireNotNull(holder);
        return inliner.Inline(method, receiver, arguments, location, (method.AssociatedSymbol ?? method).Name);
    }

    public void RequireAllowed(ISymbol member, Location location, IOperation? receiver = null)
    {
        if (receiver is ILocalReferenceOperation { Local: var local } && frames.Find(local) is RefusedPlace)
        {
            throw new RefusalException();
        }

        RefuseExtensionBlock(member, location);
        ForbiddenMembers.Refuse(member, location);
    }

    public void RequireFinal(IMethodSymbol method, Location location)
    {
        if (method.IsPolymorphic() && !parameters.Root.Type.IsSealed)
        {
            throw new RefusalException(Rules.Overridable, location, method.Describe());
        }
    }

    /// <summary>An enum is an int in generated code, where its own methods would see the wrong type.</summary>
    private ScalarTerm BindEnumMethod(IInvocationOperation call, Operand value)
    {
        string name = call.TargetMethod.Name;
        if (name is not ("HasFlag" or "Equals")
            || call.Arguments is not [{ Value: IConversionOperation { Operand: var other } }]
            || !other.Type.Is(call.Instance!.Type))
        {
            throw Unsupported(call.Location(), $"'{name}' on an enum", "Compare it with '==' or a 'switch'");
        }

        Operand wanted = binder.Scalar(other);
        Operand compared = name == "HasFlag" ? code.Compute(Op.And, value, wanted) : value;
        return new ScalarTerm(code.Compute(Op.Equal, compared, wanted));
    }

    /// <summary>
    /// Evaluates arguments in the order that they are written, and returns them in the order of the parameters.
    /// </summary>
    public List<Place> BindArguments(ImmutableArray<IArgumentOperation> written, IMethodSymbol method)
    {
        var arguments = new Place[method.Parameters.Length];
        foreach (IArgumentOperation argument in written)
        {
            arguments[argument.Parameter!.Ordinal] = argument.Parameter.RefKind switch
            {
                RefKind.None => new FixedPlace(binder.Bind(argument.Value)),
                RefKind.Ref or RefKind.Out when argument.Value is IDiscardOperation =>
                    variables.NewPlace(argument.Parameter.Type, null, argument.Location()),
                RefKind.Ref or RefKind.Out => binder.Target(argument.Value),
                _ => binder.Reference(argument.Value),
            };
        }

        return [.. arguments];
    }
}
