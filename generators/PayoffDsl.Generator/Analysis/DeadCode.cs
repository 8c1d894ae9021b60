namespace PayoffDsl.Generator.Analysis;

/// <summary>Removes what no result, check or lasting write depends on.</summary>
internal static class DeadCode
{
    /// <param name="keepHoisted">Whether writes of hoisted work count, as in the routine that prepares a run.</param>
    public static void Remove(Block routine, bool keepHoisted = true)
    {
        FlowGraph graph = FlowGraph.OfData(routine, _ => false, _ => true);
        var roots = new List<Vertex>();
        List<Node> nodes = routine.AllNodes();
        foreach (Node node in nodes)
        {
            AddNeeds(graph, node);
            if (node is Instruction instruction && HasEffect(instruction, keepHoisted))
            {
                roots.Add(node);
            }
        }

        HashSet<Vertex> live = graph.Upstream(roots);
        bool IsDead(Vertex item) => !live.Contains(item);
        routine.RemoveNodes(IsDead);
        foreach (Node node in nodes.Where(node => node is not Instruction && live.Contains(node)))
        {
            Array.ForEach(node.Blocks, block => block.RemoveNodes(IsDead));
            (node as Branch)?.RemoveResults(i => IsDead(((Branch)node).Results[i]));
            (node as Loop)?.RemoveCarried(i => IsDead(((Loop)node).Carried[i].Current));
        }
    }

    private static void AddNeeds(FlowGraph graph, Node node)
    {
        if (node.Parent.Owner is { } owner)
        {
            graph.Add(owner, node);
        }

        graph.AddToEach(node, node.Outputs);
        if (node is Loop loop)
        {
            graph.Add(loop.Running is null ? loop.Bounds : [.. loop.Bounds, loop.Running], loop);
            graph.AddToEach(loop, loop.Variables);
            return;
        }

        graph.Add(node.Inputs, node);
        if (node is Instruction { Storage: { } storage } access)
        {
            graph.Add(access.Op.Writes() ? access : storage, access.Op.Writes() ? storage : access);
        }
    }

    private static bool HasEffect(Instruction instruction, bool keepHoisted) => instruction.Op.Writes()
        ? instruction.Storage!.Role switch
        {
            StorageRole.Scratch or StorageRole.ScratchAdjoint or StorageRole.Saved => false,
            StorageRole.Hoisted => keepHoisted,
            _ => true,
        }
        : instruction.Result is null || instruction.Op is Op.Pay or Op.Ask or Op.Decide;
}
