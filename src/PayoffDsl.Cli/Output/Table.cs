namespace PayoffDsl.Cli;

/// <summary>Rows of text, for a terminal or a page.</summary>
/// <param name="alignment">A letter for each column: l for left and r for right.</param>
/// <param name="header">The titles, or none.</param>
internal sealed class Table(string alignment, params string[] header)
{
    public IReadOnlyList<string> Header => header;

    public List<string[]> Rows { get; } = [];

    public static Table OfGreeks(IEnumerable<NamedGreek> greeks)
    {
        var table = new Table("lrr", "Parameter", "Greek", "Standard error");
        foreach (NamedGreek greek in greeks)
        {
            (string value, string error) = Figures.Round(greek.Size.Value, greek.Size.StandardError);
            table.Add(greek.FullName, value, error);
        }

        return table;
    }

    public bool IsRightAligned(int column) => alignment[column] == 'r';

    public void Add(params string[] cells) => Rows.Add(cells);

    public void Print(string indent = "")
    {
        foreach ((int place, string line) in Lines().Index())
        {
            Terminal.Print(indent + (place == 0 && header.Length > 0 ? Terminal.Bold(line) : line));
        }
    }

    public IEnumerable<string> Lines()
    {
        int[] widths = [.. alignment.Select(
            (_, column) => Rows.Append(header).Max(row => row.ElementAtOrDefault(column)?.Length ?? 0))];
        return (header.Length > 0 ? Rows.Prepend(header) : Rows).Select(row => Line(row, widths));
    }

    /// <summary>Returns it without the columns that are empty on every row.</summary>
    public Table Trimmed()
    {
        int[] kept = [.. Enumerable.Range(0, header.Length).Where(column => Rows.Exists(row => row[column] != ""))];
        var table = new Table(
            string.Concat(kept.Select(column => alignment[column])), [.. kept.Select(column => header[column])]);
        table.Rows.AddRange(Rows.Select(row => Array.ConvertAll(kept, column => row[column])));
        return table;
    }

    public string Line(IEnumerable<string> cells, int[] widths) => string.Join(
        "  ",
        cells.Select(Terminal.OneLine)
            .Select((cell, i) => IsRightAligned(i) ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i]))).TrimEnd();
}
