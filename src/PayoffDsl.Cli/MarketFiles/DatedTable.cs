using PayoffDsl.Markets;

namespace PayoffDsl.Cli;

/// <summary>A table of numbers by date: a curve, dividends or fixings.</summary>
internal sealed class DatedTable(MarketTable table, DateOnly today)
{
    public void ReadCurve(MarketWord word, Func<SheetRow, SortedDictionary<DateOnly, double>> curveOf)
    {
        Column? date = table.Find(MarketWord.Date), rate = table.Find(word) ?? table.Find(MarketWord.Rate);
        Column number = rate ?? table.Find(MarketWord.Discount) ?? table.Need(word);
        if (word == MarketWord.Rate && table.Find(MarketWord.Currency) is { } currency
            && table.Rows.FirstOrDefault(row => row[currency.Index] != table.Rows[0][currency.Index]) is { } other)
        {
            throw table.Fault(
                other, currency, "Rates are of the one currency that trades pay in. Others go in Quanto rates.");
        }

        table.CheckOthers(MarketWord.Date);
        foreach (SheetRow row in table.Rows)
        {
            // A rate with no date is flat.
            DateOnly day = date is null && rate is not null
                ? DateOnly.MaxValue
                : table.Date(row, date ?? table.Need(MarketWord.Date));
            if (rate is not null || day > today)
            {
                double value = rate is not null
                    ? table.Number(row, rate)
                    : -Math.Log(table.Positive(row, number)) / WrittenTime.Years(day, today);
                Put(curveOf(row), day, value, row, number);
            }
        }
    }

    public void ReadDividends(Func<SheetRow, AssetDraft> ownerOf)
    {
        (Column date, Column? share) = (table.Need(MarketWord.Date), table.Find(MarketWord.Proportion));
        Column? cash = share is null ? table.Need(MarketWord.Cash) : table.Find(MarketWord.Cash);
        table.CheckOthers(MarketWord.Cash, MarketWord.Proportion);
        foreach (SheetRow row in table.Rows)
        {
            (double? amount, double? proportion) = (table.Optional(row, cash), table.Optional(row, share));
            if (amount > 0 && (row[cash!.Index].Contains('%') || cash.Unit == Unit.Percent))
            {
                throw table.Fault(row, cash, "A share of the price goes in a column named Proportion.");
            }

            ownerOf(row).Dividends.Add(amount is null && proportion is null
                ? throw table.Fault(row, cash ?? share!, "The cell is empty.")
                : new Dividend(table.Date(row, date), amount ?? 0, proportion ?? 0));
        }
    }

    /// <summary>They are a list, or have a column for each asset.</summary>
    public void ReadFixings(AssetDrafts assets, string? asset)
    {
        Column date = table.Need(MarketWord.Date);
        List<Column> wide = table.Others.FindAll(column => assets.Find(column.Name) is not null);
        Func<SheetRow, AssetDraft>? ownerOf = wide is [] ? assets.OwnerIn(table, asset) : null;
        List<Column> prices = wide is [] ? [table.Need(MarketWord.Fixing)] : wide;
        foreach (SheetRow row in table.Rows)
        {
            // A gap matters only to a trade that needs the date, and that trade is told.
            AssetDraft? owner = ownerOf?.Invoke(row);
            foreach (Column price in
                prices.Where(column => row[column.Index].Any(char.IsAsciiDigit) && row[column.Index][0] != '#'))
            {
                AssetDraft draft = owner ?? assets.Named(price.Name);
                Put(draft.Fixings, table.Date(row, date), table.Positive(row, price), row, price);
            }
        }
    }

    private void Put(IDictionary<DateOnly, double> series, DateOnly date, double value, SheetRow row, Column column)
    {
        if (!series.TryAdd(date, value) && series[date] != value)
        {
            throw table.Fault(row, column, Invariant($"This date already has {series[date]}. Keep one."));
        }
    }
}
