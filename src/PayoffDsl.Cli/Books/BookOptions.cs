namespace PayoffDsl.Cli;

/// <summary>What the user says of a book.</summary>
/// <param name="Reading">How it is written.</param>
/// <param name="Sheet">Its sheet, or null to find it.</param>
/// <param name="Carried">The titles that are no parameters.</param>
/// <param name="Mapped">Titles, each with the parameter or the role that it is.</param>
internal sealed record BookOptions(
    ReadingOptions Reading,
    string? Sheet,
    IReadOnlyList<string> Carried,
    IReadOnlyList<(string Title, string Target)> Mapped)
{
    /// <summary>The folder in which a cell's file is looked for.</summary>
    public string? Folder { get; init; }

    public bool Carries(Column column) => Carried.Any(title => Names.Key(title) == Names.Key(column.Label));

    public string? TargetOf(Column column) =>
        Mapped.LastOrDefault(each => Names.Key(each.Title) == Names.Key(column.Label)).Target;
}
