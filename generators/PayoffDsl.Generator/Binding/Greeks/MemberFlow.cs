namespace PayoffDsl.Generator.Binding.Greeks;

/// <summary>How much can have happened to a value on its way into a member.</summary>
internal enum Derivation
{
    /// <summary>It is the same number, or a copy of the same array.</summary>
    Copied,

    /// <summary>It went through calls, such as checks, in which no arithmetic is seen.</summary>
    Passed,

    Computed,
}

/// <summary>What each member of a type is made from, as <see cref="MemberFlowReader"/> finds it.</summary>
internal sealed class MemberFlow
{
    private readonly Dictionary<ISymbol, List<Edge>> edges = new(SymbolEqualityComparer.Default);

    /// <summary>The code that may set members.</summary>
    public List<IOperation> Code { get; } = [];

    public void Add(ISymbol target, ISymbol from, Derivation derivation, bool isShorthand = false) =>
        edges.GetOrAdd(target.OriginalDefinition, () => [])
            .Add(new Edge(from.OriginalDefinition, derivation, isShorthand));

    /// <summary>Lists everything that a symbol's value may be computed from.</summary>
    public HashSet<ISymbol> Sources(ISymbol symbol) => Trace(symbol, _ => true).Sources;

    /// <summary>
    /// Lists what a member is made from, and the most that is done to any of it. What a public constructor takes is
    /// the caller's to choose, so it is not traced further, unless a shorthand computes it for a member that is hidden.
    /// </summary>
    public (HashSet<ISymbol> Sources, Derivation Derivation) Origin(ISymbol member, bool isPublic) =>
        Trace(member, edge => !edge.IsShorthand || (!isPublic && edge.Derivation == Derivation.Computed));

    private (HashSet<ISymbol> Sources, Derivation Derivation) Trace(ISymbol symbol, Func<Edge, bool> follows)
    {
        var found = new HashSet<ISymbol>(SymbolEqualityComparer.Default);
        var pending = new Stack<ISymbol>([symbol.OriginalDefinition]);
        Derivation most = Derivation.Copied;
        while (pending.Count > 0)
        {
            foreach (Edge edge in (edges.Find(pending.Pop()) ?? []).Where(follows))
            {
                most = edge.Derivation > most ? edge.Derivation : most;
                if (!edge.From.Is(symbol.OriginalDefinition) && found.Add(edge.From))
                {
                    pending.Push(edge.From);
                }
            }
        }

        return (found, most);
    }

    private sealed record Edge(ISymbol From, Derivation Derivation, bool IsShorthand);
}
