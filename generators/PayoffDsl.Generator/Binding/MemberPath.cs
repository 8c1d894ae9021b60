namespace PayoffDsl.Generator.Binding;

/// <summary>
/// A stored member, reached from the user's object or from a static field through other stored members.
/// </summary>
/// <param name="code">The expression that reaches it inside the user's type.</param>
/// <param name="isLifted">Whether that expression passes through <c>?.</c>, and so may give null for any type.</param>
internal sealed class MemberPath(ITypeSymbol type, string code, bool isLifted = false)
{
    public ITypeSymbol Type { get; } = type;

    public string Code { get; } = code;

    public bool IsLifted { get; } = isLifted;

    public MemberPath? Parent { get; init; }

    /// <summary>Null for the user's object itself.</summary>
    public ISymbol? Member { get; init; }

    /// <summary>Its name as a Greek's, once that is known. A static member has none.</summary>
    public string? GreekName { get; set; }

    /// <summary>Whether the payoff reads it.</summary>
    public bool IsRead { get; set; }

    public Dictionary<ISymbol, MemberPath> Children { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The expression for its value, which is the default if an object on the way is null.</summary>
    public string Value => IsLifted && Type.IsValueType ? $"({Code} ?? default)" : Code;

    /// <summary>A name for its copy.</summary>
    public string Name => Member is null ? "owner"
        : Parent?.Member is null ? Identifiers.Camel(MemberName)
        : Parent.Name + Identifiers.Pascal(Identifiers.Camel(MemberName));

    /// <summary>Its name in a message.</summary>
    public string Description => Parent?.Member is null ? MemberName : $"{Parent.Description}.{MemberName}";

    private string MemberName => Member?.AsWritten().Name ?? "this";
}
