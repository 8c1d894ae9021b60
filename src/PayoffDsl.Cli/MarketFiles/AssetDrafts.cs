namespace PayoffDsl.Cli;

/// <summary>The table named Assets, which the rows of the others refer to.</summary>
internal sealed class AssetDrafts
{
    private readonly OrderedDictionary<string, AssetDraft> drafts = [];

    public IEnumerable<AssetDraft> All => drafts.Values;

    public int Count => drafts.Count;

    public int PlaceOf(AssetDraft draft) => drafts.IndexOf(Names.Key(draft.Name));

    public AssetDraft? Find(string name) => drafts.GetValueOrDefault(Names.Key(name));

    public AssetDraft Named(string name) =>
        Find(name) ?? throw Names.Unknown("asset", name, [.. All.Select(draft => draft.Name)], "The table Assets");

    public void Read(MarketTable table)
    {
        MarketWord[] words =
        [
            MarketWord.Volatility, MarketWord.Yield, MarketWord.QuantoRate, MarketWord.FxVolatility,
            MarketWord.FxCorrelation,
        ];
        (Column name, Column spot) = (table.Need(MarketWord.Underlying), table.Need(MarketWord.Spot));
        Column?[] optional = Array.ConvertAll(words, table.Find);
        if (table.Others.Find(column => Names.Letters(column.Name) is "dividend" or "dividends" or "div") is { } paid)
        {
            throw new InputException(
                $"{table.Header.Place}, {paid} could be a yield or cash. Name it Yield, or list the payments in a " +
                "table named Dividends.");
        }

        table.CheckOthers([.. words, new("Dividend yield", "")]);
        foreach (SheetRow row in table.Rows)
        {
            // Beside a surface or a curve, a dash says that there is no flat number.
            double?[] given = Array.ConvertAll(optional, column =>
                column is not null && WrittenNumber.IsDash(row[column.Index]) ? null : table.Optional(row, column));
            string place = table.Header.Sheet.Locate(row.Line);
            var draft = new AssetDraft(table.Read(row, name, (cell, _) => cell), table.Positive(row, spot), place)
            {
                FlatVolatility = given[0],
                FlatYield = given[1],
                FlatQuantoRate = given[2],
                FxVolatility = given[3],
                FxCorrelation = given[4],
            };
            if (!drafts.TryAdd(Names.Key(draft.Name), draft))
            {
                throw table.Fault(row, name, $"{Failure.Quote(draft.Name)} is listed twice. Keep one.");
            }
        }
    }

    /// <summary>
    /// Returns what finds a row's asset: its cell or the last above it, the sheet's name, or the only asset there is.
    /// </summary>
    public Func<SheetRow, AssetDraft> OwnerIn(MarketTable table, string? named)
    {
        Column? column = table.Find(MarketWord.Underlying);
        AssetDraft? last = named is not null ? Find(named) : Count == 1 ? All.First() : null;
        if (column is null && last is null)
        {
            column = named is null ? table.Need(MarketWord.Underlying) : throw new InputException(
                $"{table.Header.Sheet.Name} is named after {Failure.Quote(named)}, which is not among the Assets.");
        }

        return row => last = column is null || (row[column.Index].Length == 0 && last is not null)
            ? last!
            : table.Read(row, column, (cell, _) => Named(cell));
    }
}
