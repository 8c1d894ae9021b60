using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Bound;
using PayoffDsl.Generator.Diagnostics;
using static PayoffDsl.Generator.Binding.CodeBuilder;

namespace PayoffDsl.Generator.Binding;

internal sealed partial class MethodBinder
{
    /// <summary>Puts the type arguments of the helpers being inlined in place of their type parameters.</summary>
    private ITypeSymbol Resolve(ITypeSymbol type) => type switch
    {
        ITypeParameterSymbol =>
            frames.Select(frame => frame.TypeArguments.Find(type)).OfType<ITypeSymbol>().FirstOrDefault() ?? type,
        IArrayTypeSymbol { ElementType: ITypeParameterSymbol } array =>
            source.Compilation.CreateArrayTypeSymbol(Resolve(array.ElementType), array.Rank),
        INamedTypeSymbol { ContainingType: null } named when named.TypeArguments.OfType<ITypeParameterSymbol>().Any() =>
            named.ConstructedFrom.Construct([.. named.TypeArguments.Select(Resolve)]),
        _ => type,
    };

    private ITypeSymbol Visible(ITypeSymbol type, Location location) => Resolve(type) switch
    {
        { TypeKind: TypeKind.Dynamic or TypeKind.Pointer or TypeKind.FunctionPointer } or { IsRefLikeType: true } =>
            throw Unsupported(
                location,
                $"a value of type '{type.Describe()}' here",
                "Use double, int, bool, enums, and tuples, arrays and spans of them"),
        var resolved =>
            source.IsVisible(resolved) ? resolved : throw Refuse(Rules.Inaccessible, location, type.Describe()),
    };

    private DataType ScalarType(ITypeSymbol type, Location location) =>
        Resolve(type).AsScalar() ?? new DataType(Visible(type, location).Code());

    private Term Constant(object? value, ITypeSymbol? type, Location location)
    {
        if (value is null)
        {
            return type is null ? new NoTerm() : Default(type, location);
        }

        DataType data = ScalarType(type!, location);
        return new ScalarTerm(new Literal(new Constant(data, value switch
        {
            double or bool when !data.IsOpaque => value,
            _ when data == DataType.Int => Convert.ToInt32(value, CultureInfo.InvariantCulture),
            string text => Literals.Quote(text),
            float single => $"(float)({Literals.Number(single)})",
            decimal money => $"({money.ToString(CultureInfo.InvariantCulture)}m)",
            _ => $"({data.Name})({WholeNumber(value)})",
        })));
    }

    private static string WholeNumber(object value) =>
        Convert.ToDecimal(value is char letter ? (int)letter : value, CultureInfo.InvariantCulture)
            .ToString(CultureInfo.InvariantCulture);

    private Term Default(ITypeSymbol type, Location location) => (type = Resolve(type)) switch
    {
        { SpecialType: SpecialType.System_Void } => new NoTerm(),
        _ when type.AsSequence() is { } sequence => Memory.Empty(sequence),
        _ when type.AsOptional() is { } inner => new OptionalTerm(Bool(false), Zero(inner.AsScalar()!)),
        _ when type.TupleElements() is { } elements =>
            new TupleTerm([.. elements.Select(element => Default(element.Type, location))]),
        _ => new ScalarTerm(Zero(ScalarType(type, location))),
    };

    private static Literal Zero(DataType type) =>
        type == DataType.Double ? Double(0)
        : type == DataType.Int ? Int(0)
        : type == DataType.Bool ? Bool(false)
        : new(new Constant(type, $"default({type.Name})"));

    private Term BindConversion(IConversionOperation conversion) => conversion.Operand switch
    {
        { Type: null, ConstantValue.HasValue: true }
            or IDefaultValueOperation { IsImplicit: false, Syntax: LiteralExpressionSyntax } =>
            Default(conversion.Type!, Place(conversion)),
        { Type: null } or IThrowOperation => Bind(conversion.Operand),
        _ when conversion.IsTryCast =>
            throw Unsupported(Place(conversion), "'as'", "Use 'is' with a pattern"),
        var operand => Cast(Bind(operand), operand.Type, conversion.Type!, Place(conversion)),
    };

    private Term Cast(Term term, ITypeSymbol from, ITypeSymbol to, Location location)
    {
        (from, to) = (Resolve(from), Resolve(to));
        if (term is NoTerm || from.Is(to))
        {
            return term;
        }

        if (term is TupleTerm tuple && from.TupleElements() is { } sources && to.TupleElements() is { } targets)
        {
            return new TupleTerm(
                [.. tuple.Items.Select((item, i) => Cast(item, sources[i].Type, targets[i].Type, location))]);
        }

        if (from.AsOptional() is { } held && (to.AsOptional() ?? to).AsScalar() is not null)
        {
            OptionalTerm optional = ToOptional(term, from, location);
            Operand inner = to.AsOptional() is null ? Unwrap(optional) : optional.Value;
            Term converted = Cast(new ScalarTerm(inner), held, to.AsOptional() ?? to, location);
            return to.AsOptional() is null ? converted : optional with { Value = ((ScalarTerm)converted).Operand };
        }

        if (to.AsOptional() is { } wanted && from.AsScalar() is not null)
        {
            return ToOptional(Cast(term, from, wanted, location), wanted, location);
        }

        if (to.AsSequence() is not null && (term is ViewTerm || to.IsSpan()))
        {
            return ToView(term, from, location);
        }

        // An array or an object is still itself when it is seen through an interface or a base type.
        if (term is ViewTerm or ObjectTerm
            && to.IsReferenceType
            && source.Compilation.ClassifyCommonConversion(from, to) is { IsImplicit: true, IsUserDefined: false })
        {
            return term;
        }

        Operand value = ToScalar(term, from, location);
        DataType result = ScalarType(to, location);
        if (!value.Type.IsOpaque && !result.IsOpaque)
        {
            Operand converted = value.Type == result ? value
                : result == DataType.Double ? code.Compute(Op.ToDouble, value)
                : code.ComputeAt(sites.Add(location), Op.ToInt, value);
            return new ScalarTerm(Narrow(converted, to));
        }

        string cast = $"{(to.IsEnum() ? "(int)" : "")}({Visible(to, location).Code()}){Argument(from, 0, location)}";
        return new ScalarTerm(Foreign(result, $"({cast})", value.Type.IsOpaque ? from : to, location, value));
    }

    /// <summary>An enum of 8 or 16 bits is held in an int, and must wrap around as its own type would.</summary>
    private Operand Narrow(Operand value, ITypeSymbol type)
    {
        type = Resolve(type);
        Operand KeepSign(int spareBits) =>
            code.Compute(Op.ShiftRight, code.Compute(Op.ShiftLeft, value, Int(spareBits)), Int(spareBits));
        return ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type).SpecialType switch
        {
            SpecialType.System_Byte => code.Compute(Op.And, value, Int(byte.MaxValue)),
            SpecialType.System_UInt16 => code.Compute(Op.And, value, Int(ushort.MaxValue)),
            SpecialType.System_SByte => KeepSign(24),
            SpecialType.System_Int16 => KeepSign(16),
            _ => value,
        };
    }

    /// <summary>Returns a term as one operand: itself if it is a scalar, and otherwise an opaque one.</summary>
    private Operand ToScalar(Term term, ITypeSymbol? type, Location location) => term switch
    {
        ScalarTerm scalar => scalar.Operand,
        NoTerm => new Literal(Ir.Constant.Undefined(type is null ? DataType.Double : ScalarType(type, location))),
        _ => ToOpaque(term, type!, location),
    };

    private Operand ToOpaque(Term term, ITypeSymbol type, Location location) => term switch
    {
        ScalarTerm scalar => scalar.Operand,
        OptionalTerm optional when !type.AsOptional().IsEnum() => Foreign(
            new DataType(optional.Value.Type.Name + "?"),
            $"({{0}} ? ({optional.Value.Type.Name}?){{1}} : null)",
            type,
            location,
            optional.HasValue,
            optional.Value),
        ObjectTerm { Path: var path } => Opaque(path, location),
        ViewTerm { Origin: { } path } => Opaque(path, location),
        ViewTerm { Handle: Literal { Value.Literal: ArrayFlow.NoStorage } } when !type.IsSpan() =>
            Zero(ScalarType(type, location)),
        _ => throw Unsupported(
            location,
            $"a {KindOf(term)} as an object, or pass one to code with no source",
            "Write the helper in this project, or pass a parameter itself"),
    };

    private static string KindOf(Term term) => term switch
    {
        TupleTerm => "tuple",
        ViewTerm => "span, a slice or a scratch array",
        _ => "value of this type",
    };

    private Operand Opaque(MemberPath path, Location location)
    {
        // Unseen code may read any of the object's members.
        new GreekCatalogue(parameters, source).MarkAllRead(path);
        return memory.Load(parameters.Opaque(path, new DataType(Visible(path.Type, location).Code())));
    }

    /// <summary>
    /// Returns a term as a span. An array that came from code with no source is copied, to be indexed like any other.
    /// </summary>
    private ViewTerm ToView(Term term, ITypeSymbol type, Location location)
    {
        SequenceType? sequence = Resolve(type).AsSequence();
        if (term is ViewTerm or NoTerm)
        {
            return term as ViewTerm ?? Memory.Empty(sequence!);
        }

        if (sequence is not { Rank: 1 })
        {
            throw Unsupported(
                location,
                $"a value of type '{type.Describe()}' as a span or a local array here",
                "Make it a parameter of the payoff");
        }

        int site = sites.Add(location);
        ViewTerm copy = memory.Allocate(sequence.Element, [Length(term, type, location)], site);
        code.For(copy.Length, index =>
        {
            Term item = Read(Item(term, type, sequence.ElementSymbol, [index], location));
            code.Emit(null, Op.Store, [copy.Handle, index, ToScalar(item, sequence.ElementSymbol, location)]);
        });
        arraySafety.NoteSharedCopy(Memory.StorageOf(copy)!.Value);
        return copy;
    }

    /// <summary>Returns the items of a tuple, also of one that came from code with no source.</summary>
    private TupleTerm Unpack(Term term, ITypeSymbol type, Location location) => term as TupleTerm ?? new TupleTerm(
    [
        .. (Resolve(type).TupleElements()
            ?? throw Unsupported(location, "a Deconstruct method", "Read the members one by one"))
            .Select(element => ReadMember(term, element, location)),
    ]);
}
