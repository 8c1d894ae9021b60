namespace PayoffDsl.Cli;

/// <summary>Reads a market from a workbook or a folder of CSV files. docs/books.md describes the tables.</summary>
internal sealed class MarketFile
{
    private readonly AssetDrafts assets = new();
    private readonly SortedDictionary<DateOnly, double> rates = [];
    private readonly CorrelationTable correlations;
    private readonly DateOnly today;

    private MarketFile(DateOnly today) => (this.today, correlations) = (today, new(assets));

    public static MarketData Read(string path, ReadingOptions options)
    {
        using var sheets = new MarketSheets(path, options);
        var heading =
            MarketHeading.Read(sheets.Found.FirstOrDefault(each => each.Part == MarketPart.Market).Sheet, path);
        var tables = sheets.Found.Where(each => each.Part != MarketPart.Market).OrderBy(each => each.Part)
            .Select(each => (each.Part, each.Sheet, each.Asset, Table: TableOf(each.Part, each.Sheet))).ToList();
        var own = new NotationEvidence();
        own.ObserveDates(heading?.Text ?? "");
        var whole = NotationEvidence.Of([own, .. tables.SelectMany(each => each.Table?.Evidence ?? [])]);
        options = whole.Unless(options);
        var file = new MarketFile(TodayOf(path, heading, own.Settle(whole, true, options)));
        foreach (MarketPart needed in (MarketPart[])[MarketPart.Assets, MarketPart.Rates])
        {
            if (!tables.Exists(each => each.Part == needed && each.Table!.Rows.Count > 0))
            {
                throw new InputException(
                    $"The market '{path}' has no table of {needed}. " +
                    "'payoff example market.xlsx' writes one to copy from.");
            }
        }

        foreach ((MarketPart part, Sheet sheet, string? asset, MarketTable? table) in tables)
        {
            table?.Settle(whole, options with { Today = file.today });
            if (table is null)
            {
                file.correlations.ReadMatrix(sheet, options);
            }
            else
            {
                file.Read(part, table, asset);
            }
        }

        return new MarketData(
            file.today,
            AssetDraft.CurveOf(file.rates),
            [.. file.assets.All.Select(draft => draft.ToAsset())],
            file.correlations.Pairs);
    }

    /// <summary>Returns null for a matrix, which has no header.</summary>
    private static MarketTable? TableOf(MarketPart part, Sheet sheet)
    {
        int Score(string cell) => MarketWord.Columns.Any(word => word.Matches(new Column(0, cell).Name)) ? 1 : 0;
        HeaderRow? header = HeaderRow.Find(sheet, Score);
        if (part == MarketPart.Volatilities && header is not { Columns.Count: > 1 })
        {
            // A bare grid starts with its first full row.
            char delimiter =
                sheet.Delimiters.FirstOrDefault(mark => sheet.Rows(mark).Take(5).Any(row => row.Cells.Length > 2), ',');
            SheetRow? top = sheet.Rows(delimiter).FirstOrDefault(row => row.Cells.Count(cell => cell.Length > 0) > 1);
            header = top is null ? null : new HeaderRow(sheet, delimiter, top, 0);
        }

        return part == MarketPart.Correlations && (header is null || !CorrelationTable.IsList(header)) ? null
            : new MarketTable(header ?? throw new InputException(
                $"{sheet.Name} has no header. 'payoff example market.xlsx' writes a market to copy from."));
    }

    private static DateOnly TodayOf(string path, (string Text, string Place)? cell, Notation notation)
    {
        if (cell is not var (text, place))
        {
            return notation.Today ?? throw new InputException(
                $"The market '{path}' has no date. Give Today in a table named Market, or pass --today.");
        }

        try
        {
            DateOnly date = WrittenDate.TryRead(text, notation)
                ?? throw new InputException($"{Failure.Quote(text)} is not a date such as 2027-01-05.");
            return date == (notation.Today ?? date) ? date : throw new InputException(
                $"The market is of {WrittenDate.Show(date)}, but --today differs. Leave out --today.");
        }
        catch (InputException error)
        {
            throw new InputException($"{place}: {error.Message}");
        }
    }

    private void Read(MarketPart part, MarketTable table, string? asset)
    {
        Func<SheetRow, AssetDraft> Owners() => assets.OwnerIn(table, asset);
        var dated = new DatedTable(table, today);
        switch (part)
        {
            case MarketPart.Assets:
                assets.Read(table);
                break;
            case MarketPart.Rates:
                dated.ReadCurve(MarketWord.Rate, _ => rates);
                break;
            case MarketPart.Yields or MarketPart.QuantoRates:
                Func<SheetRow, AssetDraft> ownerOf = Owners();
                bool isYield = part == MarketPart.Yields;
                MarketWord word = isYield ? MarketWord.Yield : MarketWord.QuantoRate;
                dated.ReadCurve(word, row => isYield ? ownerOf(row).Yields : ownerOf(row).QuantoRates);
                break;
            case MarketPart.Volatilities:
                new SurfaceTable(table, Owners(), today).Read();
                break;
            case MarketPart.Dividends:
                dated.ReadDividends(Owners());
                break;
            case MarketPart.Fixings:
                dated.ReadFixings(assets, asset);
                break;
            default:
                correlations.ReadList(table);
                break;
        }
    }
}
