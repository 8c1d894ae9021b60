namespace PayoffDsl.Cli;

/// <summary>
/// Dates in one cell: "2026-03-16 to 2028-03-16 every 6M TARGET", or "2026-03-16, 2028-03-16, 6M, TARGET". They are the
/// ends of the periods, so the start is one only "with start".
/// </summary>
internal sealed record Schedule(string Start, string End, Tenor Period, string[] Terms, Notation Notation)
{
    private const string Example = "Write one such as '2026-03-16 to 2028-03-16 every 6M TARGET'.";

    private static readonly string[] Fillers = ["from", "to", "until", "every", "by", "on", "with", "-", "..", "+"];

    private static readonly Dictionary<string, Tenor> Frequencies = new()
    {
        ["daily"] = new(0, 1),
        ["weekly"] = new(0, 7),
        ["monthly"] = new(1, 0),
        ["quarterly"] = new(3, 0),
        ["semiannual"] = new(6, 0),
        ["semiannually"] = new(6, 0),
        ["annual"] = new(12, 0),
        ["annually"] = new(12, 0),
        ["yearly"] = new(12, 0),
    };

    public bool AsksForStart => Terms.Contains("start");

    /// <summary>Returns null if the items are a plain list.</summary>
    public static Schedule? Parse(List<string> items, Notation notation)
    {
        string[] words = [.. items.Where(item => !Fillers.Contains(item, StringComparer.OrdinalIgnoreCase))];
        bool isWorded = words.Length < items.Count;
        Tenor? period = words.Length < 3 ? null
            : Frequencies.TryGetValue(Names.Key(words[2]), out Tenor named) ? named
            : Tenor.Parse(words[2]);
        if (period is not { } step)
        {
            return isWorded
                ? throw new InputException($"A schedule needs a start, an end and a period. {Example}")
                : null;
        }

        bool IsDate(string word) => WrittenDate.TryRead(word, notation) is not null;
        bool isSchedule = isWorded || words[2..].Any(word => !word.Any(char.IsDigit))
            || (words.Length == 3 && IsDate(words[0]) && IsDate(words[1]));
        return isSchedule ? new(words[0], words[1], step, [.. words[3..].Select(Names.Key)], notation) : null;
    }

    public double[] Times()
    {
        if (!Period.IsWhole || Period.Years <= 0 || Period is { Months: > 0, Days: > 0 })
        {
            throw new InputException($"A schedule's period is a whole number of days or of months. {Example}");
        }

        string[] calendar = [.. Terms.Where(term => term != "start")];
        double[] times = Notation.Today is null && calendar is [] ? EvenTimes() : DatedTimes(calendar);
        return Notation.NeedsStart && times[0] > 0 ? throw new InputException(
                "This contract's first period starts today or earlier, so its schedule cannot start later.")
            : AsksForStart || Notation.NeedsStart ? times
            : times[1..];
    }

    private static void CheckPeriods(double count)
    {
        if (count is <= 0 or > InputLimits.ListItems)
        {
            throw count > 0
                ? WrittenList.TooLong((int)Math.Min(count, int.MaxValue))
                : new InputException("The schedule must end after it starts.");
        }
    }

    private double[] EvenTimes()
    {
        const double Rounding = 1e-9;
        (double start, double end) = (WrittenTime.Read(Start, Notation), WrittenTime.Read(End, Notation));
        double periods = Math.Ceiling(((end - start) / Period.Years) - Rounding);
        CheckPeriods(periods);
        return [.. Enumerable.Range(0, (int)periods).Select(period => start + (period * Period.Years)), end];
    }

    private double[] DatedTimes(string[] calendar)
    {
        DateOnly today = Notation.NeedToday($"{Start} to {End}");
        DateOnly Day(string text, DateOnly from) => WrittenDate.TryRead(text, Notation)
            ?? Tenor.Parse(text)?.After(from)
            ?? new Tenor(0, Math.Clamp(WrittenTime.Read(text, Notation), -500, 500) * Tenor.DaysInYear).After(today);

        // A tenor after a date is the schedule's length.
        DateOnly start = Day(Start, today), end = Day(End, Tenor.Parse(Start) is null ? start : today);
        CheckPeriods(WrittenTime.Years(end, start) / Period.Years);
        return [.. BusinessDays.Between(start, end, Period, calendar).Select(date => WrittenTime.Years(date, today))];
    }
}
