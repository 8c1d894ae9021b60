namespace PayoffDsl.Generator.Binding;

/// <summary>Works out how to read each stored member that a payoff uses, and gives it a storage.</summary>
internal sealed class Parameters(INamedTypeSymbol owner, TypeShell shell, SourceReader source, StorageTable storages)
{
    private readonly Dictionary<ISymbol, MemberPath> statics = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, string?> readers = new(SymbolEqualityComparer.Default);
    private readonly List<BoundAccessor> accessors = [];
    private readonly Dictionary<int, MemberPath> opaques = [];

    /// <summary>The user's object.</summary>
    public MemberPath Root { get; } = new(owner, "this") { GreekName = "" };

    public EquatableArray<BoundAccessor> Accessors => accessors.ToEquatable();

    public List<BoundFallback> Fallbacks { get; } = [];

    public IEnumerable<MemberPath> Statics => statics.Values;

    /// <summary>The objects that are handed to code which the compiler cannot see, by their storages.</summary>
    public IReadOnlyDictionary<int, MemberPath> Opaques => opaques;

    /// <summary>
    /// Returns the path to a member of an object, or to a static one. Null if generated code cannot reach it.
    /// </summary>
    public MemberPath? Find(MemberPath? parent, ISymbol member)
    {
        Dictionary<ISymbol, MemberPath> known = parent?.Children ?? statics;

        // A member is one parameter, whichever type it is reached through.
        if (parent?.Declared is { } declared && declared.Type.Lineage().Any(type => type.Is(member.ContainingType)))
        {
            return Find(declared, member) is { } inherited ? known[member] = inherited : null;
        }

        MemberPath? found =
            known.Find(member) ?? (Create(parent, member) is { } created ? known[member] = created : null);
        return parent is { IsInList: true } ? found?.In(parent) : found;
    }

    /// <summary>Returns an object as one exact type that it may have.</summary>
    public MemberPath Narrow(MemberPath path, INamedTypeSymbol type)
    {
        if (path.Cases.Find(known => known.Type.Is(type)) is not { } found)
        {
            string cast = $"(object?){path.Code} as {source.Names.Of(type)}";
            path.Cases.Add(found = new(type, type.IsValueType ? $"(({cast}?) ?? default)" : $"({cast})")
            {
                Parent = path.Parent,
                Member = path.Member,
                Loop = path.Loop,
            });
        }

        return found.Of(path);
    }

    /// <summary>Returns the test that an object is of exactly the type of one of its cases.</summary>
    public string CaseTest(MemberPath narrowed) =>
        $"((object?){narrowed.Declared!.Code})?.GetType() == typeof({source.Names.Of(narrowed.Type)})";

    public int IsCase(MemberPath narrowed) =>
        storages.Add(Each(narrowed, "Is" + narrowed.Type.Name, DataType.Bool, CaseTest(narrowed)));

    public int TypeName(MemberPath path) =>
        storages.Add(Parameter(path.Name + "Type", new("string"), $"((object?){path.Code})?.GetType().ToString()!"));

    /// <summary>Returns the format of a read of a private member of any object, or null if there can be none.</summary>
    public string? Reader(ISymbol member) =>
        readers.GetOrAdd(member, () => Accessor(new MemberPath(member.ContainingType, "{0}"), member));

    /// <summary>Returns the counter of a loop over items that is inside so many others.</summary>
    public static string RowName(int depth) => "row" + Literals.Number(depth + 1);

    /// <summary>Returns the path to the items of a list.</summary>
    public static MemberPath Items(MemberPath list)
    {
        string row = RowName(list.Loops.Count);
        string items = list.Type.IsValueType ? list.Value : list.IsLifted ? $"({list.Code})!" : list.Code + "!";
        return list.Items ??= new MemberPath(list.Type.ItemType()!, $"{items}[{row}]")
        {
            Parent = list,
            Member = list.Member,
            Loop = $"for (int {row} = 0; {row} < {list.Count}; {row}++)",
        };
    }

    /// <summary>Whether a member from another assembly only holds a value, and so is a parameter too.</summary>
    public bool IsPlainData(MemberPath holder, ISymbol member) =>
        LibraryData.IsPlain(member, holder.Type, source) && IsReadableByName(holder, member);

    /// <summary>Whether the user's type can read a member by its name.</summary>
    public bool IsReadableByName(MemberPath? parent, ISymbol member) => member switch
    {
        IParameterSymbol => (parent?.Declared ?? parent) == Root && member.ContainingType.Is(owner),
        IFieldSymbol { AssociatedSymbol: IPropertySymbol } => false,
        _ => IsAccessible((member as IPropertySymbol)?.GetMethod ?? member, parent)
            && !member.ContainingType.Nesting().Any(type => type.IsFileLocal)
            && !CodeNames.IsRetired(member)
            && !IsHidden(parent, member),
    };

    /// <summary>Lists an object's stored members, those of its base types first.</summary>
    public IEnumerable<ISymbol> StoredMembers(MemberPath holder) =>
        holder.Type.TupleElements()?.Select(Symbols.Positional)
        ?? holder.Type.Lineage().Reverse().SelectMany(type => source.HasSource(type)
            ? DeclaredIn(type, holder)
            : type.GetMembers().Where(member => IsPlainData(holder, member)));

    /// <summary>Whether an unread member can be copied too. Reading a parameter would capture it.</summary>
    public bool CanRead(MemberPath holder, ISymbol member) =>
        member is not IParameterSymbol && IsReadableByName(holder, member);

    /// <summary>Notes that code which the compiler cannot see has the object, and so may read any member.</summary>
    public void MarkAllRead(MemberPath holder) => StoredMembers(holder).Where(member => CanRead(holder, member))
        .ToList().ForEach(member => Find(holder, member)!.IsRead = true);

    public int Scalar(MemberPath path)
    {
        ITypeSymbol type = path.Type.AsOptional() ?? path.Type;
        string value = path.Type.AsOptional() is null
            ? path.Value
            : $"({path.Code} ?? default({(type.IsEnum() ? source.Names.Of(type) : type.AsScalar()!.Name)}))";
        return storages.Add(Each(path, "", type.AsScalar()!, (type.IsEnum() ? "(int)" : "") + value), path);
    }

    /// <summary>Returns the storage of an object or, for one inside a list, of the outermost list.</summary>
    public int Opaque(MemberPath path, DataType type)
    {
        string name = path.Name + (path.IsInList ? "Source" : path.Type.AsSequence() is null ? "" : "Object");
        BoundStorage copy = Parameter(name, type, (path.ItemsAround.FirstOrDefault()?.Parent ?? path).Value);
        if (HoldsNoDouble(path.Type))
        {
            return storages.Add(copy);
        }

        int storage = storages.Add(copy, path);
        opaques[storage] = path;
        return storage;
    }

    /// <summary>Returns the storage of an object for a call that can see only its base class from a library.</summary>
    public int LibraryPart(MemberPath path, DataType type) =>
        storages.Add(Parameter(path.Name + "Base", type, path.Value));

    /// <summary>Returns the storage of a list's length or, inside a list, of where each row's items start.</summary>
    public int Extent(MemberPath list) => storages.Add(list.IsInList
        ? Each(list, "Starts", DataType.Int, list.Count) with { Copy = CopyKind.RunningTotal }
        : Parameter(list.Name + "Count", DataType.Int, list.Count));

    /// <summary>Returns the storage of whether the member is null, or null if it cannot be.</summary>
    public int? IsNull(MemberPath path)
    {
        int Flag(string suffix, string test) => storages.Add(Each(path, suffix, DataType.Bool, test));
        bool isNullable = path != Root && (path.Type.IsReferenceType || path.Type.IsNullable());
        return path.Type.IsImmutableArray() ? Flag("IsDefault", path.Value + ".IsDefault")
            : isNullable ? Flag("IsNull", path.Code + " is null")
            : null;
    }

    public int Elements(MemberPath path)
    {
        if (path.IsInList)
        {
            return Scalar(Items(path));
        }

        if (path.Type.IsJagged())
        {
            return storages.Add(Array(path.Name, DataType.Double, path.Value, CopyKind.Jagged), path);
        }

        SequenceType type = path.Type.AsSequence()!;
        CopyKind copy = type.Rank > 1 ? CopyKind.Rectangular : path.Type.IsList() ? CopyKind.List : CopyKind.Span;
        string items = path.Type.IsImmutableArray() ? path.Value + ".AsSpan()" : path.Value;
        if (type.ElementSymbol.IsEnum() && copy != CopyKind.Rectangular)
        {
            items = copy == CopyKind.List ? $"{path.Value} is null ? [] : [.. {items}]" : items;
            string element = source.Names.Of(type.ElementSymbol);
            items = $"global::System.Runtime.InteropServices.MemoryMarshal.Cast<{element}, int>("
                + $"(global::System.ReadOnlySpan<{element}>)({items}))";
            copy = CopyKind.Span;
        }

        return storages.Add(Array(path.Name, type.Element, items, copy), path);
    }

    /// <inheritdoc cref="BoundGreek.Shape"/>
    public IEnumerable<int> Shape(MemberPath path) => path.Type switch
    {
        _ when path.IsInList => [],
        IArrayTypeSymbol { Rank: > 1 and var rank } =>
            Enumerable.Range(0, rank).Select(dimension => Extent(path, dimension, rank)),
        _ when path.Type.AsOptional() is not null => [IsNull(path)!.Value],
        _ when path.Type.IsJagged() =>
            [storages.Add(Array(path.Name + "RowStarts", DataType.Int, path.Value, CopyKind.RowStarts))],
        _ => [],
    };

    private static IEnumerable<ISymbol> DeclaredIn(INamedTypeSymbol type, MemberPath holder) =>
    [
        .. type.PrimaryParameters().Where(parameter => !type.IsRecord || holder.Children.ContainsKey(parameter)),
        .. type.GetMembers().Where(member => !member.IsStatic && member switch
        {
            IFieldSymbol field => !field.IsImplicitlyDeclared || holder.Children.ContainsKey(field),
            IPropertySymbol property => property.BackingField() is not null,
            _ => false,
        }),
    ];

    /// <summary>Such a parameter has no Greeks to miss, as an int has none.</summary>
    public static bool HoldsNoDouble(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => HoldsNoDouble(array.ElementType),
        INamedTypeSymbol { TypeKind: not TypeKind.Delegate, TypeArguments: [var element] }
            when type.IsOfFramework() => HoldsNoDouble(element),
        _ => type.TypeKind == TypeKind.Enum
            || type.SpecialType is (>= SpecialType.System_Boolean and <= SpecialType.System_Single)
                or SpecialType.System_String
            || type.FullName() is "System.DateTime" or "System.DateOnly" or "System.DateTimeOffset"
                or "System.TimeSpan",
    };

    private static BoundStorage Parameter(string name, DataType type, string code) =>
        new(name, type, StorageRole.Parameter, IsScalar: true) { Source = code };

    /// <summary>A scalar, or inside a list a column with one for each row.</summary>
    private static BoundStorage Each(MemberPath path, string suffix, DataType type, string code) => path.IsInList
        ? Array(path.Name + suffix, type, code, CopyKind.Column) with { Loops = path.Loops }
        : Parameter(path.Name + suffix, type, code);

    private static BoundStorage Array(string name, DataType type, string code, CopyKind copy) =>
        new(name, type, StorageRole.Parameter) { Source = code, Copy = copy };

    private static bool IsHidden(MemberPath? parent, ISymbol member) => parent is not null && !parent.Type.IsTupleType
        && parent.Type.Lineage()
            .TakeWhile(type => !type.Is(member.ContainingType))
            .Any(type => !type.GetMembers(member.Name).IsEmpty);

    private bool IsAccessible(ISymbol member, MemberPath? parent) =>
        source.Compilation.IsSymbolAccessibleWithin(member, owner, parent?.Type);

    private int Extent(MemberPath path, int dimension, int rank)
    {
        string number = Literals.Number(dimension);
        string suffix = rank > 2 ? "Extent" + number : dimension == 0 ? "Rows" : "Columns";
        return storages.Add(Parameter(path.Name + suffix, DataType.Int, $"{path.Code}?.GetLength({number}) ?? 0"));
    }

    private MemberPath? Create(MemberPath? parent, ISymbol member)
    {
        ITypeSymbol type = member.ValueType()!;
        bool lifts = parent is not null && parent != Root && parent.Type.IsReferenceType;
        if (!IsReadableByName(parent, member))
        {
            return Accessor(parent, member) is { } call
                ? new MemberPath(type, call) { Parent = parent, Member = member }
                : null;
        }

        string name = source.Names.OfMember(member);
        string code = member is IParameterSymbol
            ? name
            : $"{parent?.Code ?? source.Names.Of(member.ContainingType)}{(lifts ? "?." : ".")}{name}";
        return new MemberPath(type, code, lifts || parent is { IsLifted: true }) { Parent = parent, Member = member };
    }

    private string? Accessor(MemberPath? parent, ISymbol member)
    {
        INamedTypeSymbol holder = member.ContainingType;
        if (!source.IsVisible(member.ValueType()!)
            || holder.Nesting().Any(type => type.IsGenericType || type.IsFileLocal)
            || (parent is not null && !source.IsVisible(holder)))
        {
            return null;
        }

        string name = "Read" + Literals.Number(accessors.Count + 1);
        accessors.Add(new BoundAccessor(
            name,
            member is IParameterSymbol
                ? $"<{member.Name}>P"
                : ((member as IPropertySymbol)?.BackingField() ?? member).MetadataName,
            source.Names.Of(member.ValueType()!),
            parent is null ? holder.FullMetadataName() : (holder.IsValueType ? "in " : "") + source.Names.Of(holder),
            IsStatic: parent is null));
        string call = $"{shell.KernelType}.{name}({parent?.Value ?? "null"})";
        return parent is ({ Member: not null } or { Declared: not null }) and { Type.IsReferenceType: true }
            ? $"({parent.Code} is null ? default : {call})"
            : call;
    }
}
