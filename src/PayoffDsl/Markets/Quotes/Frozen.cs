using System.Collections;

namespace PayoffDsl.Markets.Quotes;

/// <summary>
/// A copy of a list that cannot be changed, and that compares and prints by its items, as a record needs.
/// </summary>
internal sealed class Frozen<T>(IEnumerable<T> source) : IReadOnlyList<T>
{
    private readonly T[] items = [.. source];

    public int Count => items.Length;

    public T this[int index] => items[index];

    public override bool Equals(object? obj) => obj is Frozen<T> other && items.SequenceEqual(other.items);

    public override int GetHashCode() => items.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"[{string.Join(", ", items)}]";

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>Makes such copies.</summary>
internal static class Frozen
{
    public static IReadOnlyList<T> Of<T>(IReadOnlyList<T> list, string name)
    {
        ArgumentNullException.ThrowIfNull(list, name);
        int missing = list.TakeWhile(item => item is not null).Count();
        return missing < list.Count ? throw new ArgumentNullException($"{name}[{missing}]")
            : list as Frozen<T> ?? new Frozen<T>(list);
    }
}
