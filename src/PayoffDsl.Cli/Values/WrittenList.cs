using System.Text.RegularExpressions;

namespace PayoffDsl.Cli;

/// <summary>Cuts a list into its items, and a matrix into its rows.</summary>
internal static partial class WrittenList
{
    private static readonly char[] Separators = [';', '|', '\n', '\r', '\t'];

    public static string[] Items(string text, Notation notation, bool mayHaveFractions)
    {
        string inner = Unwrap(text, out bool isBracketed);
        string[] items = Checked(text, Split(inner) ?? SplitAtCommas(inner, notation, isBracketed, mayHaveFractions));
        if (inner.IndexOfAny(Separators) < 0 && !CommaAndSpace().IsMatch(inner))
        {
            items = ThousandsInList.Rejoin(inner, items, isBracketed);
        }

        if (notation.IsCommandLine && items.Length > 1 && items.Any(item => item.Contains(',')))
        {
            throw new InputException(
                $"The list {Failure.Quote(text)} mixes commas with other separators. " +
                "Use one kind, and decimal points.");
        }

        return items.Skip(1).FirstOrDefault(item => ThousandsGroup().IsMatch(item)) is { } group
            ? throw new InputException(
                $"In the list {Failure.Quote(text)}, '{group}' looks like the end of a number with a thousands mark. " +
                "Leave such marks out, or put semicolons between the items.")
            : items;
    }

    /// <summary>Reads both <c>[[1, 2], [3, 4]]</c> and <c>1 2; 3 4</c>.</summary>
    public static string[] Rows(string text)
    {
        List<string> groups = BracketedGroups(text);
        if (groups.Count == 1)
        {
            groups = BracketedGroups(Unwrap(text, out _));
        }

        return Checked(text, groups.Count > 0 ? [.. groups] : Cut(Unwrap(text, out _), Separators));
    }

    /// <summary>Returns the decimal marks that a list shows, whatever its commas turn out to mean.</summary>
    public static IEnumerable<char> DecimalMarks(string text, bool isMatrix)
    {
        // In 0,25; 0,5 the commas cannot separate, since something else does. In a matrix they still may.
        IEnumerable<string> words = !isMatrix && Split(Unwrap(text, out _)) is { } items
            ? items
            : Cut(text, [.. Separators, ' ', '[', ']', '{', '}'])
                .SelectMany(word => WrittenNumber.Parse(word) is null ? word.Split(',') : [word])
                .Where(word => word.Contains('.'));
        return words.Select(word => WrittenNumber.Parse(word)?.DecimalMark).OfType<char>();
    }

    public static InputException TooLong(int count) =>
        new(Invariant($"The list has {count:N0} items, and the limit is {InputLimits.ListItems:N0}."));

    /// <summary>Splits at the strongest separator there is. Null means that only bare commas could separate.</summary>
    private static string[]? Split(string text) =>
        text.IndexOfAny(Separators) >= 0 ? Cut(text, Separators)
        : CommaAndSpace().IsMatch(text) ? CommaAndSpace().Split(text)
        : text.Contains(' ') ? Spaces().Split(text)
        : text.Length == 0 ? [] : text.Contains(',') ? null : [text];

    private static string[] SplitAtCommas(
        string text, Notation notation, bool isBracketed, bool mayHaveFractions)
    {
        WrittenNumber? whole = WrittenNumber.Parse(text);
        if (whole is null || notation.IsCommandLine)
        {
            return text.Split(',');
        }

        bool mayBeFraction = mayHaveFractions && whole.DecimalMark != '.';
        return notation.DecimalMark switch
        {
            ',' when mayBeFraction => [text],
            null when mayBeFraction && !isBracketed => throw new InputException(
                $"{Failure.Quote(text)} could be a list of two numbers, or one number with a decimal comma. " +
                notation.WayOut),
            _ when whole.GroupsWithCommas && notation.GroupsWithCommas && !isBracketed => throw new InputException(
                $"{Failure.Quote(text)} could be a list, or one number with thousands marks like others in the book. " +
                "Put a list in [brackets], or leave the marks out of a number."),
            _ => text.Split(','),
        };
    }

    private static string Unwrap(string text, out bool isBracketed)
    {
        isBracketed = text is ['[', .., ']'] or ['{', .., '}'];
        return (isBracketed ? text[1..^1] : text).Trim().TrimEnd(',', ';');
    }

    /// <summary>Returns the outermost bracketed parts, or none if anything but separators lies between them.</summary>
    private static List<string> BracketedGroups(string text)
    {
        List<string> groups = [];
        int depth = 0, start = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] is '[' or '{')
            {
                start = depth++ == 0 ? i : start;
            }
            else if (depth > 0 && text[i] is ']' or '}' && --depth == 0)
            {
                groups.Add(text[start..(i + 1)]);
            }
            else if (depth == 0 && text[i] is not (',' or ' ') && !Separators.Contains(text[i]))
            {
                return [];
            }
        }

        return depth == 0 ? groups : [];
    }

    private static string[] Cut(string text, char[] separators) =>
        text.Length == 0 ? [] : text.ReplaceLineEndings("\n").Replace(";\n", ";", StringComparison.Ordinal)
            .Split(separators, StringSplitOptions.TrimEntries);

    private static string[] Checked(string text, string[] items) =>
        items.Length > InputLimits.ListItems ? throw TooLong(items.Length)
        : items.Contains("") ? throw new InputException($"The list {Failure.Quote(text)} has an empty item.")
        : items;

    [GeneratedRegex(@" ?, +")]
    private static partial Regex CommaAndSpace();

    // A unit set off by a space, as in "10 % 20 %", stays with its number.
    [GeneratedRegex(@"(?> +)(?!%|bp)")]
    private static partial Regex Spaces();

    [GeneratedRegex("^0[0-9]{2}(?![0-9])")]
    private static partial Regex ThousandsGroup();
}
