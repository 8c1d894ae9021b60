namespace PayoffDsl.Generator.Binding;

/// <summary>Numbers the storages of one type.</summary>
internal sealed class StorageTable
{
    private readonly List<(BoundStorage Storage, MemberPath? Path)> entries = [];
    private readonly Dictionary<BoundStorage, int> shared = [];

    public int Count => entries.Count;

    public BoundStorage this[int number] => entries[number].Storage;

    public MemberPath? PathOf(int number) => entries[number].Path;

    /// <summary>Adds a storage that is unlike any other, whatever it is called.</summary>
    public int AddNew(BoundStorage storage, MemberPath? path = null)
    {
        entries.Add((storage, path));
        return entries.Count - 1;
    }

    /// <summary>Adds a storage unless an equal one is there. The path is the member whose value it holds.</summary>
    public int Add(BoundStorage storage, MemberPath? path = null) =>
        shared.GetOrAdd(storage, () => AddNew(storage, path));

    public void Rename(int number, string name) =>
        entries[number] = (this[number] with { Name = Identifiers.Camel(name) }, entries[number].Path);

    public EquatableArray<BoundStorage> Finish() =>
        entries.Select(entry => entry.Storage with { Path = entry.Path?.GreekName }).ToEquatable();
}
