using System.Globalization;
using System.Text.RegularExpressions;

namespace PayoffDsl.Cli;

/// <summary>A date as people write it: 2027-12-31, 31/12/2027, 31-Dec-27, "Dec 31, 2027", 20271231 or 46752.</summary>
internal static partial class WrittenDate
{
    private const int LongestText = 60;

    // Excel's numbers for the years 1954 to 2119. No time in years is so large.
    public const int FirstSerial = 20_000, LastSerial = 80_000;

    // The starts of the names in English, German, French, Spanish, Italian, Portuguese and Dutch.
    private static readonly string[] Months =
    [
        "jan ene gen jän", "feb fév fev", "mar mär mrz maa mrt", "apr avr abr", "may mai mag mei", "jun juin giu",
        "jul juil lug", "aug aoû aou ago", "sep set", "oct okt ott out", "nov", "dec dez déc dic",
    ];

    public static string Show(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    public static DateOnly Read(string text, Notation notation) =>
        TryRead(text, notation) ?? Tenor.Parse(text)?.After(notation.NeedToday(text)) ?? throw new InputException(
            $"{Failure.Quote(text)} is not a date such as 2030-12-31, or a tenor such as 6M.");

    /// <summary>Returns null if the text has no date's shape, and throws if it is no date or could be two.</summary>
    public static DateOnly? TryRead(string text, Notation notation)
    {
        if (text.Length > LongestText)
        {
            return null;
        }

        string bare = Trimmings().Replace(Typography.Plain(text).Replace('\u00A0', ' '), "");
        if (Serial().Match(bare) is { Success: true } serial)
        {
            int days = Number(serial, "days");
            return days is >= FirstSerial and <= LastSerial ? new DateOnly(1899, 12, 30).AddDays(days) : null;
        }

        if (Unmistakable().Match(bare) is { Success: true } plain)
        {
            int month = plain.Groups["name"].Success ? MonthNamed(plain.Groups["name"].Value) : Number(plain, "month");
            return month == 0 && plain.Groups["name"].Success
                ? null
                : Make(Year(plain), month, Number(plain, "day")) ?? throw NoSuchDay(text);
        }

        return EitherWay().Match(bare) is { Success: true } match && match.Length == bare.Length
            ? Choose(text, match, notation)
            : null;
    }

    /// <summary>For each date in a cell that can be read only one way, whether its day is first.</summary>
    public static IEnumerable<bool> OrdersShown(string cell) =>
        cell.Length < "1/1/30".Length ? [] : EitherWay().Matches(cell)
            .Where(match => !CouldStartWithYear(match)).Select(Readings)
            .Where(both => (both.DayFirst is null) != (both.MonthFirst is null))
            .Select(both => both.DayFirst is not null);

    private static DateOnly Choose(string text, Match match, Notation notation)
    {
        (DateOnly? dayFirst, DateOnly? monthFirst) = Readings(match);
        if (notation.IsOrderStated)
        {
            return (notation.DayFirst == true ? dayFirst : monthFirst) ?? throw new InputException(
                $"{Failure.Quote(text)} is no date with the {(notation.DayFirst == true ? "day" : "month")} first, " +
                "as --date-order has it.");
        }

        return CouldStartWithYear(match) ? throw new InputException(
                $"{Failure.Quote(text)} could start or end with its year. Write the year in full, or pass " +
                "--date-order dmy or mdy.")
            : dayFirst is null || monthFirst is null || dayFirst == monthFirst
                ? dayFirst ?? monthFirst ?? throw NoSuchDay(text)
            : notation.DayFirst is { } isDayFirst ? (isDayFirst ? dayFirst : monthFirst).Value
            : throw new InputException(
                $"{Failure.Quote(text)} could be {Show(dayFirst.Value)} or {Show(monthFirst.Value)}. " +
                "Pass --date-order dmy for the first, or --date-order mdy for the second.");
    }

    private static bool CouldStartWithYear(Match match) =>
        match.Groups["year"].Length == 2 && match.Groups["mark"].Value == "-" && Number(match, "first") > 12;

    private static (DateOnly? DayFirst, DateOnly? MonthFirst) Readings(Match match) => (
        Make(Year(match), Number(match, "second"), Number(match, "first")),
        Make(Year(match), Number(match, "first"), Number(match, "second")));

    private static InputException NoSuchDay(string text) => new($"{Failure.Quote(text)} is no day of the calendar.");

    private static int Number(Match match, string group) =>
        int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    private static int Year(Match match) =>
        Number(match, "year") is var year && match.Groups["year"].Length > 2 ? year : year + (year < 80 ? 2000 : 1900);

    private static int MonthNamed(string name) => 1 + Array.FindIndex(
        Months, starts => starts.Split(' ').Any(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase)));

    private static DateOnly? Make(int year, int month, int day) =>
        year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;

    // A weekday before the date, or a time of day after it.
    [GeneratedRegex(
        """
        ^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+
        | (?:T|,?\s+) [0-9]{1,2}:[0-9]{2} (?::[0-9]{2}(?:[.,][0-9]+)?)? \s*(?:[ap]m)?
          \s*(?:Z|UTC|GMT|[-+][0-9]{2}:?(?:[0-9]{2})?)?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Trimmings();

    [GeneratedRegex("^(?<days>[0-9]{5})(?:[.,][0-9]+)?$")]
    private static partial Regex Serial();

    [GeneratedRegex(
        """
        ^(?: (?<year>[0-9]{4}) [-/.\u5E74]\s? (?<month>[0-9]{1,2}) [-/.\u6708]\s? (?<day>[0-9]{1,2}) [.\u65E5]?
          | (?<year>(?:19|2[01])[0-9]{2}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
          | (?<year>[0-9]{4}) [-/\s] (?<name>\p{L}{3,10}) [-/\s] (?<day>[0-9]{1,2})
          | (?<day>[0-9]{1,2}) (?:st|nd|rd|th)? [-/.\s]* (?<name>\p{L}{3,10}) [-/.,\s]* (?<year>[0-9]{4}|[0-9]{2})
          | (?<name>\p{L}{3,10}) [-/.\s]* (?<day>[0-9]{1,2}) (?:st|nd|rd|th)? [-/,\s]+ (?<year>[0-9]{4}|[0-9]{2}) )$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unmistakable();

    [GeneratedRegex(
        """
        (?<![\w/.-]) (?<first>[0-9]{1,2}) (?<mark>[-/.]) (?<second>[0-9]{1,2}) \k<mark> (?<year>[0-9]{4}|[0-9]{2})
        (?![0-9/.-])
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex EitherWay();
}
