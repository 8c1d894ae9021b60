namespace PayoffDsl.Cli;

internal static class OutputColumns
{
    /// <summary>Gives each carried column a title that no other column of the output has.</summary>
    public static List<(int Index, string Title)> Of(IEnumerable<Column> columns, IEnumerable<string> taken)
    {
        var titles = new HashSet<string>(taken, StringComparer.OrdinalIgnoreCase);
        return [.. columns.Select(column =>
        {
            string title = column.IsId ? "ID" : column.Label;
            while (!titles.Add(title))
            {
                title += " (input)";
            }

            return (column.Index, title);
        })];
    }

    /// <summary>The ID, then the other carried columns.</summary>
    public static IEnumerable<Column> Labels(Book book, bool carriesAll) =>
        book.Header.Columns.Where(column => column.IsId).Take(1).Concat(book.Carried(carriesAll));
}
