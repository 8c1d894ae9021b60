namespace PayoffDsl.Cli;

/// <summary>What is known about how numbers are written, for those such as 1,234 that read two ways.</summary>
internal sealed record NumberConvention
{
    public static NumberConvention CommandLine { get; } = new() { AssumesPoint = true, IsCommandLine = true };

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

    /// <summary>How to choose between the reading with a decimal point and that with a decimal comma.</summary>
    public string WayOut => IsCommandLine
        ? "Write it in one of those ways."
        : "Pass --decimal point for the first, or --decimal comma for the second.";
}
