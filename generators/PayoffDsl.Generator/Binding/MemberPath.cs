namespace PayoffDsl.Generator.Binding;

/// <summary>
/// A stored member, reached from the user's object or from a static field through other stored members, and through
/// the items of lists. Inside a list it stands for a column: that member of every item.
/// </summary>
/// <param name="code">The expression that reaches it, inside the user's type and its <see cref="Loops"/>.</param>
/// <param name="isLifted">Whether that expression passes through <c>?.</c>, and so may give null for any type.</param>
internal sealed class MemberPath(ITypeSymbol type, string code, bool isLifted = false)
{
    // Copies that stand for one row of a column share these.
    private readonly Facts shared = new();
    private MemberPath? parent;

    public ITypeSymbol Type { get; } = type;

    public string Code { get; } = code;

    public bool IsLifted { get; } = isLifted;

    public MemberPath? Parent { get => parent; init => parent = value; }

    /// <summary>Null for the user's object itself. An item has that of its list.</summary>
    public ISymbol? Member { get; init; }

    /// <summary>For the items of a list, the header of the loop over them.</summary>
    public string? Loop { get; init; }

    /// <summary>For one item of a list, its index there and its row in the columns.</summary>
    public (Operand Index, Operand Row)? Position { get; private set; }

    /// <summary>The same object as it is declared, if this is it seen as one exact type that it may have.</summary>
    public MemberPath? Declared { get; private set; }

    /// <summary>The object as each exact type whose code the payoff inlines.</summary>
    public List<MemberPath> Cases { get; } = [];

    /// <summary>Whether the object cannot be of a derived type.</summary>
    public bool IsExact => Declared is not null || Type.IsSealed;

    /// <summary>Its name as a Greek's, once that is known. A static member has none.</summary>
    public string? GreekName { get => shared.GreekName; set => shared.GreekName = value; }

    /// <summary>Whether the payoff reads it.</summary>
    public bool IsRead { get => shared.IsRead; set => shared.IsRead = value; }

    /// <summary>Whether it is a compiled contract that is handed the scenario.</summary>
    public bool IsLeg { get => shared.IsLeg; set => shared.IsLeg = value; }

    /// <summary>For a list, the path to its items, once the payoff has used them.</summary>
    public MemberPath? Items { get => shared.Items; set => shared.Items = value; }

    /// <summary>The members of a base class with no source that the payoff calls on it.</summary>
    public List<ISymbol> UnseenMembers { get; } = [];

    /// <summary>A method that is called as written, if the object is of this case, or else of none.</summary>
    public ISymbol? CalledUnseen { get; set; }

    public Dictionary<ISymbol, MemberPath> Children { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The items on the way to it, outermost first.</summary>
    public IEnumerable<MemberPath> ItemsAround =>
        Walks.Chain(this, inner => inner.Parent).Where(step => step.Loop is not null).Reverse();

    public EquatableArray<string> Loops => ItemsAround.Select(item => item.Loop!).ToEquatable();

    public bool IsInList => Loop is not null || Parent is { IsInList: true };

    /// <summary>Its row in the columns of the innermost list, or null outside any.</summary>
    public Operand? Row => Loop is null ? Parent?.Row : Position?.Row;

    /// <summary>Whether it is a list of objects, tuples or lists, whose members are read as columns.</summary>
    public bool IsTable => Type.HoldsRecords() && (IsInList || !Type.IsJagged());

    /// <summary>The expression for its value, which is the default if an object on the way is null.</summary>
    public string Value => IsLifted && Type.IsValueType ? $"({Code} ?? default)" : Code;

    /// <summary>For a list, the expression for its length, which is zero if there is none.</summary>
    public string Count => Type.IsImmutableArray()
        ? $"({Value}.IsDefault ? 0 : {Value}.Length)"
        : $"({Code}?.{(Type.IsList() ? "Count" : "Length")} ?? 0)";

    /// <summary>A name for its copy.</summary>
    public string Name => Member is null ? "owner"
        : Loop is not null ? Parent!.Name + "Item"
        : Parent?.Member is null ? Identifiers.Camel(MemberName)
        : Parent.Name + Identifiers.Pascal(Identifiers.Camel(MemberName));

    /// <summary>Its name in a message.</summary>
    public string Description => Loop is not null ? Parent!.Description + "[]"
        : Parent?.Member is null ? MemberName
        : $"{Parent.Description}.{MemberName}";

    private string MemberName => Member?.AsWritten().Name ?? "this";

    /// <summary>Returns this column as it is in one row: under a parent that is, or at a position of its own.</summary>
    public MemberPath In(MemberPath holder, (Operand Index, Operand Row)? position = null)
    {
        var copy = (MemberPath)MemberwiseClone();
        (copy.parent, copy.Position) = (holder, position);
        return copy;
    }

    /// <summary>Returns this case of an object, in the row that the object is in.</summary>
    public MemberPath Of(MemberPath declared)
    {
        MemberPath own = declared.IsInList ? In(declared.Parent!, declared.Position) : this;
        Declared = own.Declared = declared;
        return own;
    }

    private sealed class Facts
    {
        public string? GreekName { get; set; }

        public bool IsRead { get; set; }

        public bool IsLeg { get; set; }

        public MemberPath? Items { get; set; }
    }
}
