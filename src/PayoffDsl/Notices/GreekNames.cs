namespace PayoffDsl.Notices;

/// <summary>Names Greeks in a message.</summary>
internal static class GreekNames
{
    // About three lines of text.
    private const int MostShown = 40;

    /// <summary>Returns the known name that differs only by spaces, or that is the one element of a list.</summary>
    public static string? Find(string name, IReadOnlyList<string> known)
    {
        string? Spelled(string wanted) => known.FirstOrDefault(each => Key(each) == wanted);
        return Spelled(Key(name)) ?? (Spelled(Key(name) + "[1]") is null ? Spelled(Key(name) + "[0]") : null);
    }

    /// <summary>Returns a name without its spaces, which do not count.</summary>
    public static string Key(string name) => name.Replace(" ", "", StringComparison.Ordinal);

    public static string Unknown(string? name, IReadOnlyCollection<string> known) => known.Count == 0
        ? $"There is no Greek named '{name}': the payoff has no parameters of type double."
        : $"There is no Greek named '{name}'. The known names are {List(known)}.";

    /// <summary>Lists names. When there are many, each array stands as its first and last elements.</summary>
    public static string List(IEnumerable<string> names) => string.Join(
        ", ",
        names.Count() <= MostShown
            ? names
            : names.GroupBy(name => name.Split('[')[0])
                .Select(array => array.Count() == 1 ? array.First() : $"{array.First()} to {array.Last()}"));
}
