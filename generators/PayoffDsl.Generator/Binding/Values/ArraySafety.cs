namespace PayoffDsl.Generator.Binding.Values;

/// <summary>Notes what is done to arrays, and checks afterwards that none of it is unsafe across paths.</summary>
internal sealed class ArraySafety(StorageTable storages)
{
    private readonly List<(Operand Handle, int Site)> writes = [];
    private readonly Dictionary<int, int> allocationSites = [];
    private readonly HashSet<int> sharedCopies = [];
    private readonly HashSet<Variable> handles = [];

    public void NoteWrite(Operand handle, int site) => writes.Add((handle, site));

    public void NoteAllocation(int storage, int site) => allocationSites[storage] = site;

    /// <summary>Notes that an array is a copy of one that other code holds, which a write would not reach.</summary>
    public void NoteSharedCopy(int storage) => sharedCopies.Add(storage);

    /// <summary>Notes a variable that holds the number of a storage.</summary>
    public void NoteHandle(Variable handle) => handles.Add(handle);

    public IEnumerable<Problem> Check(BoundBody body)
    {
        var flow = new ArrayFlow(body.Statements);
        return WritesToSharedData(flow).Concat(ArraysThatOutliveTheirStep(body, flow));
    }

    private bool IsShared(int storage) =>
        storages[storage].Role != StorageRole.Scratch || sharedCopies.Contains(storage);

    private IEnumerable<Problem> WritesToSharedData(ArrayFlow flow) => writes
        .Where(write => flow.Candidates(write.Handle).Any(IsShared))
        .Select(write => new Problem(
            Rules.SharedState,
            write.Site,
            "write to an array that it did not allocate",
            "Copy it into a 'stackalloc' or 'new' array first"));

    private IEnumerable<Problem> ArraysThatOutliveTheirStep(BoundBody body, ArrayFlow flow)
    {
        StatementFacts? facts = null;
        foreach (BoundLoop loop in handles.Count == 0 ? [] : body.Statements.Flatten().OfType<BoundLoop>())
        {
            IEnumerable<int> allocated = loop.Body.Flatten().OfType<BoundOperation>()
                .Where(operation => operation.Op == Op.Allocate)
                .SelectMany(allocation => flow.Candidates(allocation.Operands[0]));
            IEnumerable<int> kept =
                (facts ??= new StatementFacts(body)).Changes(loop).Where(handles.Contains).SelectMany(flow.Candidates);
            foreach (int storage in allocated.Intersect(kept))
            {
                yield return new Problem(
                    Rules.Unsupported,
                    allocationSites[storage],
                    "an array that outlives the step of the loop that allocates it",
                    "Allocate two arrays before the loop, and swap them");
            }
        }
    }
}
