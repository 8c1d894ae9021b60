namespace PayoffDsl.Cli;

/// <summary>What the user says of how the files are written. Whatever is null is found from each file.</summary>
internal sealed record ReadingOptions
{
    public string? Encoding { get; init; }

    public char? Delimiter { get; init; }

    public char? DecimalMark { get; init; }

    public bool? DayFirst { get; init; }

    public DateOnly? Today { get; init; }
}
