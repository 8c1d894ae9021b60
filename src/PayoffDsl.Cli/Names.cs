namespace PayoffDsl.Cli;

/// <summary>Matches the names that people type to the names that there are.</summary>
internal static class Names
{
    // Nothing longer is a slip of the keyboard, and comparing it would take quadratic time.
    private const int LongestCompared = 200;

    /// <summary>What is left of a name without its case, spaces and joining marks.</summary>
    public static string Key(string name) => string.Concat(
        Typography.Plain(name).Where(letter => letter is not (' ' or '_' or '-' or '.') && !char.IsWhiteSpace(letter)))
        .ToLowerInvariant();

    /// <summary>Returns the items of exactly that name or, failing any, those with its key.</summary>
    public static List<T> Matches<T>(string typed, IEnumerable<T> items, Func<T, string> nameOf)
    {
        string key = Key(typed);
        List<T> exact = [.. items.Where(item => nameOf(item) == typed.Trim())];
        return exact.Count > 0 ? exact : [.. items.Where(item => Key(nameOf(item)) == key)];
    }

    public static InputException Unknown(
        string what, string typed, IReadOnlyCollection<string> known, string? owner = null)
    {
        string key = Key(typed), start = owner is null ? "There is" : $"{owner} has";
        int Distance(string name) => Spellings(name).Min(
            spelling => key.Length > 1 && spelling.StartsWith(key, StringComparison.Ordinal) ? 1 : Edits(key, spelling));
        string? nearest = known.MinBy(Distance);
        return new InputException(
            $"{start} no {what} named {Failure.Quote(typed)}."
            + (nearest is not null && Distance(nearest) <= Math.Max(2, key.Length / 2) ? $" Did you mean {nearest}?" : "")
            + (known.Count > 0 ? $" The choices are {string.Join(", ", known)}." : ""));
    }

    /// <summary>
    /// Whether the text is the name with a slip or two. "Date" is a word of its own, and no slip for "Rate".
    /// </summary>
    public static bool IsMisspelling(string typed, string name)
    {
        string key = Key(typed);
        return key.Length > 2 && Spellings(name).Any(spelling => spelling.Length switch
        {
            <= 2 => false,
            <= 4 => Edits(key, spelling) <= 1 && (key[0] == spelling[0] || key.Order().SequenceEqual(spelling.Order())),
            <= 7 => Edits(key, spelling) <= 1 || (Edits(key, spelling) == 2 && key[..3] == spelling[..3]),
            _ => Edits(key, spelling) <= 2,
        });
    }

    /// <summary>Whether the text is the name cut short or drawn out, as "Vol" and "Strike (USD)" are.</summary>
    public static bool IsVariation(string typed, string name)
    {
        string key = Key(typed);
        return Spellings(name).Any(spelling => Math.Min(key.Length, spelling.Length) > 2
            ? key.StartsWith(spelling, StringComparison.Ordinal) || spelling.StartsWith(key, StringComparison.Ordinal)
            : Key(typed.Split('(', '[')[0]) == spelling);
    }

    /// <summary>Returns "Spot" for "Model.Spot".</summary>
    public static string LastPart(string name) => name[(name.LastIndexOf('.') + 1)..];

    private static string[] Spellings(string name) => [Key(name), Key(LastPart(name))];

    /// <summary>
    /// Counts insertions, deletions, changes and swaps of neighbours: the optimal string alignment distance.
    /// </summary>
    private static int Edits(string first, string second)
    {
        if (Math.Max(first.Length, second.Length) > LongestCompared)
        {
            return int.MaxValue;
        }

        int[,] edits = new int[first.Length + 1, second.Length + 1];
        for (int i = 0; i <= first.Length; i++)
        {
            for (int j = 0; j <= second.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                    edits[i - 1, j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[first.Length, second.Length];
    }
}
