namespace PayoffDsl.Generator.Common;

/// <summary>Lists the items of a chain or a tree without recursion, since the user's code may nest deeply.</summary>
internal static class Walks
{
    public static IEnumerable<T> Chain<T>(T? first, Func<T, T?> next)
        where T : class
    {
        for (T? item = first; item is not null; item = next(item))
        {
            yield return item;
        }
    }

    /// <summary>Lists each item before its children, and those in their order.</summary>
    public static IEnumerable<T> DepthFirst<T>(IEnumerable<T> roots, Func<T, IEnumerable<T>> children)
    {
        var pending = new Stack<T>(roots.Reverse());
        while (pending.Count > 0)
        {
            T next = pending.Pop();
            yield return next;
            foreach (T child in children(next).Reverse())
            {
                pending.Push(child);
            }
        }
    }
}
