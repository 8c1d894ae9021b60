namespace PayoffDsl.Generator.Analysis;

/// <summary>
/// A dictionary that forgets, on leaving a scope, what was added inside it. The first entry for a key stands.
/// </summary>
internal sealed class ScopedMap<TKey, TValue>
    where TValue : class
{
    private readonly Dictionary<TKey, TValue> entries = [];
    private readonly Stack<List<TKey>> scopes = new();

    public void Enter() => scopes.Push([]);

    public void Leave() => scopes.Pop().ForEach(key => entries.Remove(key));

    public TValue? Find(TKey key) => entries.Find(key);

    public void Add(TKey key, TValue value)
    {
        if (!entries.ContainsKey(key))
        {
            entries.Add(key, value);
            scopes.Peek().Add(key);
        }
    }
}
