namespace PayoffDsl.Cli;

/// <summary>
/// Implied volatilities, as a list or as a grid with either the strikes or the expiries along the top.
/// </summary>
internal sealed class SurfaceTable(MarketTable table, Func<SheetRow, AssetDraft> ownerOf, DateOnly today)
{
    // The numbers that a grid may have beside its quotes.
    private static readonly string[] Labels =
        ["forward", "fwd", "spot", "days", "years", "t", "tenor", "date", "expiry"];

    public void Read()
    {
        (Column? expiry, Column? strike) = (table.Find(MarketWord.Expiry), table.Find(MarketWord.Strike));
        if (expiry is not null && strike is not null)
        {
            Column volatility = table.Need(MarketWord.Volatility);
            table.CheckOthers();
            foreach (SheetRow row in table.Rows)
            {
                Add(ownerOf(row), (row, expiry), (row, strike), row, volatility);
            }

            return;
        }

        // With nothing in the corner, the side is the column before the numbers.
        int first = table.Others.Find(column => column.Title.Any(char.IsDigit))?.Index ?? 0;
        Column side = expiry ?? strike ?? (first > 0 ? table.Header.Columns[first - 1] : table.Need(MarketWord.Expiry));
        bool IsPlainNumber(string cell) => WrittenNumber.Parse(cell) is not null;
        bool expiriesDown = strike is null && (expiry is not null || IsPlainNumber(table.Header.Row[first]));
        if (expiry is null && strike is null && table.Rows.All(row => IsPlainNumber(row[side.Index]) == expiriesDown))
        {
            throw table.Fault(table.Header.Row, side, "Write Expiry or Strike here, to say which runs down the side.");
        }

        ReadGrid(side, expiriesDown);
    }

    private void ReadGrid(Column side, bool expiriesDown)
    {
        table.IsGrid = true;
        SheetRow top = table.Header.Row;
        foreach (SheetRow row in table.Rows)
        {
            // Each asset's block may start with its own strikes.
            if (side.Title.Length > 0 && Names.Key(row[side.Index]) == Names.Key(side.Title))
            {
                top = row;
                continue;
            }

            AssetDraft asset = ownerOf(row);
            foreach (int index in Enumerable.Range(0, row.Cells.Length).Skip(side.Index + 1))
            {
                var column = new Column(index, top[index]);
                bool isLabel = !column.Title.Any(char.IsDigit) && !IsAtTheMoney(column.Title)
                    && (Labels.Contains(Names.Letters(column.Name)) || !row[index].Any(char.IsDigit));
                if (row[index].Length > 0 && !WrittenNumber.IsDash(row[index]) && !isLabel)
                {
                    // The % of a strike is not the unit of the cells below it.
                    var cell = column with { Unit = Unit.None };
                    Add(
                        asset,
                        expiriesDown ? (row, side) : (top, cell),
                        expiriesDown ? (top, cell) : (row, side),
                        row,
                        cell);
                }
            }
        }
    }

    private static bool IsAtTheMoney(string strike) => Names.Key(strike) == "atm";

    private void Add(
        AssetDraft asset,
        (SheetRow Row, Column Column) expiry,
        (SheetRow Row, Column Column) strike,
        SheetRow row,
        Column volatility)
    {
        DateOnly date = table.Date(expiry.Row, expiry.Column);
        if (date <= today)
        {
            throw table.Fault(expiry.Row, expiry.Column, $"It has expired by {WrittenDate.Show(today)}. Leave it out.");
        }

        string written = strike.Row[strike.Column.Index];
        double level = IsAtTheMoney(written) ? asset.Spot : table.Positive(strike.Row, strike.Column)
            * (written.Contains('%') || strike.Column.Unit == Unit.Percent ? asset.Spot : 1);
        if (!asset.Quotes.TryAdd((date, level), table.Positive(row, volatility)))
        {
            throw table.Fault(row, volatility, Invariant(
                $"{asset.Name} already has a quote for {WrittenDate.Show(date)} at {level}. Keep one."));
        }
    }
}
