using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>Binds what can be done to spans and arrays.</summary>
internal sealed class Memory(
    CodeBuilder code, StorageTable storages, Parameters parameters, ArraySafety safety, Findings findings)
{
    public const string UnnamedArray = "scratch";

    private const string NullMessage = "is null, but the payoff reads it. Give it a value.";

    public Operand Dimension => LoadShared("dimension", DataType.Int, "Dimension");

    public static ViewTerm Empty(SequenceType type) =>
        new(type.Element, Int(ArrayFlow.NoStorage), Int(0), Int(0), Extents(type, () => Int(0)));

    public static bool IsNullCheck(BoundStatement statement) =>
        statement is BoundOperation { Op: Op.Require, Text: { } exception } && exception.Contains(NullMessage);

    public Operand Load(int scalar) => code.Emit(storages[scalar].Type, Op.Load, [Int(scalar)])!;

    /// <summary>Reads what a storage holds for a member: inside a list, its row of that column.</summary>
    public Operand Load(int storage, MemberPath path) =>
        path.Row is { } row ? code.Emit(storages[storage].Type, Op.Load, [Int(storage), row])! : Load(storage);

    /// <summary>Returns which rows of its columns a list's items are.</summary>
    public (Operand Start, Operand Length) Rows(MemberPath list)
    {
        int extent = parameters.Extent(list);
        if (list.Row is not { } row)
        {
            return (Int(0), Load(extent));
        }

        Operand start = Load(extent, list);
        Operand end = code.Emit(DataType.Int, Op.Load, [Int(extent), code.Compute(Op.Add, row, Int(1))])!;
        return (start, code.Compute(Op.Subtract, end, start));
    }

    /// <summary>Returns an item of a list of records.</summary>
    public Term Item(MemberPath list, Operand index)
    {
        RequireNotNull(list);
        (Operand start, Operand length) = Rows(list);
        code.Check(index, length, list.Description);
        return ValueOf(Parameters.Items(list).In(list, (index, code.Compute(Op.Add, start, index))));
    }

    /// <summary>Reads a number that the kernel's base class holds.</summary>
    public Operand LoadShared(string name, DataType type, string expression) =>
        Load(storages.Add(new BoundStorage(name, type, StorageRole.Parameter, IsScalar: true) { Shared = expression }));

    public ViewTerm Whole(int storage, Operand? length = null)
    {
        length ??= code.Emit(DataType.Int, Op.Length, [Int(storage)])!;
        return new(storages[storage].Type, Int(storage), Int(0), length, []) { IsWhole = true };
    }

    public ViewTerm Parameter(MemberPath path)
    {
        int elements = parameters.Elements(path);
        if (!path.IsInList)
        {
            return Whole(elements) with { Extents = [.. parameters.Shape(path).Select(Load)], Origin = path };
        }

        (Operand start, Operand length) = Rows(path);
        return new(storages[elements].Type, Int(elements), start, length, []) { Origin = path };
    }

    /// <summary>Returns where each row of a jagged parameter starts, and last where the rows end.</summary>
    public ViewTerm RowStarts(MemberPath path) => Whole(parameters.Shape(path).Single());

    public ViewTerm Row(MemberPath path, Operand index, int site)
    {
        ViewTerm starts = RowStarts(path);
        Operand start = Read(Element(starts, [index], site));
        Operand end = Read(Element(starts, [code.Compute(Op.Add, index, Int(1))], site));
        return new(DataType.Double, Int(parameters.Elements(path)), start, code.Compute(Op.Subtract, end, start), []);
    }

    public ViewTerm NewVariables(SequenceType type, string? name)
    {
        Variable Part(string suffix) => code.NewVariable(DataType.Int, (name ?? "span") + suffix);
        Variable handle = Part("Array");
        safety.NoteHandle(handle);
        return new(type.Element, handle, Part("Start"), Part("Length"), Extents(type, () => Part("Extent")));
    }

    public ViewTerm Allocate(DataType element, IReadOnlyList<Operand> extents, int site)
    {
        int storage = storages.AddNew(new BoundStorage(UnnamedArray, element, StorageRole.Scratch));
        Operand length = extents.Aggregate((product, extent) => code.Compute(Op.Multiply, product, extent));
        ViewTerm whole = Whole(storage, length) with { Extents = extents.Count > 1 ? extents : [] };
        if (findings.OutlivesItsStep(site) || findings.IsUneven(site))
        {
            Operand start = new GrowingStorage(code, storage, element).Carve(length);
            ViewTerm part = whole with { Offset = start, IsWhole = false };
            Fill(part, Zero(element), site);
            return part;
        }

        safety.NoteAllocation(storage, site);
        code.Emit(null, Op.Allocate, [Int(storage), length], site: site);
        return whole;
    }

    /// <summary>Lets the arrays at a site have a length that depends on the path, as what they copy may.</summary>
    public void ExpectCopy(Operand length, int site)
    {
        if (length is not Literal)
        {
            findings.OpenCopies.Add(site);
        }
    }

    public static int? StorageOf(ViewTerm view) =>
        view.Handle is Literal { Value.Literal: int storage and not ArrayFlow.NoStorage } ? storage : null;

    public Operand IsNull(ViewTerm view) => view.Origin is null
        ? code.Compute(Op.Equal, view.Handle, Int(ArrayFlow.NoStorage))
        : parameters.IsNull(view.Origin) is { } flag ? Load(flag, view.Origin) : Bool(false);

    public void RequireNotNull(MemberPath? path)
    {
        if (path is not null && parameters.IsNull(path) is { } flag)
        {
            RequireNotNull(Load(flag, path), path.Description);
        }
    }

    public ViewTerm NonNull(ViewTerm array)
    {
        RequireNotNull(IsNull(array), array.Origin?.Description ?? "An array");
        return array;
    }

    public Term ValueOf(MemberPath path)
    {
        path.IsRead = true;
        if (path.Type.AsOptional() is not null)
        {
            Operand hasValue = code.Compute(Op.Not, Load(parameters.IsNull(path)!.Value, path));
            return new OptionalTerm(hasValue, Load(parameters.Scalar(path), path));
        }

        Term ValueOfItem(IFieldSymbol item) => ValueOf(parameters.Find(path, item.Positional())!);
        return path.Type.AsScalar() is not null ? new ScalarTerm(Load(parameters.Scalar(path), path))
            : path.Type.AsSequence() is { } sequence && (sequence.Rank == 1 || !path.IsInList) ? Parameter(path)
            : path.Type.TupleElements() is { } items ? new TupleTerm([.. items.Select(ValueOfItem)])
            : new ObjectTerm(path);
    }

    private void RequireNotNull(Operand isNull, string name)
    {
        string message = Literals.Quote($"{name} {NullMessage}");
        code.Require(code.Compute(Op.Not, isNull), $"new InvalidOperationException({message})");
    }

    public ElementPlace Element(ViewTerm view, IReadOnlyList<Operand> indices, int site)
    {
        string name = view.Origin?.Description ?? "a span or an array";
        Operand position = indices[0];
        if (indices.Count > 1)
        {
            for (int i = 0; i < indices.Count; i++)
            {
                code.Check(indices[i], view.Extents[i], $"dimension {Literals.Number(i)} of {name}");
                position = i == 0
                    ? position
                    : code.Compute(Op.Add, code.Compute(Op.Multiply, position, view.Extents[i]), indices[i]);
            }
        }
        else if (!view.IsWhole)
        {
            code.Check(position, view.Length, name);
        }

        return At(view, position, site);
    }

    public Operand Read(ElementPlace element) =>
        code.Emit(element.View.Element, Op.Load, [element.View.Handle, element.Position])!;

    public Operand ReadAt(ViewTerm view, Operand index) => Read(At(view, index, SiteTable.TypeName));

    public void Write(ElementPlace element, Operand value)
    {
        safety.NoteWrite(element.View.Handle, element.Site);
        code.Emit(null, Op.Store, [element.View.Handle, element.Position, value]);
    }

    /// <summary>Returns an element whose index is known to be in range.</summary>
    public ElementPlace At(ViewTerm view, Operand index, int site) =>
        new(view, code.Compute(Op.Add, view.Offset, index), site);

    public ViewTerm Slice(ViewTerm view, Operand start, Operand? length)
    {
        Operand rest = code.Compute(Op.Subtract, view.Length, start);
        length ??= rest;
        Operand IsNotNegative(Operand number) => code.Compute(Op.GreaterOrEqual, number, Int(0));
        Operand neitherIsNegative = code.Compute(Op.And, IsNotNegative(start), IsNotNegative(length));
        code.Require(
            code.Compute(Op.And, neitherIsNegative, code.Compute(Op.LessOrEqual, length, rest)),
            "new ArgumentOutOfRangeException(null, \"The payoff takes a slice that does not lie inside its span.\")");
        return new ViewTerm(view.Element, view.Handle, code.Compute(Op.Add, view.Offset, start), length, []);
    }

    public void Fill(ViewTerm view, Operand value, int site) =>
        code.For(view.Length, index => Write(At(view, index, site), value));

    public ViewTerm Clone(ViewTerm view, int site)
    {
        if (!view.IsWhole)
        {
            ExpectCopy(view.Length, site);
        }

        ViewTerm copy = Allocate(view.Element, view.Extents.Count > 0 ? view.Extents : [view.Length], site);
        CopyElements(view, copy, site);
        return copy;
    }

    public void Copy(ViewTerm from, ViewTerm to, int site)
    {
        code.Require(
            code.Compute(Op.LessOrEqual, from.Length, to.Length),
            "new ArgumentException(\"The payoff copies a span into one that is too short.\")");
        if (StorageOf(from) is { } source && StorageOf(to) is { } target && source != target)
        {
            CopyElements(from, to, site);
            return;
        }

        // They may overlap, so copy in the direction that reads each element before it is overwritten.
        code.If(
            code.Compute(Op.LessOrEqual, to.Offset, from.Offset),
            () => CopyElements(from, to, site),
            () => CopyElements(from, to, site, backwards: true));
    }

    public void Reverse(ViewTerm view, int site) => code.For(code.Compute(Op.Divide, view.Length, Int(2)), index =>
    {
        ElementPlace near = At(view, index, site), far = At(view, FromEnd(view, index), site);
        (Operand first, Operand second) = (Read(near), Read(far));
        Write(near, second);
        Write(far, first);
    });

    /// <summary>Sorts by exchanges in a fixed order, which every lane can follow at once.</summary>
    public void Sort(ViewTerm view, int site) => code.For(view.Length, pass => code.For(FromEnd(view, pass), index =>
    {
        ElementPlace left = At(view, index, site), right = At(view, code.Compute(Op.Add, index, Int(1)), site);
        (Operand first, Operand second) = (Read(left), Read(right));
        Write(left, code.Call("Min", first, second));
        Write(right, Later(first, second));
    }));

    /// <summary>NaN sorts first. Min passes it on, as it should, but Max would spread it.</summary>
    private Operand Later(Operand first, Operand second)
    {
        Operand Unless(Operand value, Operand other) => value.Type == DataType.Double
            ? code.Compute(Op.Select, code.Compute(Op.IsNaN, value), other, value)
            : value;
        return code.Call("Max", Unless(second, first), Unless(first, second));
    }

    private static Operand[] Extents(SequenceType type, Func<Operand> extent) =>
        type.Rank == 1 ? [] : [.. Enumerable.Range(0, type.Rank).Select(_ => extent())];

    private Operand FromEnd(ViewTerm view, Operand index) =>
        code.Compute(Op.Subtract, code.Compute(Op.Subtract, view.Length, Int(1)), index);

    private void CopyElements(ViewTerm from, ViewTerm to, int site, bool backwards = false) =>
        code.For(from.Length, index =>
        {
            index = backwards ? FromEnd(from, index) : index;
            Write(At(to, index, site), Read(At(from, index, site)));
        });
}
