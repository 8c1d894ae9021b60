namespace PayoffDsl.Generator.Bound;

/// <summary>What a bound statement reads.</summary>
internal abstract record Operand(DataType Type);

/// <summary>A local of the user's, or a temporary when it has no name.</summary>
internal sealed record Variable(int Id, string? Name, DataType Type) : Operand(Type);

internal sealed record Literal(Constant Value) : Operand(Value.Type);

/// <summary>
/// A statement of the user's method, with its helpers inlined and its expressions cut into single operations. It holds
/// no symbol, syntax or position, so it is equal to the last one unless the method's meaning has changed.
/// </summary>
internal abstract record BoundStatement;

/// <summary>
/// One operation. One on memory takes first the number of its storage, which may be a variable: that is how a span
/// can refer to one array and then to another.
/// </summary>
internal sealed record BoundOperation(Variable? Target, Op Op, EquatableArray<Operand> Operands) : BoundStatement
{
    public string? Text { get; init; }

    public int? Site { get; init; }

    public string? Subject { get; init; }

    public bool UsesStorage => Op.Reads() || Op.Writes() || Op == Op.Date;
}

internal sealed record BoundIf(
    Operand Condition, EquatableArray<BoundStatement> Then, EquatableArray<BoundStatement> Else) : BoundStatement;

/// <summary>A stretch that an exit can leave: a method's body, a switch, or one step of a loop.</summary>
internal sealed record BoundRegion(int Label, string Name, EquatableArray<BoundStatement> Body) : BoundStatement;

/// <summary>A loop, which only an exit ends unless it has a counter.</summary>
internal sealed record BoundLoop(int Label, BoundCounter? Counter, EquatableArray<BoundStatement> Body)
    : BoundStatement;

/// <summary>An int that only its loop changes, by a fixed step, while it passes a test against a fixed end.</summary>
internal sealed record BoundCounter(Variable Variable, Op Test, Operand End, int Step);

/// <summary>Jumps to just after the region or loop with this label.</summary>
internal sealed record BoundExit(int Label) : BoundStatement;
