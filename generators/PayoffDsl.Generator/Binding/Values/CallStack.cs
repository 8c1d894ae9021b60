namespace PayoffDsl.Generator.Binding.Values;

/// <summary>A method that is being inlined.</summary>
/// <param name="Source">Null for a constructor with no body.</param>
internal sealed record InlineFrame(IMethodSymbol Method, MethodSource? Source, Term? This, int Label)
{
    public Dictionary<ISymbol, Place> Places { get; } = new(SymbolEqualityComparer.Default);

    public Dictionary<ISymbol, ITypeSymbol> TypeArguments { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The region or the loop that each <c>break</c> or <c>continue</c> in it leaves.</summary>
    public Dictionary<ILabelSymbol, int> Labels { get; } = new(SymbolEqualityComparer.Default);

    public Place Result { get; set; } = new DiscardPlace();

    /// <summary>The <see cref="CodeBuilder.Loop"/> that it was called in.</summary>
    public int Loop { get; init; }

    /// <summary>In an iterator, binds what is done with an item that it yields.</summary>
    public Action<Term>? Yield { get; set; }

    /// <summary>Expressions that were bound to see what they are, and wait for the binder that uses them.</summary>
    public Dictionary<IOperation, Place> Waiting { get; } = [];
}

/// <summary>A call of a method with <c>yield</c>, whose body is bound where its items are asked for.</summary>
internal sealed record IteratorTerm(IMethodSymbol Method, Term? Receiver, List<Place> Arguments, InlineFrame[] Frames)
    : MadeTerm("an iterator");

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

    /// <summary>Binds something among other frames: those that a lambda was made in.</summary>
    public T Within<T>(InlineFrame[] captured, Func<T> bind)
    {
        InlineFrame[] own = ToArray();
        Become(captured);
        try
        {
            return bind();
        }
        finally
        {
            Become(own);
        }
    }

    private void Become(InlineFrame[] innermostFirst)
    {
        Clear();
        for (int i = innermostFirst.Length - 1; i >= 0; i--)
        {
            Push(innermostFirst[i]);
        }
    }
}
