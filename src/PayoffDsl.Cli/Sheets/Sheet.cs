namespace PayoffDsl.Cli;

/// <summary>A CSV file or a sheet of a workbook, which can be read again and again without being in memory.</summary>
/// <param name="name">What messages call it.</param>
/// <param name="title">The name on its tab, or that of its file.</param>
internal abstract class Sheet(string name, string title)
{
    public string Name => name;

    public string Title => title;

    public bool IsHidden { get; init; }

    /// <summary>The marks that may be between its cells.</summary>
    public abstract IReadOnlyList<char> Delimiters { get; }

    /// <summary>Returns the rows that are not blank.</summary>
    public abstract IEnumerable<SheetRow> Rows(char delimiter);

    /// <summary>Whether some of the text was not UTF-8, and was read in a code page that is only a guess.</summary>
    public virtual bool IsGuessed(string text) => false;

    public string Locate(int line) => Invariant($"{Name}, line {line}");
}
