namespace PayoffDsl.Cli;

/// <summary>`payoff example`: writes the sample market, and its book, to start from.</summary>
internal static class ExampleCommand
{
    private const string Prefix = "example/", Trades = "trades";

    public static ExitCode Run(Request request)
    {
        (string market, string? book) = (request.Get(Options.ExampleMarket)!, request.Get(Options.ExampleBook));
        if (new[] { market, book }.FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException($"'{taken}' already exists. Give a new name.");
        }

        if (SheetFile.IsCsvName(market))
        {
            throw new InputException("A market has several tables. Name an .xlsx workbook, or a folder for CSV files.");
        }

        string[] tables =
        [
            .. typeof(ExampleCommand).Assembly.GetManifestResourceNames()
                .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Select(name => name[Prefix.Length..])
                .Except([Trades]).OrderBy(table => MarketSheets.PartOf(table)?.Part)
                .ThenBy(table => table, StringComparer.Ordinal),
        ];
        if (book is not null)
        {
            Write(book, Trades);
        }

        if (SheetFile.IsWorkbookName(market))
        {
            Write(market, tables);
        }
        else
        {
            Directory.CreateDirectory(market);
            Array.ForEach(tables, table => Write(Path.Combine(market, table + ".csv"), table));
        }

        Terminal.Note(
            $"Wrote {market}. Price a book on it with 'payoff price --book {book ?? "<file>"} --market {market}'.");
        return ExitCode.Success;
    }

    private static void Write(string path, params string[] tables)
    {
        using var output = OutputFile.Create(path);
        bool isWorkbook = SheetFile.IsWorkbookName(path);
        using ICellWriter cells =
            isWorkbook ? new WorkbookCellWriter(output.Stream) : new CsvCellWriter(output, isAscii: true);
        foreach (string table in tables)
        {
            using Stream stream = typeof(ExampleCommand).Assembly.GetManifestResourceStream(Prefix + table)!;
            List<SheetRow> rows = [.. new CsvSheet(table, stream, [], new()).Rows(',')];
            cells.StartSheet(table, rows[0].Cells);
            rows.Skip(1).ToList().ForEach(row =>
                cells.WriteRow(isWorkbook ? [.. row.Cells.Select(WorkbookCellWriter.Typed)] : row.Cells));
        }

        cells.Finish();
        output.Commit();
    }
}
