namespace PayoffDsl.Generator.Common;

/// <summary>What .NET Standard 2.0 lacks.</summary>
internal static class CollectionExtensions
{
    public static EquatableArray<T> ToEquatable<T>(this IEnumerable<T> items) => new(items);

    public static TValue? Find<TKey, TValue>(this Dictionary<TKey, TValue> map, TKey key)
        where TValue : class => map.TryGetValue(key, out TValue? value) ? value : null;

    public static TValue GetOrAdd<TKey, TValue>(this Dictionary<TKey, TValue> map, TKey key, Func<TValue> create)
    {
        if (!map.TryGetValue(key, out TValue value))
        {
            value = create();
            map[key] = value;
        }

        return value;
    }

    public static void ReplaceEach<T>(this IList<T> items, Func<T, T> replace)
    {
        for (int i = 0; i < items.Count; i++)
        {
            items[i] = replace(items[i]);
        }
    }

    public static void Deconstruct<TKey, TValue>(
        this KeyValuePair<TKey, TValue> pair, out TKey key, out TValue value) =>
        (key, value) = (pair.Key, pair.Value);
}
