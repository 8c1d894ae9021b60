namespace PayoffDsl.Cli;

internal static class OutputColumns
{
    /// <summary>Gives each carried column a title that no other column of the output has.</summary>
    public static List<(int Index, string Title)> Of(IEnumerable<BookColumn> columns, IEnumerable<string> taken)
    {
        var titles = new HashSet<string>(taken, StringComparer.OrdinalIgnoreCase);
        return [.. columns.Select(column =>
        {
            string title = column.IsId
                ? "ID"
                : column.Title.Length > 0 ? column.Title : Invariant($"Column {column.Index + 1}");
            while (!titles.Add(title))
            {
                title += " (input)";
            }

            return (column.Index, title);
        })];
    }

    /// <summary>The ID, then the other carried columns.</summary>
    public static IEnumerable<BookColumn> Labels(BookHeader header) =>
        header.Id is null ? header.Carried : [header.Id, .. header.Carried];
}
