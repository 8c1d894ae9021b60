namespace PayoffDsl.Cli;

/// <summary>A book's sums. They are fed in row order, so their bits do not depend on the threads.</summary>
internal sealed class BookTotals(Book book) : IBookWriter
{
    // These bound the memory, whatever the labels are.
    private const int MostGroups = 2000, MostGreeks = 50_000, MostFlagged = 200, MostLinesNamed = 10;
    private const string Others = "(others)";

    private static readonly string[] MarketWords = ["spot", "volatility", "rate", "dividend"];

    // Without names, rows that each have a spot of their own are not on one asset.
    private readonly bool isOneAsset =
        !book.Survey.Used.SelectMany(each => each.Columns.Keys).Any(name => Names.LastPart(name) is "Spot" or "Spots");

    public Sum Whole { get; } = new();

    public SortedDictionary<string, Sum> ByUnderlying { get; } = new(StringComparer.OrdinalIgnoreCase);

    public SortedDictionary<string, Sum> ByBook { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>By the underlying, which is empty where a market's name says it, and the Greek's name.</summary>
    public OrderedDictionary<(string Underlying, string Name), Sum> Greeks { get; } = [];

    /// <summary>Present values, by days from today.</summary>
    public SortedDictionary<int, Sum> CashFlows { get; } = [];

    /// <summary>The value of the trades that have no dates, and so no cash flows.</summary>
    public Sum Undated { get; } = new();

    /// <summary>The first rows that have no value, and the first that have warnings.</summary>
    public List<PricedRow> Failed { get; } = [];

    public List<PricedRow> Warned { get; } = [];

    /// <summary>The number of rows with a price, which is all but those that failed.</summary>
    public long Priced { get; private set; }

    public long WarnedCount { get; private set; }

    public HashSet<string> MarketWarnings { get; } = [];

    public MarketData? Market => book.Layout.Products.Job.Market;

    /// <summary>Says what the totals leave out, or null.</summary>
    public string? Omissions => Whole.LeftOut == 0 ? null
        : $"The totals leave out {Figures.Count(Whole.LeftOut, "trade")} with no value: "
            + $"line{(Whole.LeftOut == 1 ? "" : "s")} "
            + string.Join(", ", Failed.Take(MostLinesNamed).Select(each => each.Row.Line))
            + (Whole.LeftOut > MostLinesNamed ? " and others." : ".");

    public void Write(PricedRow priced)
    {
        (double quantity, string underlying, string part) = priced.Position;
        List<Sum> sums = [Whole];
        if (book.Layout[Role.Underlying] is not null || underlying != "")
        {
            sums.Add(Group(ByUnderlying, underlying));
        }

        if (book.Layout[Role.Book] is not null)
        {
            sums.Add(Group(ByBook, part));
        }

        Priced += priced.Result is null ? 0 : 1;
        if (priced is not { Result: { } result, Value: not null })
        {
            sums.ForEach(sum => sum.LeftOut++);
            Failed.AddRange(Failed.Count < MostFlagged ? [priced] : []);
            return;
        }

        sums.ForEach(sum => sum.Add(result.Price, quantity));
        AddGreeks(result, priced.Position);
        foreach ((double time, Measured flow) in result.CashFlows?.Where(each => each.Size.Value != 0) ?? [])
        {
            int day = (int)Math.Round(time * Tenor.DaysInYear);
            (CashFlows.GetValueOrDefault(day) ?? (CashFlows[day] = new())).Add(flow, quantity);
        }

        if (result.CashFlows is null)
        {
            Undated.Add(result.Price, quantity);
        }

        // A market's own warnings come with every trade, and say nothing about this one.
        MarketWarnings.UnionWith(
            Remark.Warnings(result.Remarks.Where(each => each.IsOfMarket && MarketWarnings.Count < MostFlagged)));
        if (result.Remarks.Any(remark => remark.IsWarning && !remark.IsOfMarket) && WarnedCount++ < MostFlagged)
        {
            Warned.Add(priced with { Result = result with { Greeks = null, SecondOrder = [], CashFlows = null } });
        }
    }

    private static Sum Group(SortedDictionary<string, Sum> groups, string name)
    {
        name = name == "" ? "(none)" : groups.Count < MostGroups || groups.ContainsKey(name) ? name : Others;
        return groups.GetValueOrDefault(name) ?? (groups[name] = new());
    }

    private void AddGreeks(TradeResult result, Position position)
    {
        foreach (NamedGreek greek in result.AllGreeks)
        {
            if (OwnerOf(greek.Name, position) is { } owner
                && (greek.First is null || OwnerOf(greek.First, position) is not null))
            {
                SumOf(owner, greek.FullName)?.Add(greek.Size, position.Quantity);
            }
        }

        foreach (string name in result.Remarks.Where(remark => remark.Kind == nameof(NoticeKind.GreekUnavailable))
            .SelectMany(remark => remark.Parameters)
            .Where(name => result.Greeks?.Any(greek => greek.Name == name) != true))
        {
            if (OwnerOf(name, position) is { } owner && SumOf(owner, name) is { } sum)
            {
                sum.LeftOut++;
            }
        }
    }

    private Sum? SumOf(string owner, string name) => Greeks.TryGetValue((owner, name), out Sum? sum) ? sum
        : Greeks.Count < MostGreeks || owner == "" ? Greeks[(owner, name)] = new()
        : null;

    /// <summary>Returns null for a Greek in a trade's own terms, which no other trade shares.</summary>
    private string? OwnerOf(string greek, Position position)
    {
        if (Market?.Has(greek) == true)
        {
            return "";
        }

        bool isOfModel = greek.StartsWith(Product.ModelPrefix, StringComparison.Ordinal)
            || MarketWords.Contains(Names.Letters(greek));

        // A basket's rows may list its assets in any order, so places in its lists do not add up.
        bool isOfBasket = position.Underlying.Contains('+') && greek.Contains('[');
        return isOfModel && !isOfBasket && (position.Underlying != "" || isOneAsset) ? position.Underlying : null;
    }
}
