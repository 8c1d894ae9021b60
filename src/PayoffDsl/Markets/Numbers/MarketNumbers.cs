using PayoffDsl.Markets.Smiles;
using PayoffDsl.Models;
using static PayoffDsl.Markets.Numbers.NumberList;

namespace PayoffDsl.Markets.Numbers;

/// <summary>Checks a market, and lays all its numbers out in one list, which the compiled code reads.</summary>
internal sealed class MarketNumbers
{
    // Beyond these, a rate or a volatility is more likely a percentage than meant.
    private const double MostRate = 0.6, MostVolatility = 4;

    // A small move in a share of a price, or in a correlation.
    private const double Small = 0.01;

    private readonly NumberList list;
    private readonly List<Notice> notices = [];
    private readonly List<int> firstQuotes = [];
    private readonly SortedSet<double> changes = [];

    public MarketNumbers(DateOnly today, Curve rates, IReadOnlyList<Asset> assets, double[,]? correlation)
    {
        (Today, Assets, list) = (today, assets, new NumberList(today));
        CheckNames(assets);
        list.Add("Theta", 0, step: double.NaN);
        (int First, int End) discounting = AddCurve(rates, "Rates");
        Places[] places = [.. assets.Select(asset => AddAsset(asset, discounting))];
        Correlations = list.Count;
        AddCorrelations(correlation);
        Carry = new([.. list.Values], [.. list.Days], places, discounting.First, discounting.End);
        changes.UnionWith(ExDates);
        CheckForwards();
        notices.InsertRange(0, list.Suspicions());

        // The assets lead, and theta comes last.
        int firstOfAssets = list.Greeks.FindIndex(greek => greek.Number == places[0].Spot);
        Greeks = [.. list.Greeks[firstOfAssets..], .. list.Greeks[1..firstOfAssets], list.Greeks[Carry.Elapsed]];
    }

    public DateOnly Today { get; }

    public IReadOnlyList<Asset> Assets { get; }

    public Carry Carry { get; }

    /// <summary>Where the correlations start. They are those below the diagonal, row by row.</summary>
    public int Correlations { get; }

    public IReadOnlyList<(KernelParameter Parameter, int Number)> Greeks { get; }

    public IReadOnlyList<Notice> Notices => notices;

    /// <summary>The times at which a forward rate changes or a dividend falls.</summary>
    public SortedSet<double> Changes => changes;

    /// <summary>The times of the dividends to come.</summary>
    public SortedSet<double> ExDates { get; } = [];

    /// <summary>Returns the place of an asset's first quote.</summary>
    public int FirstQuote(int asset) => firstQuotes[asset];

    public int DayOf(DateOnly date) => date.DayNumber - Today.DayNumber;

    private static void CheckNames(IReadOnlyList<Asset> assets)
    {
        Require.Between(assets.Count, 1, Cholesky.MostAssets, "The number of Assets");
        HashSet<string> names = [];
        foreach ((int i, Asset asset) in assets.Index())
        {
            if (string.IsNullOrWhiteSpace(asset.Name) || !names.Add(GreekNames.Key(asset.Name)))
            {
                throw new ArgumentException(
                    $"Assets[{i}] is named '{asset.Name}'. Give each asset a name of its own, for its Greeks.");
            }
        }
    }

    private Places AddAsset(Asset asset, (int First, int End) rates)
    {
        string name = asset.Name;
        int spot = list.Add($"{name}.Spot", Require.Positive(asset.Spot, $"{name}.Spot"));
        firstQuotes.Add(list.Count);
        AddQuotes(asset.Volatility?.Quotes ?? [], $"{name}.Volatility");
        int flat = asset.Volatility!.Quotes.Count == 1 ? firstQuotes[^1] : -1;
        (int yield, int yieldEnd) = AddCurve(asset.Yield, $"{name}.Yield");
        int dividends = AddDividends(asset), dividendsEnd = list.Count, exchange = -1;
        if (asset.Quanto is { } quanto)
        {
            rates = AddCurve(quanto.Rates, $"{name}.Quanto.Rates");
            (string volatility, string correlation) = ($"{name}.Quanto.FxVolatility", $"{name}.Quanto.Correlation");
            exchange = list.Add(volatility, Require.NotNegative(quanto.FxVolatility, volatility), most: MostVolatility);
            list.Add(correlation, Require.Between(quanto.Correlation, -1, 1, correlation), step: Small);
        }

        return new(spot, flat, yield, yieldEnd, rates.First, rates.End, dividends, dividendsEnd, exchange);
    }

    private void AddQuotes(IReadOnlyList<Quote> quotes, string surface)
    {
        if (quotes.Count == 0)
        {
            throw new ArgumentException($"{surface} has no quotes. Give at least one, or Surface.Flat.");
        }

        Dictionary<(DateOnly, double), int> seen = [];
        foreach ((int i, (DateOnly expiry, double strike, double volatility)) in quotes.Index())
        {
            string? fault = expiry <= Today ? $"has expired, since today is {Show(Today)}. Leave it out"
                : !(strike > 0 && double.IsFinite(strike)) ? "must have a strike that is finite and positive"
                : !(double.IsFinite(volatility) && (volatility > 0 || (volatility == 0 && quotes.Count == 1)))
                    ? $"is {Require.Show(volatility)}, but must be finite and positive"
                : !seen.TryAdd((expiry, strike), i) ? $"repeats {surface}[{seen[(expiry, strike)]}]. Keep one of them"
                : null;
            if (fault is not null)
            {
                string which =
                    expiry == DateOnly.MaxValue ? "" : $", the quote for {Show(expiry)} at {Require.Show(strike)},";
                throw new ArgumentException($"{surface}[{i}]{which} {fault}.");
            }

            list.Add($"{surface}[{i}]", volatility, expiry, MostVolatility);
        }
    }

    /// <summary>Returns the range of the pillars after today. The others are listed, and have no effect.</summary>
    private (int First, int End) AddCurve(Curve? curve, string name)
    {
        IReadOnlyList<Pillar> pillars = curve?.Pillars ?? [];
        foreach ((int i, (DateOnly date, double rate)) in pillars.Index())
        {
            if (i > 0 && date <= pillars[i - 1].Date)
            {
                throw new ArgumentException(
                    $"{name}[{i}] is on {Show(date)}, but {name}[{i - 1}] is on {Show(pillars[i - 1].Date)}. Put the " +
                    "pillars in the order of their dates, with one for each.");
            }

            list.Add($"{name}[{i}]", Require.Finite(rate, $"{name}[{i}]"), date, MostRate);
        }

        Pillar[] live = [.. pillars.Where(pillar => pillar.Date > Today)];
        if (live is [])
        {
            throw new ArgumentException($"{name} has no pillar after today, {Show(Today)}. Give one, or Curve.Flat.");
        }

        if (pillars[0].Date < Today)
        {
            string finding = $"{name} starts on {Show(pillars[0].Date)}, before today. Its past pillars are left out.";
            notices.Add(new(NoticeKind.MarketAmended, finding) { IsWarning = false });
        }

        changes.UnionWith(live[..^1].Select(pillar => Clock.Years(DayOf(pillar.Date))));
        return (list.Count - live.Length, list.Count);
    }

    /// <summary>Returns the place of the first that is still to come.</summary>
    private int AddDividends(Asset asset)
    {
        int first = list.Count;
        foreach ((int i, (DateOnly date, double cash, double share)) in
            asset.Dividends.Index().OrderBy(each => each.Item.ExDate))
        {
            string name = $"{asset.Name}.Dividends[{i}]", which = $", on {Show(date)},";
            list.Add($"{name}.Cash", Require.NotNegative(cash, $"{name}.Cash{which}"), date, step: Small * asset.Spot);
            Require.That(
                share is >= 0 and < 1, share, $"{name}.Proportion{which}", "from 0 to below 1, such as 0.02 for 2%");
            list.Add($"{name}.Proportion", share, date, step: Small);
            first = date > Today ? first : list.Count;
            ExDates.UnionWith(date > Today && cash + share > 0 ? [Clock.Years(DayOf(date))] : []);
        }

        return first;
    }

    private void AddCorrelations(double[,]? given)
    {
        if (given is null && Assets.Count > 1)
        {
            throw new ArgumentException(
                $"Correlation is missing. {Assets.Count} assets need a matrix with a row and a column for each.");
        }

        double[,] matrix = CorrelationRepair.Of(given ?? new double[,] { { 1 } }, Assets.Count, notices);
        bool[] dependent = Assets.Count > 1 ? CorrelationMatrix.DependentAssets(matrix) : [];
        for (int row = 0; row < Assets.Count; row++)
        {
            for (int column = 0; column < row; column++)
            {
                string? unavailable = dependent[row] || dependent[column] ? CorrelationMatrix.Singular : null;
                int number = list.Add($"Correlation[{column},{row}]", matrix[column, row], step: Small);
                list.Greeks[^1] = (list.Greeks[^1].Parameter with { Unavailable = unavailable }, number);
                list.Greeks.Add((list.Greeks[^1].Parameter with { Name = $"Correlation[{row},{column}]" }, number));
            }
        }
    }

    private void CheckForwards()
    {
        foreach ((int i, Asset asset) in Assets.Index())
        {
            (double left, int next) = (asset.Spot, Carry.Assets[i].Dividends);
            while (next < Carry.Assets[i].DividendsEnd)
            {
                int day = Carry.Days[next];
                (left, next) = Carry.PayDividends(i, left, next, Clock.Years(day));
                if (!(left > 0))
                {
                    throw new ArgumentException(
                        $"{asset.Name}'s dividends up to {Show(Today.AddDays(day))} are worth as much as its spot of " +
                        $"{Require.Show(asset.Spot)}, or more. Check their units, or give some as a Proportion.");
                }
            }
        }
    }
}
