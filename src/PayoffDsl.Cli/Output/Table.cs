namespace PayoffDsl.Cli;

/// <summary>Rows of text, for a terminal or a page.</summary>
/// <param name="alignment">A letter for each column: l for left and r for right.</param>
/// <param name="header">The titles, or none.</param>
internal sealed class Table(string alignment, params string[] header)
{
    public IReadOnlyList<string> Header => header;

    public List<string[]> Rows { get; } = [];

    public static Table OfGreeks(IEnumerable<KeyValuePair<string, Greek>> greeks)
    {
        var table = new Table("lrr", "Parameter", "Greek", "Standard error");
        foreach ((string name, Greek greek) in greeks)
        {
            (string value, string error) = Figures.Round(greek.Value, greek.StandardError);
            table.Add(name, value, error);
        }

        return table;
    }

    public bool IsRightAligned(int column) => alignment[column] == 'r';

    public void Add(params string[] cells) => Rows.Add(cells);

    public void Print(string indent = "")
    {
        int[] widths = [.. alignment.Select(
            (_, column) => Rows.Append(header).Max(row => row.ElementAtOrDefault(column)?.Length ?? 0))];
        if (header.Length > 0)
        {
            Terminal.Print(indent + Terminal.Bold(Line(header, widths)));
        }

        Rows.ForEach(row => Terminal.Print(indent + Line(row, widths)));
    }

    public string Line(IEnumerable<string> cells, int[] widths) => string.Join(
        "  ",
        cells.Select(Terminal.OneLine)
            .Select((cell, i) => IsRightAligned(i) ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i]))).TrimEnd();
}
