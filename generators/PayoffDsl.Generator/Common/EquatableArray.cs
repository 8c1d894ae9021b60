using System.Collections;

namespace PayoffDsl.Generator.Common;

/// <summary>A list that compares by its items, so that the pipeline can tell when a model has not changed.</summary>
internal sealed class EquatableArray<T>(IEnumerable<T> source) : IReadOnlyList<T>, IEquatable<EquatableArray<T>>
{
    private readonly T[] items = [.. source];

    public int Count => items.Length;

    public T this[int index] => items[index];

    public bool Equals(EquatableArray<T>? other) => other is not null && items.SequenceEqual(other.items);

    public override bool Equals(object? obj) => Equals(obj as EquatableArray<T>);

    // Only the length, since hashing nested statements at every level would take quadratic time.
    public override int GetHashCode() => items.Length;

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => items.GetEnumerator();
}
