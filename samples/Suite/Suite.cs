namespace PayoffDsl.Samples;

/// <summary>The payoffs on which the tests, the benchmarks and the docs measure the engine.</summary>
public static class Suite
{
    /// <summary>The paper's Asian call, with 12 monthly fixings.</summary>
    public static AsianCall Asian { get; } =
        new(Spot: 100, Strike: 100, Rate: 0.0283, Volatility: 0.1036, Expiry: 1, Fixings: 12);

    /// <summary>The paper's option on a covariance swap.</summary>
    public static CovarianceSwap Covariance { get; } =
        new(Notional: 100, Rate: 0.0283, Volatilities: [0.1736, 0.1012], Yields: [0, 0.0203], Expiry: 1, Periods: 12);

    /// <summary>A call on the mean of five assets.</summary>
    public static Basket Basket { get; } = new(
        BasketKind.Call, Spot: 100, Strike: 100, Rate: 0.03, Volatilities: [0.2, 0.25, 0.3, 0.35, 0.4], Rho: 0.3,
        Expiry: 1);

    /// <summary>Twelve monthly returns, each held within 5%.</summary>
    public static Cliquet Cliquet { get; } =
        new(Notional: 100, LocalFloor: -0.05, LocalCap: 0.05, Rate: 0.03, Volatility: 0.25, Expiry: 1, Periods: 12);

    /// <summary>Four assets over two years.</summary>
    public static Himalaya Himalaya { get; } =
        new(Notional: 100, Rate: 0.03, Volatilities: [0.2, 0.25, 0.3, 0.35], Rho: 0.3, Period: 0.5);

    /// <summary>Every payoff, by the name that the docs' tables use.</summary>
    public static IReadOnlyDictionary<string, IPayoff> All { get; } = new OrderedDictionary<string, IPayoff>
    {
        ["asian"] = Asian,
        ["asian-252"] = Asian with { Fixings = 252 },
        ["asian-far"] = Asian with { Strike = 125 },
        ["covariance"] = Covariance,
        ["basket"] = Basket,
        ["straddle"] = Basket with { Kind = BasketKind.Straddle },
        ["worst-of"] = Basket with { Kind = BasketKind.WorstOfPut },
        ["cliquet"] = Cliquet,
        ["himalaya"] = Himalaya,
        ["variance-call"] = new VarianceCall(
            Notional: 10_000, Strike: 0.04, Rate: 0.03, Volatility: 0.2, Expiry: 1, Periods: 12),
        ["digital"] = new DigitalCall(Spot: 100, Strike: 100, Rate: 0.03, Volatility: 0.2, Expiry: 1),
    };
}
