using System.Text.RegularExpressions;

namespace PayoffDsl.Cli;

/// <summary>Reads a time in years from a number, a date or a tenor, and a list of them from a schedule too.</summary>
internal static partial class WrittenTime
{
    // "Friday, 31 December 2027 12:00 PM" is one item.
    private const int MostWordsInItem = 6;

    /// <summary>A time is a double like any other, so its name is all there is to go by.</summary>
    public static bool IsTimeName(string name) => TimeName().IsMatch(Names.Letters(name));

    public static double Read(string text, Notation notation) =>
        TryRead(text, notation) ?? throw new InputException(text.Count('/') == 1
            ? $"{Failure.Quote(text)} could be a fraction, or a date with a part missing. Write a number of years " +
              "such as 0.5, or a whole date."
            : $"{Failure.Quote(text)} is not a number of years, a date such as 2030-12-31 or a tenor such as 6M.");

    public static double[] ReadList(string text, Notation notation)
    {
        if (!IsWorded(text))
        {
            return Array.ConvertAll(WrittenList.Items(text, notation, true), item => Read(item, notation));
        }

        List<string> items = Items(text, notation);
        return items.Count > InputLimits.ListItems ? throw WrittenList.TooLong(items.Count)
            : Schedule.Parse(items, notation)?.Times() ?? [.. items.Select(item => Read(item, notation))];
    }

    /// <summary>Whether a cell has dates or words, and not just numbers.</summary>
    public static bool IsWorded(string text) => NotJustNumbers().IsMatch(text);

    public static bool LooksLikeSchedule(string text)
    {
        Notation any = Notation.CommandLine with { DayFirst = true };
        try
        {
            return Schedule.Parse(Items(text, any), any) is { AsksForStart: false };
        }
        catch (InputException)
        {
            return false;
        }
    }

    public static double Years(DateOnly date, DateOnly today) => (date.DayNumber - today.DayNumber) / Tenor.DaysInYear;

    private static double? TryRead(string text, Notation notation)
    {
        if (WrittenNumber.TryPlain(text, notation) is < WrittenDate.FirstSerial and var years)
        {
            return years;
        }

        if (WrittenDate.TryRead(text, notation) is { } date)
        {
            return Years(date, notation.NeedToday(text));
        }

        double? number = WrittenNumber.Parse(text) is null ? null : WrittenNumber.ReadDouble(text, notation);
        Tenor? tenor = number is { } count ? Tenor.Of(count, notation.Unit) : Tenor.Parse(text);
        return tenor is not { } length ? number ?? (Names.Key(text) == "today" ? 0 : null)
            : length.IsWhole && notation.Today is { } today ? Years(length.After(today), today)
            : length.Years;
    }

    /// <summary>Cuts at every separator, but takes the longest run of words that is one date or tenor whole.</summary>
    private static List<string> Items(string text, Notation notation)
    {
        List<string> items = [];
        foreach (string part in text.Trim('[', ']', '{', '}', '(', ')').Split([';', '|', '\n', '\r', '\t']))
        {
            MatchCollection words = (notation.DecimalMark == ',' ? WordWithDecimalComma() : Word()).Matches(part);
            for (int first = 0, count; first < words.Count; first += count)
            {
                string Run(int length) =>
                    part[words[first].Index..(words[first + length - 1].Index + words[first + length - 1].Length)];
                count = Math.Min(MostWordsInItem, words.Count - first);
                while (count > 1 && !IsPhrase(Run(count), notation))
                {
                    count--;
                }

                items.Add(Run(count));
            }
        }

        return items;
    }

    private static bool IsPhrase(string words, Notation notation) => Tenor.Parse(words) is not null
        || (words.Any(letter => char.IsLetter(letter) || letter == ':')
            && WrittenDate.TryRead(words, notation) is not null);

    [GeneratedRegex(
        "^(?!past)(?:t[0-9]?|tau|ttm|term|start|end|reset|resets|horizon|fixings|observations|exercises|.*schedule"
        + "|.*(?:expiry|expiries|expiration|maturity|maturities|tenor|tenors|dates?|times?))$")]
    private static partial Regex TimeName();

    [GeneratedRegex(@"[\p{L}-[eE]]|[0-9][-/][0-9]|[0-9]\.[0-9]{1,2}\.[0-9]")]
    private static partial Regex NotJustNumbers();

    [GeneratedRegex(@"[^\s,]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<![^\s,])[0-9]{1,2},[0-9]+[a-zA-Z]*(?![^\s,])|[^\s,]+")]
    private static partial Regex WordWithDecimalComma();
}
