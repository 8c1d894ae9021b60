namespace PayoffDsl.Cli;

/// <summary>Tells a book's trades from the other rows that spreadsheets hold.</summary>
/// <param name="layout">The columns.</param>
/// <param name="isTerm">Whether a column is a parameter of some product.</param>
internal sealed class TradeRows(BookLayout layout, Func<Column, bool> isTerm)
{
    private const int MostAsidesShown = 5;

    private readonly HeaderRow header = layout.Header;
    private readonly Column? id = layout[Role.ID];
    private readonly Column[] terms = [.. layout.Header.Columns.Where(isTerm)];

    public IEnumerable<SheetRow> Read(Action<string>? warn, CancellationToken cancellation)
    {
        long asides = 0;
        void Skip(SheetRow row, string what)
        {
            if (++asides <= MostAsidesShown)
            {
                warn?.Invoke($"{header.Sheet.Locate(row.Line)} is {what}, and was left out.");
            }
        }

        foreach ((int number, SheetRow row) in header.Below().Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (number == 0 && IsUnits(row))
            {
                RefuseScales(row);
                Skip(row, "a row of units");
            }
            else if (IsTotal(row) || header.IsNote(row))
            {
                Skip(row, IsTotal(row) ? "a row of totals" : "a note");
            }
            else
            {
                yield return row;
            }
        }

        if (asides > MostAsidesShown)
        {
            warn?.Invoke($"{Figures.Count(asides)} rows of totals and notes were left out in all.");
        }
    }

    private bool IsNumeric(Column column) =>
        terms.Contains(column) && layout.WordsOf(column).Any(word => word.Any(char.IsDigit));

    /// <summary>
    /// A row with no ID and no digit, whose number cells hold different words, as no failed trade's do.
    /// </summary>
    private bool IsUnits(SheetRow row) =>
        !row.Cells.Any(cell => cell.Any(char.IsDigit) || cell.StartsWith('#'))
        && (id is null || !row[id.Index].Any(char.IsLetter))
        && header.Columns.Where(IsNumeric).Select(column => row[column.Index]).Where(cell => cell.Length > 0)
            .Distinct().Count() > (id is null ? 1 : 0);

    /// <summary>Under a unit of %, a bare 20 would be priced as 2,000%.</summary>
    private void RefuseScales(SheetRow row)
    {
        static bool IsScale(string unit) => unit.Contains('%') || Names.Key(unit.Trim('(', ')', '[', ']'))
            is "bp" or "bps" or "pct" or "percent";
        if (header.Columns.FirstOrDefault(column => IsNumeric(column) && IsScale(row[column.Index])) is { } scaled)
        {
            throw new InputException(
                $"{header.Sheet.Locate(row.Line)}, {scaled} gives the unit {Failure.Quote(row[scaled.Index])}. " +
                "Put it in the header, as in Volatility (%), and remove this row.");
        }
    }

    /// <summary>
    /// A label in a column of other text may be a company's name, so there the row must have gaps too.
    /// </summary>
    private bool IsTotal(SheetRow row)
    {
        int first = Array.FindIndex(row.Cells, cell => cell.Length > 0);
        return first < header.Columns.Count
            && HeaderRow.IsTotalLabel(row[first])
            && header.Columns[first] switch
            {
                var column when column == id => true,
                var column when terms.Contains(column) => IsNumeric(column),
                _ => id is not null
                    ? row[id.Index].Length == 0
                    : terms.Any(column => row[column.Index].Length == 0),
            };
    }
}
