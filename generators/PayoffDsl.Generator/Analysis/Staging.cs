namespace PayoffDsl.Generator.Analysis;

/// <summary>
/// Finds what can be computed before any path is drawn. That includes work under a condition that depends on the
/// path, as long as doing it needlessly cannot throw or run for ever.
/// </summary>
internal sealed class Staging
{
    private readonly FlowGraph graph;
    private readonly List<Vertex> sources = [];
    private readonly HashSet<Vertex> late;

    public Staging(Block routine)
    {
        graph = FlowGraph.OfData(routine, _ => true, _ => true);
        routine.AllNodes().ForEach(AddNode);
        late = graph.Downstream(sources);
        while (ArraysReadTooSoon(routine).ToList() is { Count: > 0 } arrays)
        {
            sources.AddRange(arrays);
            late = graph.Downstream(sources);
        }
    }

    /// <summary>Whether a value, a node or a storage needs no path.</summary>
    public bool IsEarly(Vertex item) => !late.Contains(item);

    /// <summary>Whether it depends on the path if a block runs.</summary>
    public bool IsSpeculative(Block block) => late.Contains(block);

    private void AddNode(Node node)
    {
        // Nothing is early inside a loop that is not.
        if (node.Parent.Owners().OfType<Loop>().FirstOrDefault() is { } enclosing)
        {
            graph.Add(enclosing, node);
            graph.AddToEach(enclosing, node.Outputs);
        }

        graph.AddToEach(node.Parent, node.Blocks);
        graph.AddToEach(node, node.Blocks);
        switch (node)
        {
            case Instruction instruction:
                AddInstruction(instruction);
                break;
            case Branch branch:
                graph.Add(branch.Condition, branch);
                graph.AddToEach(branch, Variability.Chosen(branch));
                break;
            case Loop loop:
                AddLoop(loop);
                break;
        }
    }

    private void AddInstruction(Instruction instruction)
    {
        graph.Add(instruction.Operands, instruction);
        if (instruction.Result is { Varies: true }
            || instruction.Op is Op.Result or Op.Pay or Op.Ask
            || instruction.Storage is { Varies: true })
        {
            sources.Add(instruction);
        }

        if (!instruction.IsSpeculable() && !instruction.Op.Reads())
        {
            graph.Add(instruction.Parent, instruction);
        }

        if (instruction.Result is not null)
        {
            graph.Add(instruction, instruction.Result);
        }

        if (instruction.Storage is { } storage)
        {
            graph.Add(storage, instruction);
            if (instruction.Op.Writes())
            {
                graph.Add(instruction, storage);
            }
        }
    }

    private void AddLoop(Loop loop)
    {
        graph.Add(loop.Bounds, loop);
        if (loop.End is null)
        {
            graph.Add(loop.Parent, loop);
        }

        graph.AddToEach(loop, loop.Variables.Concat(loop.Outputs));

        if (loop.Running is not null)
        {
            graph.Add(loop.Running, loop.End is null ? loop : loop.Body);
            graph.AddToEach(loop.Running, loop.Outputs);
        }
    }

    private static IEnumerable<Node> OutsideLoops(Block block) =>
        block.Nodes.SelectMany(node => node is Branch branch ? branch.Blocks.SelectMany(OutsideLoops) : [node]);

    private bool IsWhollyEarly(Node node) =>
        IsEarly(node) && node.Outputs.All(IsEarly) && (node is not Loop loop || loop.Variables.All(IsEarly));

    /// <summary>
    /// Lists the early arrays that per-path code may read before their last write. Hoisting would show it only what
    /// they end up holding.
    /// </summary>
    private IEnumerable<Storage> ArraysReadTooSoon(Block routine)
    {
        var writtenLater = new HashSet<Storage>();
        foreach (Node top in OutsideLoops(routine).Reverse())
        {
            List<Node> nodes = [top, .. top.Blocks.SelectMany(block => block.AllNodes())];
            List<Instruction> accesses =
                [.. nodes.OfType<Instruction>().Where(access => access.Storage is { } storage && IsEarly(storage))];
            writtenLater.UnionWith(accesses.Where(access => access.Op.Writes()).Select(access => access.Storage!));
            if (!nodes.All(IsWhollyEarly))
            {
                IEnumerable<Instruction> reads = accesses.Where(access => access.Op.Reads());
                foreach (Instruction read in reads.Where(read => writtenLater.Contains(read.Storage!)))
                {
                    yield return read.Storage!;
                }
            }
        }
    }
}
