using PayoffDsl.Markets;

namespace PayoffDsl.Cli;

/// <summary>An asset, as its numbers are gathered from the tables.</summary>
/// <param name="name">Its name.</param>
/// <param name="spot">Its price.</param>
/// <param name="place">Its row of Assets.</param>
internal sealed class AssetDraft(string name, double spot, string place)
{
    public string Name => name;

    public double Spot => spot;

    public double? FlatVolatility { get; init; }

    public double? FlatYield { get; init; }

    public double? FlatQuantoRate { get; init; }

    public double? FxVolatility { get; init; }

    public double? FxCorrelation { get; init; }

    public OrderedDictionary<(DateOnly Expiry, double Strike), double> Quotes { get; } = [];

    public SortedDictionary<DateOnly, double> Yields { get; } = [];

    public SortedDictionary<DateOnly, double> QuantoRates { get; } = [];

    public List<Dividend> Dividends { get; } = [];

    public Dictionary<DateOnly, double> Fixings { get; } = [];

    public static Curve CurveOf(SortedDictionary<DateOnly, double> pillars) =>
        new([.. pillars.Select(pillar => new Pillar(pillar.Key, pillar.Value))]);

    public Asset ToAsset()
    {
        Surface surface = (FlatVolatility, Quotes.Count) switch
        {
            (null, 0) => throw Fault("has no volatility. Give it one here, or quotes in Volatilities"),
            (null, _) => new([.. Quotes.Select(quote => new Quote(quote.Key.Expiry, quote.Key.Strike, quote.Value))]),
            ({ } flat, 0) => Surface.Flat(flat),
            _ => throw Fault("has a Volatility here, and quotes in Volatilities too. Keep one"),
        };
        return new Asset(name, spot, surface)
        {
            Yield = Either(FlatYield, Yields, "Yield") ?? Curve.Flat(0),
            Dividends = Dividends,
            Fixings = Fixings,
            Quanto = (Either(FlatQuantoRate, QuantoRates, "Quanto rate"), FxVolatility, FxCorrelation) switch
            {
                ({ } rates, { } volatility, { } correlation) => new Quanto(rates, volatility, correlation),
                (null, null or 0, null or 0) => null,
                _ => throw Fault("needs all of Quanto rate, FX volatility and FX correlation, or none"),
            },
        };
    }

    private Curve? Either(double? flat, SortedDictionary<DateOnly, double> pillars, string what) =>
        pillars.Count == 0 ? (flat is { } rate ? Curve.Flat(rate) : null)
        : flat is null ? CurveOf(pillars)
        : throw Fault($"has a {what} here, and a curve in {what}s too. Keep one");

    private InputException Fault(string what) => new($"{place}: {Terminal.OneLine(name)} {what}.");
}
