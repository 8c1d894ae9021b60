namespace PayoffDsl.Cli;

/// <summary>Matches the names that people type to the names that there are.</summary>
internal static class Names
{
    private const int MostChoices = 60;

    /// <summary>What is left of a name without its case, spaces and joining marks.</summary>
    public static string Key(string name) => string.Concat(
        Typography.Plain(name).Where(letter => letter is not (' ' or '_' or '-' or '.') && !char.IsWhiteSpace(letter)))
        .ToLowerInvariant();

    /// <summary>What is left of a name with only its letters and digits, in lower case.</summary>
    public static string Letters(string name) =>
        string.Concat(Typography.Plain(name).Where(char.IsLetterOrDigit)).ToLowerInvariant();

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
        bool Starts(string spelling) => key.Length > 1 && spelling.StartsWith(key, StringComparison.Ordinal);
        int Distance(string name) =>
            Spellings(name).Min(spelling => Starts(spelling) ? 1 : EditDistance.Between(key, spelling));
        string? nearest = known.MinBy(Distance);
        bool isNear = nearest is not null && Distance(nearest) <= Math.Max(2, key.Length / 2);
        return new InputException(
            $"{start} no {what} named {Failure.Quote(typed)}."
            + (isNear ? $" Did you mean {nearest}?" : "")
            + (known.Count is > 0 and <= MostChoices ? $" The choices are {string.Join(", ", known)}." : ""));
    }

    /// <summary>
    /// Whether the text is the name with a slip or two. "Date" is a word of its own, and no slip for "Rate".
    /// </summary>
    public static bool IsMisspelling(string typed, string name)
    {
        string key = Key(typed);
        return key.Length > 2 && Spellings(name).Any(spelling => IsSlip(key, spelling));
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

    private static bool IsSlip(string key, string spelling)
    {
        int edits = EditDistance.Between(key, spelling);
        return spelling.Length switch
        {
            <= 2 => false,
            <= 4 => edits <= 1 && (key[0] == spelling[0] || key.Order().SequenceEqual(spelling.Order())),
            <= 7 => edits <= 1 || (edits == 2 && key[..3] == spelling[..3]),
            _ => edits <= 2,
        };
    }
}
