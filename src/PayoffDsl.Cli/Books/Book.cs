namespace PayoffDsl.Cli;

/// <summary>The trades in a CSV file.</summary>
internal sealed class Book
{
    private readonly BookFile file;
    private readonly Product product;
    private readonly TradeRows rows;
    private readonly NumberConvention[] conventions;

    public Book(BookFile file, Product product, BookHeader header, char? decimalMark, CancellationToken cancellation)
    {
        (this.file, this.product, Header) = (file, product, header);
        var everyColumn = new Dictionary<string, Setting>(product.Settings);
        foreach (BookColumn column in header.Parameters)
        {
            everyColumn[column.Parameter!] = new Setting("", NumberConvention.CommandLine);
        }

        if (product.Incomplete(everyColumn, $"Add a column to {file.Name}, or pass") is { } error)
        {
            throw error;
        }

        rows = new TradeRows(file, header, product);
        Survey = new BookSurvey(file, header, product, rows.Read(Terminal.Warn, cancellation));
        conventions = [.. header.Columns.Select(column => Survey.ConventionOf(column, decimalMark))];
    }

    public BookHeader Header { get; }

    public BookSurvey Survey { get; }

    public IEnumerable<BookRow> Trades => rows.Read(null, CancellationToken.None);

    public IPayoff Create(BookRow row)
    {
        if (row.Cells.Skip(Header.Columns.Count).Any(cell => cell.Length > 0))
        {
            throw new InputException(Invariant(
                $"The row has {row.Cells.Length} cells, and the header has {Header.Columns.Count}. ")
                + "Put quotes around a cell that holds the separator, or give its column a name.");
        }

        var settings = new Dictionary<string, Setting>(product.Settings);
        foreach (BookColumn column in Header.Parameters)
        {
            if (column.Index >= row.Cells.Length)
            {
                throw new InputException("The row ends before this column.", column.Parameter);
            }

            if (row[column.Index].Length > 0)
            {
                settings[column.Parameter!] = new Setting(row[column.Index], conventions[column.Index]);
            }
        }

        return product.Create(settings, "Fill in the cell, or pass");
    }

    /// <summary>Says where a row's fault is, and what.</summary>
    public string Describe(BookRow row, Exception error) =>
        error is InputException { Parameter: { } name }
            && Header.Parameters.FirstOrDefault(each => each.Parameter == name) is { } column
            ? $"{Locate(row)}, {column}: {error.Message.Replace(name + ": ", "", StringComparison.Ordinal)}"
            : $"{Locate(row)}: {Failure.Describe(error)}";

    public string Locate(BookRow row) => file.Locate(row.Line);
}
