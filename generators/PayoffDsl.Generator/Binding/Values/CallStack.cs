namespace PayoffDsl.Generator.Binding.Values;

/// <summary>A method that is being inlined.</summary>
internal sealed record InlineFrame(IMethodSymbol Method, MethodSource Source, Term? This, int Label)
{
    public Dictionary<ISymbol, Place> Places { get; } = new(SymbolEqualityComparer.Default);

    public Dictionary<ISymbol, ITypeSymbol> TypeArguments { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The region or the loop that each <c>break</c> or <c>continue</c> in it leaves.</summary>
    public Dictionary<ILabelSymbol, int> Labels { get; } = new(SymbolEqualityComparer.Default);

    public Place Result { get; set; } = new DiscardPlace();
}

/// <summary>The methods being inlined, innermost first.</summary>
internal sealed class CallStack : Stack<InlineFrame>
{
    public InlineFrame Current => Peek();

    /// <summary>
    /// The locals and parameters of the method that declares a symbol, which a local function may have captured.
    /// </summary>
    public Dictionary<ISymbol, Place> Scope(ISymbol symbol) => Owner(symbol).Places;

    public Place? Find(ISymbol symbol) => Scope(symbol).Find(symbol);

    public InlineFrame Owner(ISymbol symbol) =>
        this.FirstOrDefault(frame => frame.Method.Is(symbol.ContainingSymbol)) ?? Current;
}
