using QLNet;

namespace PayoffDsl.Cli;

/// <summary>The one place that uses QLNet, whose calendars are shared state.</summary>
internal static class BusinessDays
{
    private const int FirstYear = 1902, LastYear = 2198;

    private static readonly Lock Gate = new();

    private static readonly (string Names, Func<Calendar> Create)[] Calendars =
    [
        ("TARGET TARGET2 EUR", () => new TARGET()),
        ("NYSE XNYS", () => new UnitedStates(UnitedStates.Market.NYSE)),
        ("UnitedStates US USD NewYork", () => new UnitedStates(UnitedStates.Market.Settlement)),
        ("London UK GBP UnitedKingdom LSE XLON", () => new UnitedKingdom(UnitedKingdom.Market.Exchange)),
        ("Xetra Frankfurt XETR", () => new Germany(Germany.Market.Xetra)),
        ("Eurex XEUR", () => new Germany(Germany.Market.Eurex)),
        ("Paris XPAR", () => new France(France.Market.Exchange)),
        ("Milan XMIL", () => new Italy(Italy.Market.Exchange)),
        ("Zurich Switzerland CHF", () => new Switzerland()),
        ("Stockholm Sweden SEK", () => new Sweden()),
        ("Tokyo Japan JPY", () => new Japan()),
        ("HongKong HKD", () => new HongKong()),
        ("Singapore SGD", () => new Singapore()),
        ("Sydney Australia AUD", () => new Australia()),
        ("Toronto TSX", () => new Canada(Canada.Market.TSX)),
        ("Weekdays WeekendsOnly Weekends", () => new WeekendsOnly()),
        ("None NullCalendar", () => new NullCalendar()),
    ];

    private static readonly (string Name, BusinessDayConvention Rule)[] Rules =
    [
        ("modifiedfollowing", BusinessDayConvention.ModifiedFollowing),
        ("modifiedpreceding", BusinessDayConvention.ModifiedPreceding),
        ("following", BusinessDayConvention.Following),
        ("preceding", BusinessDayConvention.Preceding),
        ("unadjusted", BusinessDayConvention.Unadjusted),
    ];

    /// <summary>Returns the start and the end of each period, counted forwards.</summary>
    /// <param name="start">The first date.</param>
    /// <param name="end">The last.</param>
    /// <param name="period">Whole months or whole days.</param>
    /// <param name="terms">The words that name the calendars, joined by +, and then any rule for holidays.</param>
    public static DateOnly[] Between(DateOnly start, DateOnly end, Tenor period, string[] terms)
    {
        if (start.Year < FirstYear || end.Year > LastYear)
        {
            throw new InputException(Invariant($"A schedule must lie in the years {FirstYear} to {LastYear}."));
        }

        string words = string.Concat(terms);
        (string? ending, BusinessDayConvention rule) =
            Array.Find(Rules, each => words.EndsWith(each.Name, StringComparison.Ordinal));
        rule = ending is null ? BusinessDayConvention.ModifiedFollowing : rule;
        string[] names = words[..^(ending?.Length ?? 0)].Split('+', StringSplitOptions.RemoveEmptyEntries);
        bool isDaily = period.Days == 1;
        lock (Gate)
        {
            Calendar calendar = names.DefaultIfEmpty(isDaily || ending is not null ? "weekdays" : "none").Select(Named)
                .Aggregate((first, second) => new JointCalendar(first, second));
            Date first = start.ToDateTime(default), last = end.ToDateTime(default);
            Period step = period.Months > 0
                ? new((int)period.Months, TimeUnit.Months)
                : new((int)period.Days, TimeUnit.Days);
            IEnumerable<Date> dates = isDaily
                ? Enumerable.Range(1, last - first).Select(day => first + day).Where(calendar.isBusinessDay)
                    .Prepend(calendar.adjust(first, rule))
                : Enumerable.Range(0, int.MaxValue).Select(count => first + (count * step))
                    .TakeWhile(date => date < last).Append(last).Select(date => calendar.adjust(date, rule));
            return [.. dates.Select(date => new DateOnly(date.Year, date.Month, date.Day)).Distinct()];
        }
    }

    private static Calendar Named(string name) =>
        Array.Find(Calendars, each => each.Names.Split(' ').Contains(name, StringComparer.OrdinalIgnoreCase))
            .Create?.Invoke()
        ?? throw Names.Unknown("calendar", name, [.. Calendars.Select(each => each.Names.Split(' ')[0])]);
}
