namespace PayoffDsl.Generator.Binding;

/// <summary>
/// What binding learns late about a method, but needed to know earlier. The method is bound again until nothing more is
/// found. Findings are only ever added, so that ends; code with none is bound once.
/// </summary>
internal sealed class Findings
{
    private readonly HashSet<ISymbol> made = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> identified = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> assigned = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> refilled = new(SymbolEqualityComparer.Default);
    private readonly HashSet<int> outliving = [], inlined = [], uneven = [];
    private readonly HashSet<string> legs = [];

    public int Count =>
        made.Count + identified.Count + assigned.Count + refilled.Count + outliving.Count + inlined.Count
        + uneven.Count + legs.Count + (TracesObjects ? 1 : 0);

    /// <summary>The sites of calls that are made as written, unless a value of the path reaches them.</summary>
    public HashSet<int> OpenCalls { get; } = [];

    /// <summary>The sites of copies whose length is taken to be the same on every path, until it is not.</summary>
    public HashSet<int> OpenCopies { get; } = [];

    /// <summary>The reads of an object as a whole, with its type, to be taken apart if the path chooses it.</summary>
    public Dictionary<int, ITypeSymbol> OpenReads { get; } = [];

    /// <summary>Whether a virtual call that is made as written hides Greeks which inlining it would give.</summary>
    public bool HasHiddenGreeks { get; set; }

    /// <summary>Whether to inline such calls for the project's types, and make them as written for others.</summary>
    public bool SeeksGreeks { get; set; }

    /// <summary>Whether variables must remember which parameters they hold, since one is called as a leg.</summary>
    public bool TracesObjects { get; set; }

    /// <summary>The number of findings that can make a run throw where the user's method does not.</summary>
    public int RunTimeDemands => assigned.Count + refilled.Count + inlined.Count;

    /// <summary>Whether the last pass took anything to be the same on every path, which only analysis shows.</summary>
    public bool HasOpenSites => OpenCalls.Count + OpenCopies.Count + OpenReads.Count > 0;

    public void ForgetOpenSites()
    {
        OpenCalls.Clear();
        OpenCopies.Clear();
        OpenReads.Clear();
    }

    /// <summary>Notes that what is done at a site has turned out to depend on the path.</summary>
    public void NoteVaries(int site)
    {
        _ = OpenCalls.Contains(site) && inlined.Add(site);
        _ = OpenCopies.Contains(site) && uneven.Add(site);
        _ = OpenReads.TryGetValue(site, out ITypeSymbol? type) && made.Add(type);
    }

    /// <summary>Whether values of a type are made or changed on the path.</summary>
    public bool IsMade(ITypeSymbol type) => made.Contains(type);

    public void NoteMade(ITypeSymbol type) => made.Add(type);

    /// <summary>Whether it matters which object a variable of this type is, so that a copy will not do.</summary>
    public bool HasIdentity(ITypeSymbol type) => identified.Contains(type);

    public void NoteIdentity(ITypeSymbol type) => identified.Add(type);

    /// <summary>Whether the payoff assigns a field.</summary>
    public bool IsAssigned(ISymbol member) => assigned.Contains(member);

    public void NoteAssigned(ISymbol member) => assigned.Add(member);

    /// <summary>Whether the payoff writes to the array or the list in a field.</summary>
    public bool IsRefilled(ISymbol member) => refilled.Contains(member);

    public void NoteRefilled(ISymbol member) => refilled.Add(member);

    /// <summary>Whether an array is still in use when its loop allocates the next one.</summary>
    public bool OutlivesItsStep(int allocationSite) => outliving.Contains(allocationSite);

    public void NoteOutlivesItsStep(int allocationSite) => outliving.Add(allocationSite);

    /// <summary>Whether one of the <see cref="OpenCalls"/> cannot be made as written.</summary>
    public bool IsInlined(int site) => inlined.Contains(site);

    public void NoteInlined(int site) => inlined.Add(site);

    /// <summary>Whether the length of one of the <see cref="OpenCopies"/> depends on the path.</summary>
    public bool IsUneven(int site) => uneven.Contains(site);

    /// <summary>Whether a compiled contract, given the code that reaches it, is handed the scenario.</summary>
    public bool IsLeg(string code) => legs.Contains(code);

    public void NoteLeg(string code) => legs.Add(code);
}
