using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>Makes constants and defaults, and C#'s conversions between types.</summary>
internal sealed class Conversions(
    CodeBuilder code, TypeResolver types,
    UserCodeWriter userCode, Coercions coercions, Sequences sequences)
{
    public Term Constant(object? value, ITypeSymbol? type, Location location) =>
        value is not null ? new ScalarTerm(UserCodeWriter.Constant(value, types.ScalarType(type!, location)))
        : type is null ? new NoTerm()
        : Default(type, location);

    public Term Default(ITypeSymbol type, Location location) => (type = types.Resolve(type)) switch
    {
        { SpecialType: SpecialType.System_Void } => new NoTerm(),
        _ when type.AsSequence() is { } sequence => Memory.Empty(sequence),
        _ when type.AsOptional() is { } inner => new OptionalTerm(Bool(false), Zero(inner.AsScalar()!)),
        _ when type.TupleElements() is { } elements =>
            new TupleTerm([.. elements.Select(element => Default(element.Type, location))]),
        _ => new ScalarTerm(Zero(types.ScalarType(type, location))),
    };

    /// <param name="written">The conversion's own operation. One that has none is implicit.</param>
    public Term Cast(
        Term term, ITypeSymbol from, ITypeSymbol to, Location location, IConversionOperation? written = null)
    {
        (from, to) = (types.Resolve(from), types.Resolve(to));
        if (term is NoTerm || from.Is(to))
        {
            return term;
        }

        if (term is TupleTerm tuple && from.TupleElements() is { } sources && to.TupleElements() is { } targets)
        {
            Term Item(Term item, int i) => Cast(item, sources[i].Type, targets[i].Type, location, written);
            return new TupleTerm([.. tuple.Items.Select(Item)]);
        }

        if (from.AsOptional() is { } held && (to.AsOptional() ?? to).AsScalar() is not null)
        {
            OptionalTerm optional = coercions.ToOptional(term, from, location);
            Operand inner = to.AsOptional() is null ? coercions.Unwrap(optional) : optional.Value;
            Term converted = Cast(new ScalarTerm(inner), held, to.AsOptional() ?? to, location, written);
            return to.AsOptional() is null ? converted : optional with { Value = ((ScalarTerm)converted).Operand };
        }

        if (to.AsOptional() is { } wanted && from.AsScalar() is not null)
        {
            return coercions.ToOptional(Cast(term, from, wanted, location, written), wanted, location);
        }

        if (to.AsSequence() is not null && (term is ViewTerm || to.IsSpan()))
        {
            return sequences.ToView(term, from, location);
        }

        // An array or an object is still itself when it is seen through an interface or a base type.
        if (term is ViewTerm or ObjectTerm or MadeTerm && to.IsReferenceType && types.IsSeenAs(from, to))
        {
            return term;
        }

        Operand value = coercions.ToScalar(term, from, location);
        DataType result = types.ScalarType(to, location);
        if (!value.Type.IsOpaque && !result.IsOpaque)
        {
            if (written is { IsChecked: true } && value.Type == DataType.Double && result == DataType.Int)
            {
                OverflowChecks.RequireInt(code, value);
            }

            return new ScalarTerm(Narrow(coercions.Widen(new ScalarTerm(value), result, from, location), to));
        }

        return new ScalarTerm(userCode.Cast(value, from, to, location, written));
    }

    /// <summary>An enum of 8 or 16 bits is held in an int, and must wrap around as its own type would.</summary>
    public Operand Narrow(Operand value, ITypeSymbol type)
    {
        type = types.Resolve(type);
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
}
