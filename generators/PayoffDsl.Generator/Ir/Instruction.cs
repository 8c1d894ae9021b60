namespace PayoffDsl.Generator.Ir;

/// <summary>One operation.</summary>
internal sealed class Instruction : Node
{
    public Instruction(Op op, DataType? type, params Value[] operands)
    {
        (Op, Operands) = (op, operands);
        Result = type is null ? null : new Value(type) { Definition = this };
        Outputs = Result is null ? Array.Empty<Value>() : [Result];
    }

    public Op Op { get; set; }

    public Value[] Operands { get; }

    public Value? Result { get; }

    public Storage? Storage { get; init; }

    /// <summary>What <see cref="Ir.Op"/> says that it is, for the operations that have one.</summary>
    public string? Text { get; set; }

    /// <summary>The number of its place in the user's source, where a message may need to point to it.</summary>
    public int? Site { get; init; }

    /// <summary>The member or type of an external operation, as a message names it.</summary>
    public string? Subject { get; init; }

    public override IEnumerable<Value> Inputs => Operands;

    public override IEnumerable<Value> Outputs { get; }

    public override Block[] Blocks => [];

    public override void ReplaceInputs(Func<Value, Value> replace) => Operands.ReplaceEach(replace);

    /// <summary>Returns a copy that reads other values.</summary>
    public Instruction Copy(Func<Value, Value> replace)
    {
        var copy = new Instruction(Op, Result?.Type, [.. Operands.Select(replace)])
        {
            Storage = Storage,
            Text = Text,
            Site = Site,
            Subject = Subject,
        };
        Result?.CopyTraitsTo(copy.Result!);
        return copy;
    }
}
