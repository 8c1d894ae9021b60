namespace PayoffDsl.Generator.Analysis;

/// <summary>
/// A directed graph over values, storages and blocks. Each analysis is a question of what reaches what.
/// </summary>
internal sealed class FlowGraph
{
    private readonly List<(Vertex Tail, Vertex Head)> edges = [];

    /// <summary>Returns the graph of which values are computed from which, through memory too.</summary>
    /// <param name="flows">Whether anything flows through an instruction.</param>
    /// <param name="carries">Whether anything flows out of a value.</param>
    public static FlowGraph OfData(Block routine, Func<Instruction, bool> flows, Func<Value, bool> carries)
    {
        const int UsualEdgesPerNode = 6;
        List<Node> nodes = routine.AllNodes();
        var graph = new FlowGraph { edges = { Capacity = UsualEdgesPerNode * nodes.Count } };
        foreach (Node node in nodes)
        {
            if (node is Instruction instruction && flows(instruction))
            {
                Vertex target = instruction.Op.Writes()
                    ? instruction.Storage!
                    : (Vertex?)instruction.Result ?? instruction;
                foreach (Value operand in instruction.Operands)
                {
                    Flow(operand, target);
                }

                if (instruction.Op.Reads() && instruction.Op != Op.Length)
                {
                    graph.Add(instruction.Storage!, target);
                }
            }
            else if (node is Branch branch)
            {
                for (int i = 0; i < branch.Results.Count; i++)
                {
                    Flow(branch.Then.Yields[i], branch.Results[i]);
                    Flow(branch.Else.Yields[i], branch.Results[i]);
                }
            }
            else if (node is Loop loop)
            {
                for (int i = 0; i < loop.Carried.Count; i++)
                {
                    Carried carried = loop.Carried[i];
                    Flow(carried.Initial, carried.Current);
                    Flow(loop.Body.Yields[i], carried.Current);
                    graph.Add(carried.Current, carried.Final);
                }
            }
        }

        return graph;

        void Flow(Value source, Vertex target)
        {
            if (carries(source))
            {
                graph.Add(source, target);
            }
        }
    }

    public void Add(Vertex source, Vertex target)
    {
        if (source is not Constant)
        {
            edges.Add((source, target));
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
    public HashSet<Vertex> Downstream(IEnumerable<Vertex> sources) => Reach(sources, forwards: true);

    /// <summary>Returns the targets and all that reaches them.</summary>
    public HashSet<Vertex> Upstream(IEnumerable<Vertex> targets) => Reach(targets, forwards: false);

    private HashSet<Vertex> Reach(IEnumerable<Vertex> starts, bool forwards)
    {
        const int None = -1;
        Cancellation.Check();
        HashSet<Vertex> reached = [.. starts.Where(start => start is not Constant)];
        foreach (Vertex start in reached)
        {
            start.LastEdge = None;
        }

        foreach ((Vertex tail, Vertex head) in edges)
        {
            tail.LastEdge = head.LastEdge = None;
        }

        // The edges that leave a vertex are chained from the last to the first, which saves a list for each.
        int[] previousEdge = new int[edges.Count];
        for (int edge = 0; edge < edges.Count; edge++)
        {
            Vertex from = forwards ? edges[edge].Tail : edges[edge].Head;
            (previousEdge[edge], from.LastEdge) = (from.LastEdge, edge);
        }

        var pending = new Stack<Vertex>(reached);
        while (pending.Count > 0)
        {
            for (int edge = pending.Pop().LastEdge; edge != None; edge = previousEdge[edge])
            {
                Vertex to = forwards ? edges[edge].Head : edges[edge].Tail;
                if (reached.Add(to))
                {
                    pending.Push(to);
                }
            }
        }

        return reached;
    }
}
