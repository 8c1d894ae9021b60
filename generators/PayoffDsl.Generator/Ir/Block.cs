namespace PayoffDsl.Generator.Ir;

/// <summary>A list of nodes. A block with no owner is a whole routine.</summary>
internal sealed class Block(Node? owner = null)
{
    private List<Node> nodes = [];

    public Node? Owner { get; } = owner;

    public Block? Outer => Owner?.Parent;

    public IReadOnlyList<Node> Nodes => nodes;

    /// <summary>What it hands to its owner, one value for each result or carried value.</summary>
    public List<Value> Yields { get; } = [];

    /// <summary>For a block of the backward sweep, the block that it reverses.</summary>
    public Block? Forward { get; set; }

    public T Add<T>(T node)
        where T : Node
    {
        node.Parent = this;
        nodes.Add(node);
        return node;
    }

    /// <summary>Empties the block and returns its nodes, for a pass to add back those that it keeps.</summary>
    public List<Node> TakeNodes()
    {
        List<Node> taken = nodes;
        nodes = [];
        return taken;
    }

    public void RemoveAtEveryDepth(Predicate<Node> remove) => AllBlocks().ForEach(block => block.RemoveNodes(remove));

    public void RemoveNodes(Predicate<Node> remove) => nodes.RemoveAll(remove);

    /// <summary>Lists the nodes at every depth, each before those inside it.</summary>
    public List<Node> AllNodes()
    {
        var all = new List<Node>();
        Collect(this);
        return all;

        void Collect(Block block)
        {
            foreach (Node node in block.nodes)
            {
                all.Add(node);
                foreach (Block inner in node.Blocks)
                {
                    Collect(inner);
                }
            }
        }
    }

    public IEnumerable<Instruction> AllInstructions() => AllNodes().OfType<Instruction>();

    /// <summary>Lists the storage of each read and write, at every depth.</summary>
    public IEnumerable<Storage> AllStorages() => AllInstructions().Select(access => access.Storage).OfType<Storage>();

    /// <summary>Lists what its own nodes read, and what it yields.</summary>
    public IEnumerable<Value> ValuesUsed() => nodes.SelectMany(node => node.Inputs).Concat(Yields);

    public List<Block> AllBlocks() => [this, .. AllNodes().SelectMany(node => node.Blocks)];

    /// <summary>Lists the nodes that contain this block, innermost first.</summary>
    public IEnumerable<Node> Owners()
    {
        for (Node? node = Owner; node is not null; node = node.Parent.Owner)
        {
            yield return node;
        }
    }

    public void ReplaceYields(Func<Value, Value> replace)
    {
        for (int i = 0; i < Yields.Count; i++)
        {
            Yields[i] = replace(Yields[i]);
        }
    }
}
