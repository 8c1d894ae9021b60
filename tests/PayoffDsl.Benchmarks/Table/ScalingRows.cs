using PayoffDsl.Contracts;
using PayoffDsl.Samples;

namespace PayoffDsl.Benchmarks;

/// <summary>The cost of a contract under a model, and how cost grows with size.</summary>
internal static class ScalingRows
{
    public static IEnumerable<Row> Measure()
    {
        yield return UnderModel(dates: 12);
        yield return UnderModel(dates: 252);
        yield return Growth("10 million paths, asian", "1 million", Suite.Asian, 10_000_000, Suite.Asian, 1_000_000);
        yield return Growth("2,520 dates under `BlackScholes`", "252 dates", Asian(2520), 16_384, Asian(252), 16_384);
        yield return Growth(
            "50 correlated assets under `BlackScholes`", "5 assets", WorstOf(50), 1 << 19, WorstOf(5), 1 << 19);
    }

    private static Row UnderModel(int dates)
    {
        IPayoff contract = Asian(dates), direct = Suite.Asian with { Fixings = dates };
        long paths = (1 << 23) / dates;
        double Price(IPayoff payoff) => MonteCarlo.Price(payoff, PricingRows.Options(paths)).Price;
        Race.Agree("The Asian contract", Price(contract), Price(direct), 1e-10);

        double[] times = Race.Run(PricingRows.Price(contract, paths), PricingRows.Price(direct, paths));
        string work = $"An Asian contract under `BlackScholes`, {dates} dates";
        return Row.Share(work, times[0], "The same, written on the draws", times[1], 1.3);
    }

    private static Row Growth(string work, string usual, IPayoff large, long largePaths, IPayoff small, long smallPaths)
    {
        double[] times = Race.Run(PricingRows.Price(large, largePaths), PricingRows.Price(small, smallPaths));
        return Row.Share(work, times[0] * largePaths, usual, times[1] * smallPaths);
    }

    private static IPayoff Asian(int dates) =>
        new Asian(Suite.Asian.Strike, [.. Enumerable.Range(1, dates).Select(i => (double)i / dates)])
            .Under(new BlackScholes(Suite.Asian.Spot, Suite.Asian.Rate, dividend: 0, Suite.Asian.Volatility));

    private static IPayoff WorstOf(int assets)
    {
        double[,] correlation = new double[assets, assets];
        for (int cell = 0; cell < assets * assets; cell++)
        {
            correlation[cell / assets, cell % assets] = cell / assets == cell % assets ? 1 : 0.3;
        }

        return new WorstOf(Strike: 100, Expiry: 1, OptionType.Put).Under(new BlackScholes(
            spots: [.. Enumerable.Repeat(100.0, assets)],
            rate: 0.03,
            dividends: new double[assets],
            volatilities: [.. Enumerable.Repeat(0.25, assets)],
            correlation));
    }
}
