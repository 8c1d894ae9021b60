namespace PayoffDsl.Generator.Binding.Values;

/// <summary>Notes what is done to arrays, and checks afterwards that none of it is unsafe across paths.</summary>
internal sealed class ArraySafety(StorageTable storages, Findings findings)
{
    private readonly List<(Operand Handle, int Site)> writes = [];
    private readonly Dictionary<int, int> allocationSites = [];
    private readonly HashSet<int> sharedCopies = [];
    private readonly HashSet<Variable> handles = [];
    private readonly List<Operand> storedHandles = [];

    public void NoteWrite(Operand handle, int site) => writes.Add((handle, site));

    public void NoteAllocation(int storage, int site) => allocationSites[storage] = site;

    /// <summary>Notes that an array is a copy of one that other code holds, which a write would not reach.</summary>
    public void NoteSharedCopy(int storage) => sharedCopies.Add(storage);

    /// <summary>Notes a variable that holds the number of a storage.</summary>
    public void NoteHandle(Variable handle) => handles.Add(handle);

    /// <summary>Notes that an array is put into another, as a row.</summary>
    public void NoteStoredHandle(Operand handle) => storedHandles.Add(handle);

    /// <summary>Lists the shared storages that the code may write to.</summary>
    public IEnumerable<int> WrittenSharedData(ArrayFlow flow) =>
        writes.SelectMany(write => flow.Candidates(write.Handle)).Where(IsShared).Distinct();

    public IEnumerable<Problem> Check(BoundBody body, ArrayFlow flow)
    {
        foreach (int storage in ArraysThatOutliveTheirStep(body, flow))
        {
            findings.NoteOutlivesItsStep(allocationSites[storage]);
        }

        return WritesToSharedData(flow);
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

    private IEnumerable<int> ArraysThatOutliveTheirStep(BoundBody body, ArrayFlow flow)
    {
        StatementFacts? facts = null;
        HashSet<int> stored = [.. storedHandles.SelectMany(flow.Candidates)];
        foreach (BoundLoop loop in handles.Count == 0 ? [] : body.Statements.Flatten().OfType<BoundLoop>())
        {
            IEnumerable<int> allocated = loop.Body.Flatten().OfType<BoundOperation>()
                .Where(operation => operation.Op == Op.Allocate)
                .SelectMany(allocation => flow.Candidates(allocation.Operands[0]));
            facts ??= new StatementFacts(body);
            HashSet<int> kept = [.. facts.Changes(loop).Where(handles.Contains).SelectMany(flow.Candidates)];
            foreach (int storage in allocated.Where(storage => kept.Contains(storage) || stored.Contains(storage)))
            {
                yield return storage;
            }
        }
    }
}
