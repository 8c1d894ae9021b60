using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;

namespace PayoffDsl.Generator.Binding.Idioms.Places;

/// <summary>One number of a value.</summary>
/// <param name="IsHandle">Whether it is the number of an array's storage.</param>
internal sealed record Cell(DataType Type, bool IsHandle = false);

/// <summary>Spreads a value over cells that each hold one number: variables, or a row of a table.</summary>
internal sealed class Layout(BinderParts core)
{
    private readonly HashSet<ISymbol> unfinished = new(SymbolEqualityComparer.Default);

    public List<Cell> Cells(ITypeSymbol type, Location location)
    {
        List<Cell> cells = [];
        Lay(type, location, cell =>
        {
            cells.Add(cell);
            return new DiscardPlace();
        });
        return cells.Count > 0 ? cells : throw NoLayout(type, location);
    }

    /// <summary>Returns the place of a table's item, whose index is known to be in range.</summary>
    public Place Row(ITypeSymbol item, IReadOnlyList<ViewTerm> columns, Operand index, Location location)
    {
        int next = 0;
        return Lay(item, location, _ => core.Memory.At(columns[next++], index, core.Site(location)));
    }

    public Place Lay(ITypeSymbol type, Location location, Func<Cell, Place> cell)
    {
        type = core.Types.Resolve(type);
        if (type.AsScalar() is { } scalar)
        {
            return cell(new(scalar));
        }

        if (type.AsOptional() is { } inner)
        {
            Place hasValue = cell(new(DataType.Bool)), held = cell(new(inner.AsScalar()!));
            return new ComputedPlace(() => new OptionalTerm(Get(hasValue), Get(held)), (value, given, at) =>
            {
                var optional = (OptionalTerm)Plain(value, type, given, at);
                Set([hasValue, held], [optional.HasValue, optional.Value], at);
            });
        }

        return type switch
        {
            IArrayTypeSymbol when type.AsSequence() is { } sequence => LayArray(type, sequence, cell),
            IArrayTypeSymbol { Rank: 1 } array => LayTable(array, location, cell),
            INamedTypeSymbol named when named.IsTupleType || ObjectFields.AreKnown(named, core.Source) =>
                LayObject(named, location, cell),
            _ => throw NoLayout(type, location),
        };
    }

    private static RefusalException NoLayout(ITypeSymbol type, Location location) => Unsupported(
        location,
        $"a new array or list of '{type.Describe()}'",
        "Keep numbers, arrays, tuples, structs or records that never change in it, or keep indices into a parameter");

    private CompositePlace LayObject(INamedTypeSymbol type, Location location, Func<Cell, Place> cell)
    {
        if (type.IsReferenceType && core.Findings.HasIdentity(type))
        {
            throw Unsupported(
                location,
                $"a new array or list of '{type.Describe()}', whose objects are changed or are of several types",
                "Make it a struct, or replace an item with a new one instead of changing it");
        }

        if (!unfinished.Add(type))
        {
            throw NoLayout(type, location);
        }

        try
        {
            NoteMade(type);
            Place? exists = type.IsReferenceType ? cell(new(DataType.Bool)) : null;
            return CompositePlace.Of(core, type, (_, field) => Lay(field, location, cell), exists);
        }
        finally
        {
            unfinished.Remove(type);
        }
    }

    private void NoteMade(INamedTypeSymbol type)
    {
        if (!type.IsTupleType)
        {
            core.Findings.NoteMade(type);
        }
    }

    private ComputedPlace LayArray(ITypeSymbol type, SequenceType sequence, Func<Cell, Place> cell)
    {
        List<Place> parts = ViewCells(sequence.Rank, cell);
        return new ComputedPlace(
            () => GetView(sequence.Element, parts),
            (value, given, at) => SetView(parts, (ViewTerm)Plain(value, type, given, at), at));
    }

    private ComputedPlace LayTable(IArrayTypeSymbol type, Location location, Func<Cell, Place> cell)
    {
        List<(DataType Type, List<Place> Parts)> columns =
            [.. Cells(type.ElementType, location).Select(column => (column.Type, ViewCells(1, cell)))];
        Term Read()
        {
            List<ViewTerm> views = [.. columns.Select(column => GetView(column.Type, column.Parts))];
            return new TableTerm(type.ElementType, views) { IsNull = core.Memory.IsNull(views[0]) };
        }

        void Write(Term value, Location at)
        {
            if (value is not (TableTerm or NoTerm) && !DefaultTerm.Is(value))
            {
                core.Findings.NoteIdentity(type);
                throw Unsupported(at, "an array of arrays that it did not make, here", "Copy its rows into a new one");
            }

            for (int i = 0; i < columns.Count; i++)
            {
                ViewTerm none = Memory.Empty(new SequenceType(columns[i].Type, type.ElementType));
                SetView(columns[i].Parts, (value as TableTerm)?.Columns[i] ?? none, at);
            }
        }

        return new ComputedPlace(Read, (value, _, at) => core.ForEachOption(value, option => Write(option, at)));
    }

    private static List<Place> ViewCells(int rank, Func<Cell, Place> cell) =>
        [.. Enumerable.Range(0, rank == 1 ? 3 : 3 + rank).Select(i => cell(new(DataType.Int, IsHandle: i == 0)))];

    private ViewTerm GetView(DataType element, List<Place> parts) =>
        new(element, Get(parts[0]), Get(parts[1]), Get(parts[2]), [.. parts.Skip(3).Select(Get)]);

    private void SetView(List<Place> parts, ViewTerm view, Location location)
    {
        if (parts[0] is ElementPlace)
        {
            core.Safety.NoteStoredHandle(view.Handle);
        }

        Set(parts, [view.Handle, view.Offset, view.Length, .. view.Extents], location);
    }

    /// <summary>Passes a value through a variable, which gives it the one form that its type has there.</summary>
    private Term Plain(Term value, ITypeSymbol type, ITypeSymbol? given, Location location)
    {
        Place variable = core.Variables.NewPlainPlace(type, null, location);
        value = value is DefaultTerm ? core.Conversions.Default(type, location) : value;
        core.Variables.Write(variable, value, given ?? type, location);
        return core.Read(variable);
    }

    private Operand Get(Place cell) => ((ScalarTerm)core.Read(cell)).Operand;

    private void Set(List<Place> cells, List<Operand> values, Location location)
    {
        for (int i = 0; i < cells.Count; i++)
        {
            core.Variables.Write(cells[i], new ScalarTerm(values[i]), null, location);
        }
    }
}
