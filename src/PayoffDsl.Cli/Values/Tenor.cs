using System.Globalization;
using System.Text.RegularExpressions;

namespace PayoffDsl.Cli;

/// <summary>A length of time, such as 30D, 2W, 6M, 1.5Y, 1Y6M or "3 months".</summary>
internal readonly partial record struct Tenor(double Months, double Days)
{
    public const double DaysInYear = 365;

    private const double LongestYears = 1000;

    /// <summary>Its length when there is no date to count from.</summary>
    public double Years => (Months / 12) + (Days / DaysInYear);

    public bool IsWhole => double.IsInteger(Months) && double.IsInteger(Days);

    public static Tenor? Parse(string text)
    {
        if (Layout().Match(text) is not { Success: true } match)
        {
            return null;
        }

        Tenor sum = default;
        foreach ((Capture count, Capture unit) in match.Groups["count"].Captures.Zip(match.Groups["unit"].Captures))
        {
            double number = double.Parse(count.Value.Replace(',', '.'), CultureInfo.InvariantCulture);
            sum = char.ToUpperInvariant(unit.Value[0]) switch
            {
                'D' => sum with { Days = sum.Days + number },
                'W' => sum with { Days = sum.Days + (7 * number) },
                'M' => sum with { Months = sum.Months + number },
                _ => sum with { Months = sum.Months + (12 * number) },
            };
        }

        return sum.Years < LongestYears ? sum : null;
    }

    /// <summary>Returns null if the unit is not one of time.</summary>
    public static Tenor? Of(double count, Unit unit) => Math.Abs(count) > 12 * LongestYears ? null : unit switch
    {
        Unit.Days => new Tenor(0, count),
        Unit.Weeks => new Tenor(0, 7 * count),
        Unit.Months => new Tenor(count, 0),
        _ => null,
    };

    public DateOnly After(DateOnly start) => IsWhole
        ? start.AddMonths((int)Months).AddDays((int)Days)
        : start.AddDays((int)Math.Round(Years * DaysInYear));

    [GeneratedRegex(
        "^(?:(?<count>[0-9]{1,5}(?:[.,][0-9]{1,6})?)[ -]?"
        + "(?<unit>d(?:ays?)?|w(?:ks?|eeks?)?|m(?:o|os|ths?|onths?)?|y(?:rs?|ears?)?)){1,3}$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Layout();
}
