namespace PayoffDsl.Generator.Bound;

/// <summary>Finds the storages that each span or array variable may refer to.</summary>
internal sealed class ArrayFlow(IEnumerable<BoundStatement> statements)
{
    /// <summary>The storage number of an empty span.</summary>
    public const int NoStorage = -1;

    private readonly ILookup<int, Operand> copies = statements.Flatten()
        .OfType<BoundOperation>()
        .Where(operation => operation.Op == Op.Copy)
        .ToLookup(copy => copy.Target!.Id, copy => copy.Operands[0]);

    public IReadOnlyList<int> Candidates(Operand handle) =>
    [
        .. Sources(handle).OfType<Literal>().Select(literal => literal.Value.Literal).OfType<int>()
            .Where(storage => storage != NoStorage).OrderBy(storage => storage),
    ];

    private IEnumerable<Operand> Sources(Operand handle)
    {
        HashSet<Operand> seen = [handle];
        return Walks.DepthFirst([handle], copy => copy is Variable variable ? copies[variable.Id].Where(seen.Add) : []);
    }
}
