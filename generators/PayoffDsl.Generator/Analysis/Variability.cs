namespace PayoffDsl.Generator.Analysis;

/// <summary>Finds the values and storages that may differ between the lanes that are running.</summary>
internal static class Variability
{
    public static void Mark(Block routine)
    {
        FlowGraph graph = FlowGraph.OfData(routine, _ => true, _ => true);
        var sources = new List<Vertex>();
        List<Node> nodes = routine.AllNodes();
        foreach (Node node in nodes)
        {
            graph.AddToEach(node.Parent, node.Blocks);
            switch (node)
            {
                case Instruction instruction when instruction.Op == Op.Weight || instruction.Op.CallsRuntime():
                    sources.AddRange(instruction.Outputs);
                    break;
                case Instruction { Storage.Varies: true } instruction:
                    sources.Add(instruction.Storage);
                    break;
                case Instruction { Op: Op.Store, Storage.Role: StorageRole.Scratch } store:
                    // Only some lanes may get here.
                    graph.Add(store.Parent, store.Storage);
                    break;
                case Branch branch:
                    graph.AddToEach(branch.Condition, [.. branch.Blocks, .. Chosen(branch)]);
                    break;
            }
        }

        HashSet<Vertex> varying = graph.Downstream(sources);
        static IEnumerable<Value> Defined(Node node) =>
            node is Loop loop ? [.. loop.Outputs, .. loop.Variables] : node.Outputs;
        foreach (Value value in nodes.SelectMany(Defined))
        {
            value.Varies = varying.Contains(value);
        }

        foreach (Storage storage in varying.OfType<Storage>().Where(storage => storage.Role == StorageRole.Scratch))
        {
            storage.Varies = true;
        }
    }

    /// <summary>
    /// Lists the results that depend on which side ran. One that is undefined on a side does not, since the lanes
    /// that took that side have left: this keeps a counter the same on all lanes of a loop with a <c>break</c>.
    /// </summary>
    public static IEnumerable<Value> Chosen(Branch branch) =>
        branch.Results.Where((_, i) => !branch.Then.Yields[i].IsUndefined && !branch.Else.Yields[i].IsUndefined);
}
