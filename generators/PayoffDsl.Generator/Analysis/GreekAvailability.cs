namespace PayoffDsl.Generator.Analysis;

/// <summary>A Greek as the kernel describes it.</summary>
/// <param name="Name">Its name, without any index.</param>
/// <param name="Storage">The parameter's storage, if it has one.</param>
/// <param name="Shape">The storages that <see cref="BoundGreek.Shape"/> numbers.</param>
/// <param name="Unavailable">Why it cannot be taken, or null when it can.</param>
/// <param name="FeedsDates">
/// Whether a contract's dates depend on it, so that it needs the model's derivative in them.
/// </param>
internal sealed record Greek(
    string Name, Storage? Storage, IReadOnlyList<Storage> Shape, string? Unavailable, bool FeedsDates);

/// <summary>
/// Finds the parameters whose effect on the price passes through code that the compiler cannot see into.
/// </summary>
internal sealed class GreekAvailability
{
    private readonly Dictionary<Storage, string> reasons = [];
    private readonly HashSet<Vertex> feedsDates;

    /// <param name="isMade">Whether to count a call of unseen code.</param>
    public GreekAvailability(Block routine, Func<Instruction, bool> isMade)
    {
        // An int or a bool is flat in the parameters, so nothing is lost where one comes out of unseen code.
        FlowGraph graph = FlowGraph.OfData(
            routine,
            instruction => instruction.Op.IsExternal() || instruction.HasSlope(),
            value => value.Type == DataType.Double || value.Type.IsOpaque);
        List<Instruction> instructions = [.. routine.AllInstructions()];
        feedsDates = graph.Upstream(instructions.Where(instruction => instruction.Op == Op.Date));
        HashSet<Vertex> matters = graph.Upstream(
        [
            .. instructions.Where(instruction => instruction.Op is Op.Result or Op.Date),
            .. instructions.Where(OpTraits.MayJump).SelectMany(decision => decision.Operands),
            .. routine.AllStorages().Where(storage => storage.Role == StorageRole.ScenarioOutput),
        ]);
        IEnumerable<Instruction> unseen = instructions
            .Where(call => call.Op.IsExternal() && call.Result is { } result && matters.Contains(result))
            .Where(isMade)
            .OrderBy(call => call.Op);
        foreach (IGrouping<string, Value> results in unseen.GroupBy(WhyUnseen, call => call.Result!))
        {
            foreach (Storage storage in graph.Upstream(results).OfType<Storage>())
            {
                reasons.GetOrAdd(storage, () => results.Key);
            }
        }
    }

    public string? Reason(Storage storage) => reasons.Find(storage);

    public List<Greek> Describe(BoundBody body, IReadOnlyList<Storage> storages)
    {
        List<(string Path, string Reason, bool IsOpaque)> blocked =
        [
            .. body.Storages.Select((bound, i) => (bound.Path, Reason: Reason(storages[i]), bound.Type.IsOpaque))
                .Where(entry => entry.Path is not null && entry.Reason is not null)
                .Select(entry => (BoundGreek.WithoutCases(entry.Path!), entry.Reason!, entry.IsOpaque)),
        ];
        List<Greek> greeks =
        [
            .. body.Greeks.Select(greek => new Greek(
                greek.Name,
                greek.Storage is { } number ? storages[number] : null,
                [.. greek.Shape.Select(extent => storages[extent])],
                greek.Unavailable ?? blocked.Find(entry => IsWithin(greek.Name, entry.Path)).Reason,
                greek.Storage is { } fed && feedsDates.Contains(storages[fed]))),
        ];

        // An object whose numbers cannot be listed is named itself, so that its Greeks are not missing in silence.
        IEnumerable<Greek> objects = blocked
            .Where(entry => entry.IsOpaque && entry.Path.Length > 0)
            .Where(entry => !greeks.Any(greek => IsWithin(greek.Name, entry.Path)))
            .Select(entry => new Greek(entry.Path, null, [], entry.Reason, false));
        return [.. greeks, .. objects];
    }

    private static bool IsWithin(string name, string member) =>
        BoundGreek.IsWithin(BoundGreek.WithoutCases(name), member);

    private static string WhyUnseen(Instruction call) => call.Op == Op.External
        ? $"it reaches the price through {call.Subject}, whose source is not in this project or may be overridden"
        : $"it reaches the price through a value of type {call.Subject}, which carries no derivative";
}
