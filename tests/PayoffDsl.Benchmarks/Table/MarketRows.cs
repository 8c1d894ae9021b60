using PayoffDsl.Contracts;
using PayoffDsl.Markets;
using PayoffDsl.Tests.Quoted;

namespace PayoffDsl.Benchmarks;

/// <summary>The fit of a smile, the risk to its quotes, and how the cost of a market grows.</summary>
internal static class MarketRows
{
    private static readonly PricingOptions Auto = new() { Samples = 1 << 14, Threads = 1 };

    public static IEnumerable<Row> Measure()
    {
        Market dax = Surfaces.Dax();
        yield return Fit(dax);

        IPayoff note = new Autocallable(Dates(3, 12), 0.02, 0.65, InitialLevels: [dax.Assets[0].Spot]).Under(dax);
        double[] times = Race.Run((1, () => MonteCarlo.Price(note, Auto)), (1, () => MonteCarlo.Greeks(note, Auto)));
        yield return Row.Share(
            "Price and all Greeks, autocall on the DAX's 104 quotes", times[1], "The price", times[0], 4);
        yield return PricingRows.Beside(
            "autocall on the DAX", note, "A loop on its own method", PlainLoops.OwnMethod, 6);

        (Market one, Market ten) = (Wide(1), Wide(10));
        PricingOptions few = PricingRows.Options(32);
        (double, Action) Greeks(Market market, int dates) => Daily(market, dates) is var payoff
            ? (1, () => MonteCarlo.Greeks(payoff, few))
            : default;
        times = Race.Run(Greeks(one, 126), Greeks(one, 1260), Greeks(ten, 1260));
        yield return Row.Share("Greeks of 32 paths, 1,260 dates on 200 quotes", times[1], "126 dates", times[0]);
        yield return Row.Share("The same on 10 assets", times[2], "1 asset", times[1]);
    }

    private static Row Fit(Market dax)
    {
        Asset index = dax.Assets[0];
        double RateTo(DateOnly date) => dax.Rates.Pillars.Single(pillar => pillar.Date == date).ZeroRate;
        double[] given =
        [
            index.Spot,
            .. index.Volatility.Quotes.SelectMany(quote => (double[])
                [quote.Expiry.DayNumber - dax.Today.DayNumber, RateTo(quote.Expiry), quote.Strike, quote.Volatility]),
        ];
        double ours = Race.Run((1, () => (dax with { }).Fit()))[0];
        double[] theirs = NativePeer.Run("andreasen_huge", ["-lQuantLib"], given);
        double miss = index.Volatility.Quotes
            .Zip(dax.Fit().Volatilities[index.Name], (quote, fitted) => Math.Abs(fitted - quote.Volatility)).Average();
        Race.Agree("Our mean miss, beyond QuantLib's", Math.Max(0, miss - (theirs?[1] ?? miss)), 0, 0);
        return Row.Faster("Fitting the DAX's 104 quotes", ours, "QuantLib's Andreasen-Huge", theirs?[0], 20);
    }

    private static double[] Dates(double years, int count) =>
        [.. Enumerable.Range(1, count).Select(i => years * i / count)];

    private static IPayoff Daily(Market market, int dates) =>
        new Pagoda(Dates(5, dates), Roof: 100).Under(market);

    private static Market Wide(int assets)
    {
        int[] days = [91, 182, 273, 365, 547, 730, 912, 1095, 1460, 1825];
        Surface surface = Surfaces.Grid(days, [.. Enumerable.Range(0, 20).Select(i => 55 + (4.5 * i))]);
        double[,] correlation = new double[assets, assets];
        for (int cell = 0; cell < assets * assets; cell++)
        {
            correlation[cell / assets, cell % assets] = cell / assets == cell % assets ? 1 : 0.5;
        }

        Asset[] all = [.. Enumerable.Range(0, assets).Select(i => new Asset($"A{i}", 100, surface))];
        return new(Surfaces.Today, Curve.Flat(0), all, correlation);
    }
}
