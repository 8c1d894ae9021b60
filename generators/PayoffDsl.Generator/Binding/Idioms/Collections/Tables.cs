using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Collections;

/// <summary>Makes and indexes arrays of any item that has a <see cref="Layout"/>.</summary>
internal sealed class Tables(BinderParts core, Layout layout)
{
    public List<ViewTerm> NewColumns(ITypeSymbol item, Operand length, Location location)
    {
        int site = core.Site(location);
        ViewTerm NewColumn(Cell cell)
        {
            ViewTerm column = core.Memory.Allocate(cell.Type, [length], site);
            if (cell.IsHandle)
            {
                core.Memory.Fill(column, Int(ArrayFlow.NoStorage), site);
            }

            return column;
        }

        return [.. layout.Cells(item, location).Select(NewColumn)];
    }

    /// <summary>Returns columns as the array that they make up.</summary>
    public Term Array(ITypeSymbol item, IReadOnlyList<ViewTerm> columns)
    {
        IArrayTypeSymbol type = core.Source.Compilation.CreateArrayTypeSymbol(item);
        if (type.AsSequence() is not null)
        {
            return columns[0];
        }

        core.Findings.NoteMade(type);
        return new TableTerm(item, columns);
    }

    public Term Bind(IArrayCreationOperation creation, ITypeSymbol item)
    {
        Location location = creation.Location();
        IOperation size = creation.DimensionSizes[0];
        Operand length = core.Coercions.Widen(core.Binder.Bind(size), DataType.Int, size.Type, location);
        List<ViewTerm> columns = NewColumns(item, length, location);
        int index = 0;
        foreach (IOperation value in creation.Initializer?.ElementValues ?? [])
        {
            core.Variables.Write(
                layout.Row(item, columns, Int(index++), location),
                core.Binder.Bind(value),
                value.Type,
                value.Location());
        }

        return Array(item, columns);
    }

    public Place Element(TableTerm table, Operand index, Location location)
    {
        core.Code.Check(index, table.Columns[0].Length, "an array");
        return layout.Row(table.Item, table.Columns, index, location);
    }

    public Stream Open(ITypeSymbol item, IReadOnlyList<ViewTerm> columns, Location location) => Stream.Indexed(
        core.Code,
        columns[0].Length,
        columns[0].Room ?? columns[0].Length,
        index => core.Read(layout.Row(item, columns, index, location)));

    /// <summary>Copies items into new columns. The stream must know its room.</summary>
    public List<ViewTerm> Fill(ITypeSymbol item, Stream items, Location location)
    {
        core.Memory.ExpectCopy(items.Room!, core.Site(location));
        List<ViewTerm> columns = NewColumns(item, items.Room!, location);
        void Put(Operand index, Term value) =>
            core.Variables.Write(layout.Row(item, columns, index, location), value, item, location);
        Operand length = ForEachNumbered(items, Put);
        return length == items.Room
            ? columns
            : [.. columns.Select(column => column with { Length = length, Room = items.Room, IsWhole = false })];
    }

    /// <summary>Visits each item with its position, and returns their number.</summary>
    public Operand ForEachNumbered(Stream items, Action<Operand, Term> visit)
    {
        CodeBuilder code = core.Code;
        if (items is { Count: { } known, At: { } at })
        {
            code.For(known, index => visit(index, at(index)));
            return known;
        }

        Variable count = code.NewVariable(DataType.Int, "count");
        code.Copy(count, Int(0));
        items.ForEach(item =>
        {
            Operand index = code.Snapshot(count);
            code.Copy(count, code.Compute(Op.Add, index, Int(1)));
            visit(index, item);
        });
        return code.Snapshot(count);
    }
}
