using PayoffDsl.Contracts;
using PayoffDsl.Tests.Stopping;

namespace PayoffDsl.Benchmarks;

/// <summary>Early exercise against QuantLib, and how the cost of learning a rule grows.</summary>
internal static class ExerciseRows
{
    private const int Seeds = 40;

    // As a share of the price.
    private const double Wanted = 1e-3;

    public static IEnumerable<Row> Measure()
    {
        (Lattice share, Bermudan put) = ExerciseCases.TwentyPuts.First();
        yield return AgainstQuantLib(share, put);

        // The fewest samples leave little but the learning, on the same number of paths each time.
        PricingOptions few = new() { Method = Method.Crude, Samples = 8, Threads = 1 };
        (double, Action) Learn(IPayoff payoff) => (1, () => MonteCarlo.Price(payoff, few));
        double[] times = Race.Run(
            Learn(put.Under(share.Model())), Learn(ExerciseCases.Put(40, 1, 500).Under(share.Model())));
        yield return Row.Share("Learning a put's rule, 500 dates", times[1], "50 dates", times[0], 12);
        times = Race.Run(Learn(ExerciseCases.BestOf(5, 100)), Learn(ExerciseCases.BestOf(20, 100)));
        yield return Row.Share("Learning a best-of's rule, 20 assets", times[1], "5 assets", times[0]);
    }

    /// <summary>Our samples double until the true error is within both the target and QuantLib's own.</summary>
    private static Row AgainstQuantLib(Lattice share, Bermudan put)
    {
        double truth = share.Bermudan(put.Strike, put.Dates, -1);
        double Error(IEnumerable<double> prices) => Math.Sqrt(prices.Average(price => Math.Pow(price - truth, 2)));
        double[] theirs = NativePeer.Run(
            "longstaff_schwartz",
            ["-lQuantLib"],
            [share.Spot, put.Strike, share.Rate, share.Volatility, put.Dates.Length, 1 << 14, 1 << 17]);
        double error = theirs is null ? Wanted * truth : Error(theirs[1..]);
        Race.Agree("QuantLib's true error", error, 0, 5 * Wanted * truth);

        IPayoff payoff = put.Under(share.Model());
        PricingOptions options = new() { Samples = 1 << 9, Threads = 1 };
        double On(int seed) => MonteCarlo.Price(payoff, options with { Seed = seed }).Price;
        while (Error(Enumerable.Range(1, Seeds).Select(On)) > Math.Min(error, Wanted * truth))
        {
            options = options with { Samples = 2 * options.Samples };
        }

        return Row.Faster(
            "A put with 50 dates, to a true error of 0.1%",
            Race.Run((1, () => MonteCarlo.Price(payoff, options)))[0],
            $"QuantLib's Longstaff-Schwartz, to {100 * error / truth:F2}%",
            theirs?[0],
            100);
    }
}
