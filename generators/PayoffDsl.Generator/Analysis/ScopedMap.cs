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

    /// <summary>Adds an entry and returns null, or returns the one that stands.</summary>
    public TValue? Add(TKey key, TValue value)
    {
        if (!entries.TryGetValue(key, out TValue? earlier))
        {
            entries.Add(key, value);
            scopes.Peek().Add(key);
        }

        return earlier;
    }
}
