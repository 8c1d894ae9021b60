using PayoffDsl.Generator.Analysis;

namespace PayoffDsl.Generator.Differentiation;

/// <summary>Finds the values and storages that carry a derivative, and the values that may not be finite.</summary>
internal sealed class Activity
{
    private readonly HashSet<Vertex> active;
    private readonly HashSet<Vertex> suspect;

    /// <param name="inputs">The storages that the derivatives are taken in.</param>
    public Activity(Block routine, IEnumerable<Storage> inputs)
    {
        static bool IsDouble(Value value) => value.Type == DataType.Double;
        FlowGraph graph = FlowGraph.OfData(routine, OpTraits.HasSlope, IsDouble);
        List<Storage> storages = [.. routine.AllStorages()];
        List<Node> nodes = routine.AllNodes();

        // A contract's adjoints must be taken back out of the scenario, whatever the model wrote there.
        IEnumerable<Storage> scenario = storages.Where(storage => storage.Role == StorageRole.ScenarioOutput);
        active = graph.Downstream(inputs.Concat(scenario));
        suspect = FlowGraph.OfData(routine, _ => true, IsDouble).Downstream(nodes.SelectMany(Singularities));

        // What a loop builds up may overflow. That alone does not make its exponential suspect.
        suspect.UnionWith(FlowGraph.OfData(routine, instruction => instruction.Text != "Exp", IsDouble).Downstream(
        [
            .. nodes.OfType<Loop>().SelectMany(loop => loop.Carried).Select(carried => carried.Current),
            .. storages.Where(storage => storage.Role == StorageRole.Scratch),
        ]));
    }

    public bool IsActive(Value value) => value.Type == DataType.Double && active.Contains(value);

    public bool IsActive(Storage storage) => storage.Type == DataType.Double && active.Contains(storage);

    /// <summary>
    /// Whether a value may be NaN or infinite for some reason other than an exponential that overflows.
    /// </summary>
    public bool IsSuspect(Value value) => IsNonFinite(value) || suspect.Contains(value);

    private static bool IsNonFinite(Value value) =>
        value is Constant { Literal: double number } && number - number != 0;

    private static IEnumerable<Vertex> Singularities(Node node) => node switch
    {
        Instruction { Op: Op.Divide or Op.Remainder, Operands: [_, not Constant or Constant { Literal: 0.0 }] } =>
            node.Outputs,
        Instruction { Op: Op.Function, Text: not "Exp" } call when !MathFunction.Find(call.Text!)!.IsCheap =>
            node.Outputs,
        Instruction { Op: Op.Store } store when IsNonFinite(store.Operands[^1]) => [store.Storage!],
        Loop loop => loop.Carried
            .Where((carried, i) => IsNonFinite(carried.Initial) || IsNonFinite(loop.Body.Yields[i]))
            .Select(carried => carried.Current),
        _ => node.Inputs.Concat(node.Blocks.SelectMany(block => block.Yields)).Any(IsNonFinite) ? node.Outputs : [],
    };
}
