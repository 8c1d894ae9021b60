using static PayoffDsl.Generator.Binding.Refusals;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>Reads any array, span or list: the language's own, one of rows or records, or an unseen one.</summary>
internal sealed class Sequences(
    CodeBuilder code, ArraySafety arraySafety, Memory memory,
    TypeResolver types, UserCodeWriter userCode, Coercions coercions)
{
    public Operand Length(Term items, ITypeSymbol type, Location location)
    {
        switch (items)
        {
            case ViewTerm view:
                return (type.IsSpan() ? view : memory.NonNull(view)).Length;
            case ObjectTerm { Path: { IsTable: true } table }:
                memory.RequireNotNull(table);
                return memory.Rows(table).Length;
            case ObjectTerm { Path: var path } when path.Type.IsJagged():
                memory.RequireNotNull(path);
                return code.Compute(Op.Subtract, memory.RowStarts(path).Length, Int(1));
            default:
                return userCode.Length(coercions.ToOpaque(items, type, location), type, location);
        }
    }

    public Place Item(
        Term items, ITypeSymbol type, ITypeSymbol element, IReadOnlyList<Operand> indices, Location location)
    {
        switch (items)
        {
            case ViewTerm view:
                bool mayBeNull = view.Origin is not null && !type.IsSpan();
                return memory.Element(mayBeNull ? memory.NonNull(view) : view, indices, code.Site(location));
            case ObjectTerm { Path: { IsTable: true } table }:
                return new FixedPlace(memory.Item(table, indices[0]));
            case ObjectTerm { Path: var path } when path.Type.IsJagged():
                return new FixedPlace(memory.Row(path, indices[0], code.Site(location)));
            default:
                return new FixedPlace(new ScalarTerm(OpaqueItem(items, type, element, indices, location)));
        }
    }

    /// <summary>
    /// Returns a term as a span. An array that came from code with no source is copied, to be indexed like any other.
    /// </summary>
    public ViewTerm ToView(Term term, ITypeSymbol type, Location location)
    {
        SequenceType? sequence = types.Resolve(type).AsSequence();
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

        ViewTerm copy = memory.Allocate(sequence.Element, [Length(term, type, location)], code.Site(location));
        code.For(copy.Length, index => code.Emit(
            null, Op.Store, [copy.Handle, index, OpaqueItem(term, type, sequence.ElementSymbol, [index], location)]));
        arraySafety.NoteSharedCopy(Memory.StorageOf(copy)!.Value);
        return copy;
    }

    private Operand OpaqueItem(
        Term items, ITypeSymbol type, ITypeSymbol element, IReadOnlyList<Operand> indices, Location location)
    {
        // First, so that an error names the element's type and not the array's.
        DataType result = types.ScalarType(element, location);
        Operand[] operands = [coercions.ToOpaque(items, type, location), .. indices];
        return userCode.Item(result, element.IsEnum(), operands, type, location);
    }
}
