namespace PayoffDsl.Generator.Emit;

/// <summary>A C# local, which holds one value after another.</summary>
internal sealed class Local(string name, DataType type, bool isVector)
{
    public Expression Reference { get; } = new(name, type, isVector);

    public string Declaration => $"{Expression.TypeName(type, isVector)} {name}";

    /// <summary>The position up to which what it holds is needed.</summary>
    public int BusyUntil { get; set; } = int.MaxValue;
}

/// <summary>
/// Gives values locals. A value takes over the local of an earlier one with the same name once that is no longer
/// needed, so <c>spot *= growth</c> comes back as the user wrote it.
/// </summary>
internal sealed class Locals(NameScope names, Liveness liveness, bool lanes)
{
    // Only the latest few, so that the search stays short where thousands of values have one name.
    private const int NamesakesTried = 4;

    private readonly Dictionary<Value, Local> homes = [];
    private readonly Dictionary<string, List<Local>> inScope = [];
    private readonly Stack<List<string>> scopes = new([[]]);

    public Local this[Value value] => homes[value];

    public Local? Find(Value value) => homes.Find(value);

    public void Enter()
    {
        names.Enter();
        scopes.Push([]);
    }

    public void Leave()
    {
        names.Leave();
        scopes.Pop().ForEach(name => inScope[name].RemoveAt(inScope[name].Count - 1));
    }

    /// <summary>Makes a new local for a value. It is never reused unless the value is then placed in it.</summary>
    public Local Declare(Value value)
    {
        var local = homes[value] = new Local(names.Declare(value.Label), value.Type, lanes && value.Varies);
        if (value.Name is not null)
        {
            inScope.GetOrAdd(value.Name, () => []).Add(local);
            scopes.Peek().Add(value.Name);
        }

        return local;
    }

    /// <summary>Returns a local with the value's name that is free at a position, or null.</summary>
    public Local? FindFree(Value value, int position) =>
        value.Name is not null && inScope.Find(value.Name) is { } namesakes
            ? Enumerable.Range(1, Math.Min(namesakes.Count, NamesakesTried))
                .Select(back => namesakes[^back])
                .FirstOrDefault(local => Suits(local, value, position))
            : null;

    /// <summary>
    /// Returns the local of the value that another starts as, if it has the same name and is free by a position.
    /// </summary>
    public Local? FindInherited(Value value, Value start, int position) =>
        start.Name is not null && start.Name == value.Name && Find(start) is { } local && Suits(local, value, position)
            ? local
            : null;

    public Local Place(Value value, Local local, int atLeastUntil = 0)
    {
        local.BusyUntil = Math.Max(liveness.LastUse(value), atLeastUntil);
        return homes[value] = local;
    }

    /// <summary>Lets a value be read from a local that never changes.</summary>
    public void Share(Value value, Local local) => homes[value] = local;

    private bool Suits(Local local, Value value, int position) =>
        local.BusyUntil <= position
        && local.Reference.Type == value.Type
        && local.Reference.IsVector == (lanes && value.Varies);
}
