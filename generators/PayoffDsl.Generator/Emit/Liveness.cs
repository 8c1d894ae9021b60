namespace PayoffDsl.Generator.Emit;

/// <summary>Numbers the statements as they are printed, and finds the last at which each value is needed.</summary>
internal sealed class Liveness
{
    private readonly InlinedValues inlining;
    private readonly Dictionary<Node, (int Start, int End)> spans = [];
    private readonly Dictionary<Value, int> lastUses = [];
    private readonly Dictionary<Value, int> loopDepths = [];

    // For each open loop, the values from outside it that it reads, and so needs again on its next step.
    private readonly List<List<Value>> openLoops = [];
    private int position;

    public Liveness(Block routine, InlinedValues inlining)
    {
        this.inlining = inlining;
        Visit(routine);
    }

    public int Start(Node node) => spans[node].Start;

    public int End(Node node) => spans[node].End;

    public int LastUse(Value value) => lastUses.TryGetValue(value, out int last) ? last : 0;

    private void Visit(Block block)
    {
        foreach (Node node in block.Nodes)
        {
            if (node is Instruction { Result: { } result } && inlining.IsInlined(result))
            {
                continue;
            }

            int start = ++position;
            Use(node.Inputs);
            if (node is Loop loop)
            {
                openLoops.Add([]);
                Define(loop.Variables);
                Visit(loop.Body);
                Use(loop.End is null ? [] : [loop.End]);
                position++;
                openLoops[^1].ForEach(value => lastUses[value] = position);
                openLoops.RemoveAt(openLoops.Count - 1);
            }
            else if (node is Branch branch)
            {
                Visit(branch.Then);
                Visit(branch.Else);
                Use(branch.Condition.Varies && !inlining.IsInlined(branch.Condition) ? [branch.Condition] : []);
            }

            spans[node] = (start, position);
            Define(node.Outputs);
        }

        position++;
        Use(block.Yields);
    }

    private void Define(IEnumerable<Value> values)
    {
        foreach (Value value in values)
        {
            loopDepths[value] = openLoops.Count;
        }
    }

    private void Use(IEnumerable<Value> values)
    {
        foreach (Value value in values.Where(value => value is not Constant))
        {
            if (inlining.IsInlined(value))
            {
                Use(value.Instruction!.Operands);
                continue;
            }

            lastUses[value] = position;
            if (loopDepths[value] < openLoops.Count)
            {
                openLoops[loopDepths[value]].Add(value);
            }
        }
    }
}
