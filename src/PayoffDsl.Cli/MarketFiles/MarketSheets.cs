namespace PayoffDsl.Cli;

/// <summary>The tables that a market file may have.</summary>
internal enum MarketPart
{
    Market,
    Assets,
    Rates,
    Yields,
    QuantoRates,
    Volatilities,
    Dividends,
    Fixings,
    Correlations,
}

/// <summary>The sheets of a workbook, or the CSV files of a folder, by the table that each is named for.</summary>
internal sealed class MarketSheets : IDisposable
{
    private static readonly (MarketPart Part, MarketWord Word)[] Titles =
    [
        (MarketPart.Market, new("Market", "settings info about meta")),
        (MarketPart.Assets, new("Assets", "asset spots spot underlyings")),
        (MarketPart.Rates, new("Rates", "rate curve curves zerorates zerocurve discountcurve yieldcurve")),
        (MarketPart.Yields, new("Yields", "yield dividendyields")),
        (MarketPart.QuantoRates, new("Quanto rates", "foreignrates")),
        (MarketPart.Volatilities, new("Volatilities", "volatility vol vols surface surfaces volsurface smile smiles")),
        (MarketPart.Dividends, new("Dividends", "dividend divs")),
        (MarketPart.Fixings, new("Fixings", "fixing history")),
        (MarketPart.Correlations, new("Correlations", "correlation corr")),
    ];

    private readonly List<SheetFile> files = [];

    public MarketSheets(string path, ReadingOptions options)
    {
        try
        {
            foreach (string file in FilesOf(path))
            {
                files.Add(new SheetFile(file, "market", InputLimits.MarketBytes, options with { Delimiter = null }));
            }

            if (!Directory.Exists(path) && !files[0].IsWorkbook)
            {
                throw new InputException(
                    $"The market '{path}' must be an .xlsx workbook, or a folder of CSV files. " +
                    "'payoff example market.xlsx' writes one to start from.");
            }

            Found = [.. files.SelectMany(file => file.Sheets).SelectMany(Classify)];
        }
        catch (InputException)
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Each sheet, with the asset that its name goes on to give, as in "Volatilities DAX".</summary>
    public IReadOnlyList<(MarketPart Part, Sheet Sheet, string? Asset)> Found { get; }

    public static IEnumerable<string> FilesOf(string path) => !Directory.Exists(path) ? [path]
        : Directory.GetFiles(path).Order(StringComparer.Ordinal)
            .Where(file => SheetFile.IsCsvName(file) && Path.GetFileName(file) is not ['.' or '~', ..]);

    public static (MarketPart Part, string? Asset)? PartOf(string title)
    {
        MarketPart? Exactly(string words) =>
            Titles.Where(each => each.Word.Matches(words)).Select(each => (MarketPart?)each.Part).FirstOrDefault();
        if (Exactly(title) is { } whole)
        {
            return (whole, null);
        }

        foreach (int gap in Enumerable.Range(0, title.Length).Where(at => title[at] is ' ' or '_' or '-').Reverse())
        {
            (string before, string after) = (title[..gap].Trim(' ', '-'), title[(gap + 1)..].Trim(' ', '-'));
            (MarketPart? part, string asset) = Exactly(before) is { } first ? (first, after) : (Exactly(after), before);
            if (part is >= MarketPart.Yields and <= MarketPart.Fixings)
            {
                return (part.Value, asset);
            }
        }

        return null;
    }

    public void Dispose() => files.ForEach(file => file.Dispose());

    private static (MarketPart, Sheet, string?)[] Classify(Sheet sheet)
    {
        if (PartOf(sheet.Title) is var (part, asset))
        {
            return sheet.Rows(sheet.Delimiters[0]).Any() ? [(part, sheet, asset)] : [];
        }

        // The book may be kept beside its market.
        if (Names.Key(sheet.Title) is "trades" or "book" or "positions")
        {
            return [];
        }

        if (Array.Find(Titles, each => Names.IsMisspelling(sheet.Title, each.Word.Name)).Word is { } meant)
        {
            throw new InputException($"{sheet.Name} is no table of a market. Did you mean {meant.Name}? Rename it.");
        }

        if (sheet.Rows(sheet.Delimiters[0]).Any())
        {
            Terminal.Warn($"{sheet.Name} is no table of a market, and was left out. Those are " +
                $"{string.Join(", ", Titles.Select(each => each.Word.Name))}.");
        }

        return [];
    }
}
