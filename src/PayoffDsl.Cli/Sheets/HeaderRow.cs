namespace PayoffDsl.Cli;

/// <summary>Where a sheet's table starts, and what separates its cells.</summary>
/// <param name="Sheet">The sheet.</param>
/// <param name="Delimiter">The mark between its cells.</param>
/// <param name="Row">The titles.</param>
/// <param name="Score">How well they are known.</param>
internal sealed record HeaderRow(Sheet Sheet, char Delimiter, SheetRow Row, int Score)
{
    private const int LongestTitle = 100;

    private static readonly string[] TotalLabels =
        ["total", "totals", "subtotal", "grandtotal", "sum", "summe", "gesamt"];

    public string Place => Sheet.Locate(Row.Line);

    public IReadOnlyList<Column> Columns { get; } =
    [
        .. Row.Cells.Take(Array.FindLastIndex(Row.Cells, title => title.Length > 0) + 1)
            .Select((title, index) => new Column(index, title)),
    ];

    /// <summary>Most spreadsheets that write decimal commas put something else between the cells.</summary>
    public bool LooksPlain => Delimiter == ',' || Columns.Count == 1;

    public static bool IsTotalLabel(string cell) => TotalLabels.Contains(Names.Key(cell.TrimEnd(':')));

    /// <summary>Returns the early row whose titles score the most, under the delimiter that shows the most.</summary>
    public static HeaderRow? Find(Sheet sheet, Func<string, int> scoreOf)
    {
        (char Delimiter, SheetRow? Row, (int Names, int Cells) Score) best = default;
        InputException? refusal = null;
        Dictionary<string, int> scores = [];
        int ScoreOnce(string cell) => cell.Length is 0 or > LongestTitle || !cell.Any(char.IsLetter) ? 0
            : scores.TryGetValue(cell, out int known) ? known
            : scores[cell] = scoreOf(cell);
        foreach (char delimiter in sheet.Delimiters)
        {
            try
            {
                foreach (SheetRow row in sheet.Rows(delimiter).Take(InputLimits.HeaderRows))
                {
                    (int Names, int Cells) score =
                        (row.Cells.Distinct().Sum(ScoreOnce), row.Cells.Count(cell => cell.Length > 0));
                    if (score.Names > 0 && score.CompareTo(best.Score) > 0)
                    {
                        best = (delimiter, row, score);
                    }
                }
            }
            catch (InputException error)
            {
                // Under the wrong delimiter a row can run on. Under the right one, the next pass meets this again.
                refusal ??= error;
            }
        }

        return best.Row is not null ? new HeaderRow(sheet, best.Delimiter, best.Row, best.Score.Names)
            : refusal is null ? null
            : throw refusal;
    }

    /// <summary>Returns the rows below, without any repeat of the header.</summary>
    public IEnumerable<SheetRow> Below() => Sheet.Rows(Delimiter).SkipWhile(row => row.Line <= Row.Line)
        .Select(row => !row.HasRunawayQuote ? row : throw new InputException(
            $"{Sheet.Locate(row.Line)} opens a quote that does not close, which hides the rows below it."))
        .Where(row => row.Cells is not ["```"] && !row.Cells.SequenceEqual(Row.Cells));

    /// <summary>Whether a row of a wide table is one sentence, such as "Source: the front office".</summary>
    public bool IsNote(SheetRow row) => Columns.Count > 1 && row.Cells.Count(cell => cell.Length > 0) == 1
        && row[0] is var text && (text.StartsWith("# ", StringComparison.Ordinal) || text.StartsWith('*')
            || (text.Count(char.IsWhiteSpace) > 1 && !text.AsSpan().ContainsAny(";|\t") && !text.Contains(',')));

    /// <summary>A cell past the last title means that a separator has cut a cell in two.</summary>
    public void CheckWidth(SheetRow row)
    {
        if (row.Cells.Skip(Columns.Count).Any(cell => cell.Length > 0))
        {
            throw new InputException(
                Invariant($"The row has {row.Cells.Length} cells, and the header has {Columns.Count}. ")
                + "Put quotes around a cell that holds the separator, or give its column a name.");
        }
    }
}
