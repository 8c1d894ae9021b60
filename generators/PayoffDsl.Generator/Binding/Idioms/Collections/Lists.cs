using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Collections;

/// <summary>Lowers a <c>List</c> that is made on the path to storages that grow, and a count.</summary>
internal sealed class Lists(BinderParts core, Layout layout, Tables tables)
{
    private readonly CodeBuilder code = core.Code;
    private readonly HashSet<Operand> handles = [];

    public static bool IsList(ITypeSymbol? type) => type.IsList() && type!.Name == "List";

    public INamedTypeSymbol TypeOf(ITypeSymbol item) =>
        core.Source.Compilation.GetTypeByMetadataName("System.Collections.Generic.List`1")!.Construct(item);

    public ListTerm New(ITypeSymbol item, Location location)
    {
        GrowingStorage NewColumn(Cell cell) =>
            new(code, core.Storages.AddNew(new BoundStorage("list", cell.Type, StorageRole.Scratch)), cell.Type);
        core.Findings.NoteMade(TypeOf(item));
        List<GrowingStorage> columns = [.. layout.Cells(item, location).Select(NewColumn)];
        var list = new ListTerm(item, columns, code.NewVariable(DataType.Int, "count"));
        handles.UnionWith(columns.Select(column => column.Handle));
        columns.ForEach(column => column.Reset());
        code.Copy(list.Count, Int(0));
        return list;
    }

    public bool IsColumn(Operand handle) => handles.Contains(handle);

    public Operand Count(ListTerm list)
    {
        code.Require(
            list.IsCleared ?? (Operand)Bool(true),
            "new InvalidOperationException(\"The payoff uses a list in a field before it clears it, "
                + "so one path would see another's items. Call Clear first.\")");
        return code.Snapshot(list.Count);
    }

    /// <summary>Returns what it holds now.</summary>
    public List<ViewTerm> Columns(ListTerm list)
    {
        Operand count = Count(list);
        return [.. list.Columns.Select(column => new ViewTerm(column.Type, column.Handle, Int(0), count, []))];
    }

    public Stream Open(ListTerm list, Location location)
    {
        Stream items = tables.Open(list.Item, Columns(list), location);
        return Stream.Indexed(code, items.Count!, list.Columns[0].Room, index =>
        {
            code.Require(
                code.Compute(Op.Equal, list.Count, items.Count!),
                "new InvalidOperationException(\"The payoff changes a list while it enumerates it.\")");
            return items.At!(index);
        });
    }

    public Place Element(ListTerm list, Operand index, Location location)
    {
        List<ViewTerm> columns = Columns(list);
        RequireBelow(index, columns[0].Length);
        return layout.Row(list.Item, columns, index, location);
    }

    public void Add(ListTerm list, Term item, ITypeSymbol? type, Location location) =>
        core.Variables.Write(layout.Row(list.Item, Columns(list), Lengthen(list), location), item, type, location);

    public void Insert(ListTerm list, Operand index, Term item, Location location)
    {
        Operand last = Lengthen(list);
        List<ViewTerm> columns = Columns(list);
        RequireBelow(index, columns[0].Length);
        Move(columns, index, code.Compute(Op.Add, index, Int(1)), code.Compute(Op.Subtract, last, index), location);
        core.Variables.Write(layout.Row(list.Item, columns, index, location), item, list.Item, location);
    }

    public void RemoveAt(ListTerm list, Operand index, Location location)
    {
        List<ViewTerm> columns = Columns(list);
        RequireBelow(index, columns[0].Length);
        Operand next = code.Compute(Op.Add, index, Int(1));
        Move(columns, next, index, code.Compute(Op.Subtract, columns[0].Length, next), location);
        code.Copy(list.Count, code.Compute(Op.Subtract, columns[0].Length, Int(1)));
    }

    public void Clear(ListTerm list)
    {
        code.Copy(list.Count, Int(0));
        if (list.IsCleared is { } flag)
        {
            code.Copy(flag, Bool(true));
        }
    }

    /// <summary>Adds an item with no value yet, and returns its index.</summary>
    private Operand Lengthen(ListTerm list)
    {
        Operand index = Count(list);
        foreach (GrowingStorage column in list.Columns)
        {
            column.Reach(index);
        }

        code.Copy(list.Count, code.Compute(Op.Add, index, Int(1)));
        return index;
    }

    private void Move(List<ViewTerm> columns, Operand from, Operand to, Operand count, Location location)
    {
        foreach (ViewTerm column in columns)
        {
            core.Memory.Copy(
                column with { Offset = from, Length = count },
                column with { Offset = to, Length = count },
                core.Site(location));
        }
    }

    private void RequireBelow(Operand index, Operand count) => code.Require(
        code.Compute(Op.And, code.Compute(Op.GreaterOrEqual, index, Int(0)), code.Compute(Op.Less, index, count)),
        "new ArgumentOutOfRangeException(\"index\", \"The payoff uses an index that is outside its list.\")");
}
