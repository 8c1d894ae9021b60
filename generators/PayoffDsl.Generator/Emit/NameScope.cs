namespace PayoffDsl.Generator.Emit;

/// <summary>Hands out names that C#'s scoping rules allow, each as close as it can be to the one asked for.</summary>
internal sealed class NameScope
{
    private readonly HashSet<string> visible;
    private readonly Stack<(List<string> Declared, HashSet<string> UsedWithin)> scopes = new();
    private readonly Dictionary<string, int> suffixes = [];

    public NameScope(IEnumerable<string> taken)
    {
        visible = [.. taken];
        Enter();
    }

    public int Count { get; private set; }

    public void Enter() => scopes.Push(([], []));

    public void Leave()
    {
        (List<string> declared, HashSet<string> usedWithin) = scopes.Pop();
        visible.ExceptWith(declared);
        scopes.Peek().UsedWithin.UnionWith(declared.Concat(usedWithin));
    }

    public string Declare(string wanted)
    {
        string stem = Identifiers.Camel(wanted), name = stem;
        while (visible.Contains(name) || scopes.Peek().UsedWithin.Contains(name))
        {
            suffixes[stem] = suffixes.TryGetValue(stem, out int last) ? last + 1 : 2;
            name = stem + (char.IsDigit(stem[^1]) ? "_" : "") + Literals.Number(suffixes[stem]);
        }

        visible.Add(name);
        scopes.Peek().Declared.Add(name);
        Count++;
        return Identifiers.Escape(name);
    }
}
