using static PayoffDsl.Generator.Binding.Refusals;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>Gives a term the form that an operation needs: one operand, a nullable, or whether it is null.</summary>
internal sealed class Coercions(
    CodeBuilder code, Parameters parameters, Memory memory, TypeResolver types, UserCodeWriter userCode)
{
    /// <summary>Returns a term as one operand: itself if it is a scalar, and otherwise an opaque one.</summary>
    public Operand ToScalar(Term term, ITypeSymbol? type, Location location) => term switch
    {
        ScalarTerm scalar => scalar.Operand,
        NoTerm => new Literal(Ir.Constant.Undefined(type is null ? DataType.Double : types.ScalarType(type, location))),
        _ => ToOpaque(term, type!, location),
    };

    public Operand ToOpaque(Term term, ITypeSymbol type, Location location) => term switch
    {
        ScalarTerm scalar => scalar.Operand,
        OptionalTerm optional when !type.AsOptional().IsEnum() => userCode.Nullable(optional, type, location),
        ObjectTerm { Path: var path } => Opaque(path, location),
        ViewTerm { Origin: { } path } => Opaque(path, location),
        ViewTerm { Handle: Literal { Value.Literal: ArrayFlow.NoStorage } } when !type.IsSpan() =>
            Zero(types.ScalarType(type, location)),
        MadeTerm made => throw Unsupported(
            location,
            $"{made.Kind} in this way: generated code keeps only the numbers in it",
            "Read those numbers, or pass it to a helper in this project"),
        _ => throw Unsupported(
            location,
            $"a {KindOf(term)} as an object, or pass one to code with no source",
            "Write the helper in this project, or pass a parameter itself"),
    };

    /// <summary>Returns an object for a member of its base class, which sees nothing that the project adds.</summary>
    public Operand ToLibraryPart(MemberPath path, ISymbol member, Location location)
    {
        path.UnseenMembers.Add(member);
        return memory.Load(parameters.LibraryPart(path, types.ScalarType(member.ContainingType, location)));
    }

    /// <summary>Makes the conversions that a deconstruction or a <c>foreach</c> implies without showing them.</summary>
    public Operand Widen(Term value, DataType wanted, ITypeSymbol? type, Location location)
    {
        // After a pattern has shown that it has a value, C# reads a nullable as that value.
        value = value is OptionalTerm optional && !wanted.IsOpaque ? new ScalarTerm(optional.Value) : value;
        Operand operand = value is NoTerm
            ? new Literal(Ir.Constant.Undefined(wanted))
            : ToScalar(value, type, location);
        return operand.Type == wanted ? operand
            : operand.Type.IsOpaque || wanted.IsOpaque ? userCode.ImplicitCast(operand, wanted, type!, location)
            : wanted == DataType.Double ? code.Compute(Op.ToDouble, operand)
            : code.ComputeAt(code.Site(location), Op.ToInt, operand);
    }

    public OptionalTerm ToOptional(Term term, ITypeSymbol type, Location location) => term switch
    {
        OptionalTerm optional => optional,
        ScalarTerm { Operand: { Type.IsOpaque: true } unseen } => userCode.Optional(unseen, type, location),
        _ => new OptionalTerm(Bool(true), ToScalar(term, type.AsOptional() ?? type, location)),
    };

    public Operand Unwrap(OptionalTerm optional)
    {
        code.Require(
            optional.HasValue,
            "new InvalidOperationException(\"The payoff reads the value of a nullable that has none.\")");
        return optional.Value;
    }

    public Operand IsNull(Term subject, ITypeSymbol type, Location location) => subject switch
    {
        OptionalTerm optional => code.Compute(Op.Not, optional.HasValue),
        MadeTerm made => made.IsNull,
        ViewTerm view => type.IsSpan() ? memory.IsNull(view with { Origin = null }) : memory.IsNull(view),
        ObjectTerm { Path: var path } => parameters.IsNull(path) is { } flag ? memory.Load(flag, path) : Bool(false),
        ScalarTerm { Operand: { Type.IsOpaque: true } value } when !type.IsValueType || type.IsNullable() =>
            userCode.IsNull(value, type, location),
        _ => Bool(false),
    };

    private static string KindOf(Term term) => term switch
    {
        TupleTerm => "tuple",
        ViewTerm => "span, a slice or a scratch array",
        _ => "value of this type",
    };

    private Operand Opaque(MemberPath path, Location location)
    {
        parameters.MarkAllRead(path);
        MemberPath whole = path.ItemsAround.FirstOrDefault()?.Parent ?? path;
        Operand copy = memory.Load(parameters.Opaque(path, types.ScalarType(whole.Type, location)));
        return path.IsInList ? userCode.PartOfList(copy, path, location) : copy;
    }
}
