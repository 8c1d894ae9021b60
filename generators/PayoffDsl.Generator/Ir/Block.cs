namespace PayoffDsl.Generator.Ir;

/// <summary>A list of nodes. A block with no owner is a whole routine.</summary>
internal sealed class Block(Node? owner = null) : Vertex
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
        Cancellation.Check();
        node.Parent = this;
        nodes.Add(node);
        return node;
    }

    /// <summary>Empties the block and returns its nodes, for a pass to add back those that it keeps.</summary>
    public List<Node> TakeNodes()
    {
        List<Node> taken = nodes;
        nodes = new List<Node>(taken.Count);
        return taken;
    }

    public void RemoveAtEveryDepth(Predicate<Node> remove) => AllBlocks().ForEach(block => block.RemoveNodes(remove));

    public void RemoveNodes(Predicate<Node> remove) => nodes.RemoveAll(remove);

    /// <summary>Lists the nodes at every depth, each before those inside it.</summary>
    public List<Node> AllNodes()
    {
        Cancellation.Check();
        var all = new List<Node>(4 * nodes.Count);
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
    public IEnumerable<Node> Owners() => Walks.Chain(Owner, node => node.Parent.Owner);

    public void ReplaceYields(Func<Value, Value> replace) => Yields.ReplaceEach(replace);

    /// <summary>Offers each branch, innermost first, to a pass that may put plain code in its place.</summary>
    /// <param name="dissolve">
    /// Appends that code to the branch's block and returns what stands for each result, or returns null to keep it.
    /// </param>
    public void DissolveBranches(Func<Branch, List<Value>?> dissolve) => DissolveBranches(dissolve, []);

    private void DissolveBranches(Func<Branch, List<Value>?> dissolve, Dictionary<Value, Value> replacements)
    {
        Value Resolve(Value value) => replacements.Find(value) ?? value;
        foreach (Node node in TakeNodes())
        {
            node.ReplaceInputs(Resolve);
            foreach (Block inner in node.Blocks)
            {
                inner.DissolveBranches(dissolve, replacements);
            }

            if (node is not Branch branch || dissolve(branch) is not { } results)
            {
                Add(node);
                continue;
            }

            for (int i = 0; i < results.Count; i++)
            {
                replacements[branch.Results[i]] = results[i];
            }
        }

        ReplaceYields(Resolve);
    }
}
