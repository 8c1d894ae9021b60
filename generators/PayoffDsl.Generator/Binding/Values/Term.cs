namespace PayoffDsl.Generator.Binding.Values;

/// <summary>What an expression stands for. Its operands do not change once it has been made.</summary>
internal abstract record Term;

internal sealed record ScalarTerm(Operand Operand) : Term;

internal sealed record TupleTerm(IReadOnlyList<Term> Items) : Term;

/// <summary>A <c>double?</c>, an <c>int?</c> or the like. Without a value, its value is zero.</summary>
internal sealed record OptionalTerm(Operand HasValue, Operand Value) : Term;

/// <summary>A span, an array or a list: a stretch of a storage.</summary>
/// <param name="Handle">The number of the storage.</param>
/// <param name="Offset">Where in the storage it starts.</param>
/// <param name="Extents">For a rectangular array, the length of each dimension.</param>
internal sealed record ViewTerm(
    DataType Element, Operand Handle, Operand Offset, Operand Length, IReadOnlyList<Operand> Extents) : Term
{
    /// <summary>Whether it is known to be all of the storage, whose own bounds check then covers it.</summary>
    public bool IsWhole { get; init; }

    /// <summary>A bound on its length that all paths share, where the length itself may differ between them.</summary>
    public Operand? Room { get; init; }

    /// <summary>The parameter that it is known to be.</summary>
    public MemberPath? Origin { get; init; }
}

/// <summary>An object whose members are parameters: the user's own, or one that it holds.</summary>
internal sealed record ObjectTerm(MemberPath Path) : Term;

/// <summary>The scenario that a contract reads or a model writes. There is only one.</summary>
internal sealed record ScenarioTerm : Term;

/// <summary>
/// A lambda, a query, a list or an object that is made on the path. It exists only while binding: generated code has
/// just the numbers in it.
/// </summary>
/// <param name="Kind">What a message calls it.</param>
internal abstract record MadeTerm(string Kind) : Term
{
    public Operand IsNull { get; init; } = CodeBuilder.Bool(false);
}

/// <summary>What a call that returns nothing gives, and a throw.</summary>
internal sealed record NoTerm : Term;
