namespace PayoffDsl.Notices;

/// <summary>Names Greeks in a message.</summary>
internal static class GreekNames
{
    // About three lines of text.
    private const int MostShown = 40;

    /// <summary>Lists names. When there are many, each array stands as its first and last elements.</summary>
    public static string List(IEnumerable<string> names) => string.Join(
        ", ",
        names.Count() <= MostShown
            ? names
            : names.GroupBy(name => name.Split('[')[0])
                .Select(array => array.Count() == 1 ? array.First() : $"{array.First()} to {array.Last()}"));
}
