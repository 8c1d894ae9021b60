namespace PayoffDsl.Generator.Analysis;

/// <summary>
/// A directed graph over values, storages and blocks. Each analysis is a question of what reaches what.
/// </summary>
internal sealed class FlowGraph
{
    // Edge i runs from tails[i] to heads[i].
    private readonly List<object> tails = [], heads = [];

    /// <summary>Returns the graph of which values are computed from which, through memory too.</summary>
    /// <param name="flows">Whether anything flows through an instruction.</param>
    /// <param name="carries">Whether anything flows out of a value.</param>
    public static FlowGraph OfData(Block routine, Func<Instruction, bool> flows, Func<Value, bool> carries)
    {
        var graph = new FlowGraph();
        foreach (Node node in routine.AllNodes())
        {
            if (node is Instruction instruction && flows(instruction))
            {
                object target = instruction.Op.Writes()
                    ? instruction.Storage!
                    : (object?)instruction.Result ?? instruction;
                graph.Add(instruction.Operands.Where(carries), target);
                if (instruction.Op.Reads() && instruction.Op != Op.Length)
                {
                    graph.Add(instruction.Storage!, target);
                }
            }
            else if (node is Branch branch)
            {
                for (int i = 0; i < branch.Results.Count; i++)
                {
                    graph.Add(new[] { branch.Then.Yields[i], branch.Else.Yields[i] }.Where(carries), branch.Results[i]);
                }
            }
            else if (node is Loop loop)
            {
                for (int i = 0; i < loop.Carried.Count; i++)
                {
                    Carried carried = loop.Carried[i];
                    graph.Add(new[] { carried.Initial, loop.Body.Yields[i] }.Where(carries), carried.Current);
                    graph.Add(carried.Current, carried.Final);
                }
            }
        }

        return graph;
    }

    public void Add(object source, object target)
    {
        if (source is not Constant)
        {
            tails.Add(source);
            heads.Add(target);
        }
    }

    public void Add(IEnumerable<Value> sources, object target)
    {
        foreach (Value source in sources)
        {
            Add(source, target);
        }
    }

    public void AddToEach(object source, IEnumerable<object> targets)
    {
        foreach (object target in targets)
        {
            Add(source, target);
        }
    }

    /// <summary>Returns the sources and all that they reach.</summary>
    public HashSet<object> Downstream(IEnumerable<object> sources) => Reach(sources, from: tails, to: heads);

    /// <summary>Returns the targets and all that reaches them.</summary>
    public HashSet<object> Upstream(IEnumerable<object> targets) => Reach(targets, from: heads, to: tails);

    private static HashSet<object> Reach(IEnumerable<object> starts, List<object> from, List<object> to)
    {
        // The edges that leave an item are chained from the last to the first, which saves a list for every item.
        const int None = -1;
        Cancellation.Check();
        var lastEdge = new Dictionary<object, int>(from.Count / 2);
        int[] previousEdge = new int[from.Count];
        int LastEdge(object item) => lastEdge.TryGetValue(item, out int edge) ? edge : None;
        for (int edge = 0; edge < from.Count; edge++)
        {
            previousEdge[edge] = LastEdge(from[edge]);
            lastEdge[from[edge]] = edge;
        }

        HashSet<object> reached = [.. starts.Where(start => start is not Constant)];
        var pending = new Stack<object>(reached);
        while (pending.Count > 0)
        {
            for (int edge = LastEdge(pending.Pop()); edge != None; edge = previousEdge[edge])
            {
                if (reached.Add(to[edge]))
                {
                    pending.Push(to[edge]);
                }
            }
        }

        return reached;
    }
}
