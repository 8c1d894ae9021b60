namespace PayoffDsl.Cli;

/// <summary>Tells a book's trades from the other rows that spreadsheets hold.</summary>
internal sealed class TradeRows(BookFile file, BookHeader header, Product product)
{
    private static readonly string[] TotalLabels =
        ["total", "totals", "subtotal", "grandtotal", "sum", "summe", "gesamt"];

    public IEnumerable<BookRow> Read(Action<string>? warn, CancellationToken cancellation)
    {
        IEnumerable<BookRow> rows = file.Rows(header.Delimiter).SkipWhile(row => row.Line <= header.Row.Line);
        foreach ((int number, BookRow row) in rows.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (row.HasRunawayQuote)
            {
                throw new InputException(
                    $"{file.Locate(row.Line)} opens a quote that does not close, which hides the rows below it.");
            }

            if (row.Cells is ["```"] || row.Cells.SequenceEqual(header.Row.Cells))
            {
                continue;
            }

            if (number == 0 && IsUnits(row))
            {
                RefuseScales(row);
                warn?.Invoke($"{file.Locate(row.Line)} is a row of units, and was left out.");
            }
            else if (IsTotal(row))
            {
                warn?.Invoke($"{file.Locate(row.Line)} is a row of totals, and was left out.");
            }
            else
            {
                yield return row;
            }
        }
    }

    private bool IsNumeric(BookColumn column) =>
        column.Parameter is { } name && product.Parameters[name].All(parameter => parameter.IsNumeric);

    /// <summary>
    /// A row with no ID and no digit, whose number cells hold different words, as no failed trade's do.
    /// </summary>
    private bool IsUnits(BookRow row) =>
        !row.Cells.Any(cell => cell.Any(char.IsDigit) || cell.StartsWith('#'))
        && (header.Id is not { } id || !row[id.Index].Any(char.IsLetter))
        && header.Columns.Where(IsNumeric).Select(column => row[column.Index]).Where(cell => cell.Length > 0)
            .Distinct().Count() > (header.Id is null ? 1 : 0);

    /// <summary>Under a unit of %, a bare 20 would be priced as 2,000%.</summary>
    private void RefuseScales(BookRow row)
    {
        static bool IsScale(string unit) => unit.Contains('%') || Names.Key(unit.Trim('(', ')', '[', ']'))
            is "bp" or "bps" or "pct" or "percent";
        if (header.Columns.FirstOrDefault(column => IsNumeric(column) && IsScale(row[column.Index])) is { } scaled)
        {
            throw new InputException(
                $"{file.Locate(row.Line)}, {scaled} gives the unit {Failure.Quote(row[scaled.Index])}. " +
                "Write it in each cell, as 20% or 25bp, and remove this row.");
        }
    }

    /// <summary>
    /// A label in a column of other text may be a company's name, so there the row must have gaps too.
    /// </summary>
    private bool IsTotal(BookRow row)
    {
        int first = Array.FindIndex(row.Cells, cell => cell.Length > 0);
        return first < header.Columns.Count
            && TotalLabels.Contains(Names.Key(row[first].TrimEnd(':')))
            && header.Columns[first] switch
            {
                { IsId: true } => true,
                { Parameter: not null } column => IsNumeric(column),
                _ => header.Id is { } id
                    ? row[id.Index].Length == 0
                    : header.Parameters.Any(column => row[column.Index].Length == 0),
            };
    }
}
