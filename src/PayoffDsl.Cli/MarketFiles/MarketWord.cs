namespace PayoffDsl.Cli;

/// <summary>The name of a market's table or column, and what else it is called, the likeliest first.</summary>
internal sealed class MarketWord(string name, string others)
{
    private readonly string[] keys = [Names.Letters(name), .. others.Split(' ')];

    public static MarketWord Version { get; } =
        new("Format version", "version format marketformat marketformatversion");

    public static MarketWord Today { get; } =
        new("Today", "valuationdate asof asofdate pricingdate marketdate valuedate date");

    public static MarketWord Underlying { get; } =
        new("Underlying", "asset ticker symbol name underlier stock index instrument");

    public static MarketWord Spot { get; } = new("Spot", "spotprice price level last close lastprice");

    public static MarketWord Volatility { get; } =
        new("Volatility", "vol impliedvolatility impliedvol iv sigma flatvol flatvolatility atmvol");

    public static MarketWord Yield { get; } = new("Yield", "dividendyield divyield q");

    public static MarketWord QuantoRate { get; } = new("Quanto rate", "foreignrate localrate");

    public static MarketWord FxVolatility { get; } = new("FX volatility", "fxvol quantovol quantovolatility");

    public static MarketWord FxCorrelation { get; } = new("FX correlation", "fxcorr quantocorr quantocorrelation");

    public static MarketWord Date { get; } =
        new(
            "Date",
            "exdate exdividenddate exdivdate fixingdate pillar pillardate maturity maturitydate expiry tenor term");

    public static MarketWord Rate { get; } = new("Rate", "zerorate zero zerorates interestrate riskfreerate r");

    public static MarketWord Discount { get; } = new("Discount factor", "df discount");

    public static MarketWord Expiry { get; } =
        new("Expiry", "expirydate expiration expirationdate maturity maturitydate tenor term date expirystrike");

    public static MarketWord Strike { get; } = new("Strike", "strikeprice k strikeexpiry");

    public static MarketWord Cash { get; } = new("Cash", "amount cashamount cashdividend dividend");

    public static MarketWord Proportion { get; } = new("Proportion", "proportional share");

    public static MarketWord Fixing { get; } = new("Fixing", "price close level value spot");

    public static MarketWord Correlation { get; } = new("Correlation", "corr rho correl");

    public static MarketWord Currency { get; } = new("Currency", "ccy curve");

    public static IReadOnlyList<MarketWord> Columns { get; } =
    [
        Underlying, Spot, Volatility, Yield, QuantoRate, FxVolatility, FxCorrelation, Date, Rate, Discount, Expiry,
        Strike, Cash, Proportion, Fixing, Correlation,
    ];

    public string Name => name;

    public bool Matches(string title) => Rank(title) >= 0;

    public int Rank(string title) => Array.IndexOf(keys, Names.Letters(title));
}
