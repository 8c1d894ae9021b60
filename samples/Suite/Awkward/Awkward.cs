using PayoffDsl.Contracts;

namespace PayoffDsl.Samples;

/// <summary>Payoffs chosen to mislead a pilot or an error bar. Each has a price by formula or by quadrature.</summary>
public static class Awkward
{
    /// <summary>Every payoff, by the name that the docs' tables use.</summary>
    public static IReadOnlyDictionary<string, IPayoff> All { get; } = new OrderedDictionary<string, IPayoff>
    {
        // Jumps: with no gradient and no mean direction, with no gradient in many dimensions, and on every date.
        ["corridor"] = new TerminalOption(TerminalKind.Corridor, Low: 90, High: 107, Volatility: 0.2, Steps: 12),
        ["digital-asian"] = new GeometricAsianPut(Digital: true, Strike: 90, Volatility: 0.2, Fixings: 64),
        ["knock-out"] = new UpAndOutCall(Spot: 100, Strike: 100, Barrier: 125, Volatility: 0.2, Observations: 12),

        // Several exercise regions: two rare ones, five rare ones, and a rare one hidden behind a common one.
        ["far-strangle"] = new TerminalOption(TerminalKind.Strangle, Low: 45, High: 220, Volatility: 0.2, Steps: 12),
        ["far-best-of"] = new IndependentBestOf(Strike: 200, Volatility: 0.2, Assets: 5),
        ["hidden-crash"] = new TerminalOption(
            TerminalKind.CallAndCrashPuts, Low: 43, High: 100, Volatility: 0.2, Steps: 12),

        // A heavy tail, a one-in-ten-million event, and a rare event that lies in no direction.
        ["fourth-power"] = new TerminalOption(TerminalKind.Power, Low: 0, High: 100, Volatility: 0.6, Steps: 12),
        ["rare-asian"] = new GeometricAsianPut(Digital: false, Strike: 54, Volatility: 0.2, Fixings: 64),
        ["far-variance"] = new VarianceCall(
            Notional: 10_000, Strike: 0.13, Rate: 0.02, Volatility: 0.2, Expiry: 1, Periods: 12),

        // No low-dimensional structure.
        ["best-of-100"] = new IndependentBestOf(Strike: 150, Volatility: 0.2, Assets: 100),
    };

    /// <summary>
    /// Payoffs whose price arises in regions so far apart that no one shift reaches them all. Each is a sum of
    /// shares of 100 over ten years with no rates, and its weights add up to 1, so its price is 100.
    /// </summary>
    public static IReadOnlyDictionary<string, IPayoff> Scattered { get; } = new OrderedDictionary<string, IPayoff>
    {
        ["wild-2"] = Shares([0.5, 0.5], [3, 3]),
        ["wild-100"] = Shares([.. Enumerable.Repeat(0.01, 100)], [.. Enumerable.Repeat(3.0, 100)]),
        ["wild-uneven"] = Shares([0.9, 0.09, 0.009, 0.001], [3, 1, 2, 4]),
        ["wild-correlated"] = Shares([.. Enumerable.Repeat(0.1, 10)], [.. Enumerable.Repeat(3.0, 10)], 0.6),
        ["wild-and-tame"] = Shares([0.5, 0.5], [0.2, 3]),
        ["wild-long-short"] = Shares([2, -1.5, 0.5], [3, 3, 2]),
        ["wild-dates"] = new Asian(0, [.. Enumerable.Range(1, 40).Select(quarter => quarter / 4.0)])
            .Under(new BlackScholes(100, 0, 0, 3)),
    };

    /// <summary>A call less a put, both struck at 0, on shares with one correlation between every two.</summary>
    private static IPayoff Shares(double[] weights, double[] volatilities, double correlation = 0)
    {
        int count = weights.Length;
        double[,] correlations = new double[count, count];
        for (int cell = 0; cell < count * count; cell++)
        {
            correlations[cell / count, cell % count] = cell / count == cell % count ? 1 : correlation;
        }

        var market = new BlackScholes(
            [.. Enumerable.Repeat(100.0, count)], 0, new double[count], volatilities, correlations);
        var call = new Contracts.Basket(weights, Strike: 0, Expiry: 10);
        return weights.Min() >= 0
            ? call.Under(market)
            : new Portfolio((1, call), (-1, call with { Type = OptionType.Put })).Under(market);
    }
}
