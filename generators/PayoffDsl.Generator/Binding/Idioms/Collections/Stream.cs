using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms.Collections;

/// <summary>One pass over a sequence.</summary>
/// <param name="ForEach">Binds a loop, and in it what is done with each item.</param>
/// <param name="Room">A bound on the number of items that all paths share, if one is known.</param>
internal sealed record Stream(Action<Action<Term>> ForEach, Operand? Room)
{
    /// <summary>The number of items, if it is known before the pass. Any item can then be had by its index.</summary>
    public Operand? Count { get; private init; }

    public Func<Operand, Term>? At { get; private init; }

    public static Stream Indexed(CodeBuilder code, Operand count, Operand? room, Func<Operand, Term> at) =>
        new(visit => code.For(count, index => visit(at(index))), room) { Count = count, At = at };
}

/// <summary>Starts a pass over a query.</summary>
/// <param name="isInOrder">
/// Whether LINQ is sure to ask for each item once and in order. Otherwise it may skip calls of the query's lambdas.
/// </param>
internal delegate Stream Opener(bool isInOrder);

/// <summary>A sequence whose code is bound anew for each pass, as C# runs it anew.</summary>
internal sealed record QueryTerm(ITypeSymbol Item, Opener Open) : MadeTerm("a query")
{
    /// <summary>What it sorts and by what, if its last operator sorts.</summary>
    public (QueryTerm Source, IReadOnlyList<SortKey> Keys)? Ordering { get; init; }
}

/// <summary>A list, as one storage for each number in an item.</summary>
/// <param name="IsCleared">For a list in a field, whether this path has emptied it.</param>
internal sealed record ListTerm(
    ITypeSymbol Item, IReadOnlyList<GrowingStorage> Columns, Variable Count, Variable? IsCleared = null)
    : MadeTerm("a list that is made on the path");
