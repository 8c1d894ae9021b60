using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Bound;
using static PayoffDsl.Generator.Binding.CodeBuilder;

namespace PayoffDsl.Generator.Binding;

internal sealed partial class MethodBinder
{
    /// <summary>The objects whose members the open <c>?.</c> expressions read.</summary>
    private readonly Stack<Term> accessedObjects = new();

    private Operand IsNull(Term subject, ITypeSymbol type, Location location) => subject switch
    {
        OptionalTerm optional => code.Compute(Op.Not, optional.HasValue),
        ViewTerm view => type.IsSpan() ? memory.IsNull(view with { Origin = null }) : memory.IsNull(view),
        ObjectTerm { Path: var path } => parameters.IsNull(path) is { } flag ? memory.Load(flag) : Bool(false),
        ScalarTerm { Operand: { Type.IsOpaque: true } value } when !type.IsValueType || type.IsNullable() =>
            Foreign(DataType.Bool, "({0} is null)", type, location, value),
        _ => Bool(false),
    };

    private OptionalTerm ToOptional(Term term, ITypeSymbol type, Location location) => term switch
    {
        OptionalTerm optional => optional,
        ScalarTerm { Operand: { Type.IsOpaque: true } unseen } => new OptionalTerm(
            Foreign(DataType.Bool, "{0}.HasValue", type, location, unseen),
            Foreign(
                type.AsOptional().AsScalar()!,
                $"({(type.AsOptional().IsEnum() ? "(int)" : "")}{{0}}.GetValueOrDefault())",
                type,
                location,
                unseen)),
        _ => new OptionalTerm(Bool(true), ToScalar(term, type.AsOptional() ?? type, location)),
    };

    private Operand Unwrap(OptionalTerm optional)
    {
        code.Require(
            optional.HasValue,
            "new InvalidOperationException(\"The payoff reads the value of a nullable that has none.\")");
        return optional.Value;
    }

    private Term BindLifted(Term leftTerm, IBinaryOperation binary)
    {
        OptionalTerm left = ToOptional(leftTerm, binary.LeftOperand.Type!, Place(binary));
        OptionalTerm right = ToOptional(Bind(binary.RightOperand), binary.RightOperand.Type!, Place(binary));
        Op op = Operator(binary.OperatorKind) is { } known && (known.IsComparison() || left.Value.Type != DataType.Bool)
            ? known
            : throw Unsupported(binary);
        Operand both = code.Compute(Op.And, left.HasValue, right.HasValue);
        Operand Result() => Apply(op, left.Value, right.Value, binary);
        Operand BothOrNeither() => code.Compute(op, left.HasValue, right.HasValue);
        return op switch
        {
            Op.Equal or Op.NotEqual => new ScalarTerm(code.Choose(both, DataType.Bool, Result, BothOrNeither)),
            _ when op.IsComparison() => new ScalarTerm(code.AndAlso(both, Result)),
            _ => new OptionalTerm(both, code.Choose(both, left.Value.Type, Result, () => Zero(left.Value.Type))),
        };
    }

    private Term BindCoalesceAssignment(ICoalesceAssignmentOperation assignment)
    {
        Place target = Target(assignment.Target);
        ITypeSymbol type = assignment.Target.Type!;
        Location location = Place(assignment);
        code.If(
            IsNull(Read(target), type, location),
            () => Write(target, Bind(assignment.Value), assignment.Value.Type, location));
        return Cast(Read(target), type, assignment.Type!, location);
    }

    private Term BindCoalesce(ICoalesceOperation coalesce)
    {
        Term value = Bind(coalesce.Value);
        ITypeSymbol type = coalesce.Value.Type!;
        return Choose(
            IsNull(value, type, Place(coalesce)),
            coalesce,
            () => Bind(coalesce.WhenNull),
            () => Cast(value, type, coalesce.Type!, Place(coalesce)));
    }

    private Term BindConditionalAccess(IConditionalAccessOperation access)
    {
        Term value = Bind(access.Operation);
        ITypeSymbol type = access.Operation.Type!;
        Location location = Place(access);
        return Choose(IsNull(value, type, location), access, () => Default(access.Type!, location), () =>
        {
            accessedObjects.Push(
                type.IsValueType ? Cast(value, type, ((INamedTypeSymbol)type).TypeArguments[0], location) : value);
            Term member = Bind(access.WhenNotNull);
            accessedObjects.Pop();
            return Cast(member, access.WhenNotNull.Type!, access.Type!, location);
        });
    }
}
