namespace PayoffDsl.Cli;

/// <summary>
/// What is known about how a value is written, for those such as 1,234 and 1/2/30 that read two ways.
/// </summary>
internal sealed record Notation
{
    public static Notation CommandLine { get; } = new() { AssumesPoint = true, IsCommandLine = true };

    /// <summary>The decimal mark, or null if nothing shows it.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Whether the user named the mark, so that a number with the other one is a mistake.</summary>
    public bool IsStated { get; init; }

    /// <summary>Whether 1.234 is taken as programs write it when the mark is unknown.</summary>
    public bool AssumesPoint { get; init; }

    /// <summary>
    /// Whether 1.234 stays in doubt although the mark is a comma, as a stray 0,5 in a plain file leaves it.
    /// </summary>
    public bool DoubtsPoint { get; init; }

    /// <summary>Whether commas were seen between thousands, so that those in a list may not separate items.</summary>
    public bool GroupsWithCommas { get; init; }

    public bool IsCommandLine { get; init; }

    /// <summary>The unit of a number that states none.</summary>
    public Unit Unit { get; init; }

    /// <summary>Whether a choice is written as 1 and -1.</summary>
    public bool HasSigns { get; init; }

    /// <summary>Whether a date's day comes before its month, or null if nothing shows it.</summary>
    public bool? DayFirst { get; init; }

    public bool IsOrderStated { get; init; }

    /// <summary>The date that times count from.</summary>
    public DateOnly? Today { get; init; }

    /// <summary>
    /// Whether the contract measures from the first of its dates, so that a schedule keeps its start.
    /// </summary>
    public bool NeedsStart { get; init; }

    /// <summary>How to choose between the reading with a decimal point and that with a decimal comma.</summary>
    public string WayOut => IsCommandLine
        ? "Write it in one of those ways."
        : "Pass --decimal point for the first, or --decimal comma for the second.";

    /// <summary>A workbook's own numbers are exact, however its text is written.</summary>
    public Notation For(CellKind kind) =>
        kind == CellKind.Number ? this with { DecimalMark = '.', IsStated = false } : this;

    /// <summary>The clock is never asked, or a book's price would change with the day on which it is run.</summary>
    public DateOnly NeedToday(string text) => Today ?? throw new InputException(
        $"{Failure.Quote(text)} needs a date to count from. Pass --today, such as --today 2027-01-05, or --market.");
}
