using PayoffDsl.Generator.Binding.Idioms.Collections;
using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Fields;

/// <summary>Allocates a path's own array in the shape of the one in a field.</summary>
internal sealed class ScratchArrays(BinderParts core, Layout layout, Tables tables, WrittenFirst writtenFirst)
{
    public Term New(MemberPath path, Location location)
    {
        if (path.Type.AsSequence() is { } sequence)
        {
            var length = new BoundStorage(path.Name + "Length", DataType.Int, StorageRole.Parameter, IsScalar: true)
            {
                Source = $"{path.Code}?.Length ?? 0",
            };
            IEnumerable<int> extents = sequence.Rank > 1 ? core.Parameters.Shape(path) : [core.Storages.Add(length)];
            return Allocate(path, sequence.Element, [.. extents.Select(core.Memory.Load)], location);
        }

        ViewTerm starts = core.Memory.RowStarts(path);
        Operand count = core.Code.Compute(Op.Subtract, starts.Length, Int(1));
        ViewTerm all = Allocate(path, DataType.Double, [core.Memory.ReadAt(starts, count)], location);
        ITypeSymbol row = path.Type.ItemType()!;
        List<ViewTerm> columns = tables.NewColumns(row, count, location);
        core.Code.For(count, index =>
        {
            Operand start = core.Memory.ReadAt(starts, index);
            Operand end = core.Memory.ReadAt(starts, core.Code.Compute(Op.Add, index, Int(1)));
            Operand size = core.Code.Compute(Op.Subtract, end, start);
            ViewTerm items = all with { Offset = start, Length = size, IsWhole = false };
            core.Variables.Write(layout.Row(row, columns, index, location), items, row, location);
        });

        // A row that one path put there would be there for the next.
        columns.ForEach(column => writtenFirst.Freeze(column, path));
        return tables.Array(row, columns);
    }

    private ViewTerm Allocate(MemberPath path, DataType element, IReadOnlyList<Operand> extents, Location location)
    {
        ViewTerm items = core.Memory.Allocate(element, extents, core.Site(location));
        ViewTerm flags = core.Memory.Allocate(DataType.Bool, [items.Length], core.Site(location));
        core.Storages.Rename(Memory.StorageOf(items)!.Value, path.Name);
        core.Storages.Rename(Memory.StorageOf(flags)!.Value, path.Name + "IsWritten");
        writtenFirst.Watch(items, flags, path, location);
        return items;
    }
}
