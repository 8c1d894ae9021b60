using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;

namespace PayoffDsl.Generator.Binding.Idioms.Objects;

/// <summary>Binds casts, <c>as</c> and <c>is</c> on objects that are made on the path, whose types are known.</summary>
internal sealed class TypeTests(BinderParts core)
{
    /// <summary>Returns null for any other expression.</summary>
    public Term? Bind(IOperation expression) => expression switch
    {
        IConversionOperation { Conversion: { IsReference: true, IsImplicit: false } } cast =>
            Narrow(cast.Operand, cast.Type!, (value, narrowed) => cast.IsTryCast ? narrowed : Checked(value, narrowed)),
        IIsTypeOperation test => Narrow(test.ValueOperand, test.TypeOperand, (_, narrowed) => Exists(narrowed)),
        IIsPatternOperation { Pattern: IDeclarationPatternOperation { MatchesNull: false } pattern } test
            when pattern.NarrowedType.IsReferenceType =>
            Narrow(test.Value, pattern.NarrowedType, (_, narrowed) => Declare(pattern, narrowed)),
        _ => null,
    };

    private Term? Narrow(IOperation operand, ITypeSymbol type, Func<MadeTerm, MadeTerm, Term> use)
    {
        Term value = core.Binder.Bind(operand);
        if (value is not MadeTerm made)
        {
            core.HandBack(operand, new FixedPlace(value));
            return null;
        }

        Term Option(Term option) => option switch
        {
            InstanceTerm instance when core.Types.IsSeenAs(instance.Type, core.Types.Resolve(type)) => instance,
            InstanceTerm { Type.IsReferenceType: true } or DefaultTerm => new DefaultTerm(),
            _ => throw Unsupported(operand.Location(), "a test of this value's type", "Declare it with its own type"),
        };
        if (made is not ChoiceTerm choice)
        {
            return use(made, (MadeTerm)Option(made));
        }

        choice = choice with { Options = [.. choice.Options.Select(option => (option.Tag, Option(option.Term)))] };
        Operand isNull = choice.Options.Where(option => option.Term is DefaultTerm)
            .Select(option => core.Code.Compute(Op.Equal, choice.Tag, CodeBuilder.Int(option.Tag)))
            .Aggregate(choice.IsNull, (earlier, next) => core.Code.Compute(Op.Or, earlier, next));
        bool isAlwaysNull = choice.Options.All(option => option.Term is DefaultTerm);
        return use(made, isAlwaysNull ? new DefaultTerm() : choice with { IsNull = isNull });
    }

    private MadeTerm Checked(MadeTerm value, MadeTerm narrowed)
    {
        core.Code.Require(
            core.Code.Compute(Op.Equal, value.IsNull, narrowed.IsNull),
            "new InvalidCastException(\"The payoff casts an object to a type that it does not have.\")");
        return narrowed;
    }

    private ScalarTerm Exists(MadeTerm value) => new(core.Code.Compute(Op.Not, value.IsNull));

    private ScalarTerm Declare(IDeclarationPatternOperation pattern, MadeTerm narrowed)
    {
        if (pattern.DeclaredSymbol is { } local)
        {
            core.Variables.Declare(local, new FixedPlace(narrowed), isReference: false, pattern.Location());
        }

        return Exists(narrowed);
    }
}
