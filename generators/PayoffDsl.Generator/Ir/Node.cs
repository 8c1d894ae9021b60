namespace PayoffDsl.Generator.Ir;

/// <summary>A step of a block: an instruction, a branch or a loop.</summary>
internal abstract class Node : Vertex
{
    public Block Parent { get; set; } = null!;

    /// <summary>The values that it reads, not counting those that its blocks read or yield.</summary>
    public abstract IEnumerable<Value> Inputs { get; }

    /// <summary>The values that it gives to the nodes after it.</summary>
    public abstract IEnumerable<Value> Outputs { get; }

    public abstract Block[] Blocks { get; }

    public abstract void ReplaceInputs(Func<Value, Value> replace);

    /// <summary>Whether a value exists only inside this node, or inside the forward node that it reverses.</summary>
    public bool Encloses(Value value) =>
        value.Block is { } home && Blocks.Any(block => home == block || home == block.Forward);
}
