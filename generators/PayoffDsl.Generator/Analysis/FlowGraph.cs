namespace PayoffDsl.Generator.Analysis;

/// <summary>
/// A directed graph over values, storages and blocks. Each analysis is a question of what reaches what.
/// </summary>
internal sealed class FlowGraph
{
    // Edge i runs from tails[i] to heads[i].
    private readonly List<Vertex> tails = [], heads = [];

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
                Vertex target = instruction.Op.Writes()
                    ? instruction.Storage!
                    : (Vertex?)instruction.Result ?? instruction;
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

    public void Add(Vertex source, Vertex target)
    {
        if (source is not Constant)
        {
            tails.Add(source);
            heads.Add(target);
        }
    }

    public void Add(IEnumerable<Value> sources, Vertex target)
    {
        foreach (Value source in sources)
        {
            Add(source, target);
        }
    }

    public void AddToEach(Vertex source, IEnumerable<Vertex> targets)
    {
        foreach (Vertex target in targets)
        {
            Add(source, target);
        }
    }

    /// <summary>Returns the sources and all that they reach.</summary>
    public HashSet<Vertex> Downstream(IEnumerable<Vertex> sources) => Reach(sources, from: tails, to: heads);

    /// <summary>Returns the targets and all that reaches them.</summary>
    public HashSet<Vertex> Upstream(IEnumerable<Vertex> targets) => Reach(targets, from: heads, to: tails);

    private static HashSet<Vertex> Reach(IEnumerable<Vertex> starts, List<Vertex> from, List<Vertex> to)
    {
        // The edges that leave a vertex are chained from the last to the first, which saves a list for each.
        const int None = -1;
        Cancellation.Check();
        HashSet<Vertex> reached = [.. starts.Where(start => start is not Constant)];
        foreach (Vertex start in reached)
        {
            start.LastEdge = None;
        }

        to.ForEach(vertex => vertex.LastEdge = None);
        int[] previousEdge = new int[from.Count];
        for (int edge = 0; edge < from.Count; edge++)
        {
            // One that was not reset above cannot be reached, so what it held does not matter.
            previousEdge[edge] = from[edge].LastEdge;
            from[edge].LastEdge = edge;
        }

        var pending = new Stack<Vertex>(reached);
        while (pending.Count > 0)
        {
            for (int edge = pending.Pop().LastEdge; edge != None; edge = previousEdge[edge])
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
