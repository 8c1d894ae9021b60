namespace PayoffDsl.Generator.Bound;

/// <summary>Finds the storages that each span or array variable may refer to.</summary>
internal sealed class ArrayFlow
{
    /// <summary>The storage number of an empty span.</summary>
    public const int NoStorage = -1;

    private readonly ILookup<int, BoundOperation> definitions;

    // An array of arrays holds the numbers of its rows' storages.
    private readonly Dictionary<int, HashSet<Operand>> stored = [];

    public ArrayFlow(IEnumerable<BoundStatement> statements)
    {
        List<BoundOperation> operations = [.. statements.Flatten().OfType<BoundOperation>()];
        definitions = operations
            .Where(operation => operation is { Op: Op.Copy or Op.Select or Op.Load, Target: not null })
            .ToLookup(operation => operation.Target!.Id);
        List<BoundOperation> stores =
            [.. operations.Where(store => store.Op == Op.Store && store.Operands[^1].Type == DataType.Int)];
        int Note(BoundOperation store) =>
            Candidates(store.Operands[0]).Count(storage => stored.GetOrAdd(storage, () => []).Add(store.Operands[^1]));
        while (stores.Sum(Note) > 0)
        {
            // Each round follows one more level of arrays in arrays.
        }
    }

    public IReadOnlyList<int> Candidates(Operand handle) =>
    [
        .. Sources(handle).OfType<Literal>().Select(literal => literal.Value.Literal).OfType<int>()
            .Where(storage => storage != NoStorage).OrderBy(storage => storage),
    ];

    private IEnumerable<Operand> Sources(Operand handle)
    {
        HashSet<Operand> seen = [handle];
        return Walks.DepthFirst(
            [handle],
            copy => copy is Variable variable ? definitions[variable.Id].SelectMany(Inputs).Where(seen.Add) : []);
    }

    private IEnumerable<Operand> Inputs(BoundOperation definition) => definition.Op switch
    {
        Op.Load => Candidates(definition.Operands[0]).SelectMany(storage => stored.Find(storage) ?? []),
        Op.Select => definition.Operands.Skip(1),
        _ => definition.Operands,
    };
}
