using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Collections;

/// <param name="Selector">Null if the key is the item itself.</param>
internal sealed record SortKey(QueryLambda? Selector, bool IsDescending, Location Location);

/// <summary>Lowers <c>OrderBy</c> to exchanges of neighbours, which all lanes can follow, and keeps ties.</summary>
internal sealed class Sorting(BinderParts core, Tables tables, Sources sources)
{
    private readonly CodeBuilder code = core.Code;

    public QueryTerm Order(QueryTerm source, IReadOnlyList<SortKey> keys, Location location) =>
        new(source.Item, _ => Sort(source, keys, location)) { Ordering = (source, keys) };

    public Operand KeyOf(SortKey key, Term item, ITypeSymbol type)
    {
        type = key.Selector?.Result ?? type;
        if (type.AsScalar() is not { } scalar)
        {
            throw new RefusalException(
                Rules.Linq, key.Location, $"a key of type '{type.Describe()}'", "Order by a double, an int or a bool");
        }

        Operand value = core.Coercions.ToScalar(key.Selector?.Apply(false, item) ?? item, type, key.Location);
        return scalar == DataType.Bool ? code.Compute(Op.Select, value, Int(1), Int(0)) : value;
    }

    /// <summary>
    /// Whether the first value of a key goes after the second. NaN is the least. The payoff may jump where the answer
    /// changes, unless the items are their own keys.
    /// </summary>
    public Operand IsAfter(SortKey key, Operand first, Operand second)
    {
        (first, second) = key.IsDescending ? (second, first) : (first, second);
        if (first.Type != DataType.Double)
        {
            return code.Compute(Op.Greater, first, second);
        }

        Operand isNumber = code.Compute(Op.Not, code.Compute(Op.IsNaN, first));
        return code.Compute(
            Op.Or,
            code.ComputeAt(key.Selector is null ? null : core.Site(key.Location), Op.Greater, first, second),
            code.Compute(Op.And, isNumber, code.Compute(Op.IsNaN, second)));
    }

    private Stream Sort(QueryTerm source, IReadOnlyList<SortKey> keys, Location location)
    {
        List<ViewTerm> columns = sources.ToColumns(source, isInOrder: false, location);
        Stream items = tables.Open(source.Item, columns, location);
        List<ViewTerm> keyColumns = [.. keys.Select(key => KeyColumn(key, source.Item, items, columns[0]))];
        List<ViewTerm> moved = [.. columns.Union(keyColumns)];
        Operand last = code.Compute(Op.Subtract, items.Count!, Int(1));
        code.For(last, pass => code.For(code.Compute(Op.Subtract, last, pass), left =>
        {
            Operand right = code.Compute(Op.Add, left, Int(1)), swaps = Bool(false);
            for (int i = keys.Count - 1; i >= 0; i--)
            {
                Operand first = core.Memory.ReadAt(keyColumns[i], left);
                Operand second = core.Memory.ReadAt(keyColumns[i], right);
                Operand unlessBefore = swaps is Literal
                    ? swaps
                    : code.Compute(Op.And, swaps, code.Compute(Op.Not, IsAfter(keys[i], second, first)));
                swaps = code.Compute(Op.Or, IsAfter(keys[i], first, second), unlessBefore);
            }

            moved.ForEach(column => Exchange(column, left, right, swaps, core.Site(location)));
        }));
        return items;
    }

    private ViewTerm KeyColumn(SortKey key, ITypeSymbol item, Stream items, ViewTerm firstColumn)
    {
        if (key.Selector is null && item.AsScalar() is { Name: "double" or "int" })
        {
            return firstColumn;
        }

        int site = core.Site(key.Location);
        DataType type = (key.Selector?.Result ?? item).AsScalar() == DataType.Double ? DataType.Double : DataType.Int;
        core.Memory.ExpectCopy(items.Room!, site);
        ViewTerm column = core.Memory.Allocate(type, [items.Room!], site);
        tables.ForEachNumbered(
            items, (index, each) => core.Memory.Write(core.Memory.At(column, index, site), KeyOf(key, each, item)));
        return column;
    }

    private void Exchange(ViewTerm column, Operand left, Operand right, Operand swaps, int site)
    {
        ElementPlace near = core.Memory.At(column, left, site), far = core.Memory.At(column, right, site);
        Operand first = core.Memory.Read(near), second = core.Memory.Read(far);
        core.Memory.Write(near, code.Compute(Op.Select, swaps, second, first));
        core.Memory.Write(far, code.Compute(Op.Select, swaps, first, second));
    }
}
