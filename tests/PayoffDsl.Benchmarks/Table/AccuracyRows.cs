using PayoffDsl.Samples;

namespace PayoffDsl.Benchmarks;

/// <summary>Auto's time to an error on the Asian, pilot included, as the mean over seeds.</summary>
internal static class AccuracyRows
{
    private const int Seeds = 64;

    public static IEnumerable<Row> Measure()
    {
        const string Work = "`Method.Auto`, asian, to an error of 1e-4";
        double ours = TimeTo(1e-4);
        yield return AgainstAnExpert(Work, ours, 1e-4, 30);
        yield return AgainstAnExpert("`Method.Auto`, asian, to an error of 1e-5", TimeTo(1e-5), 1e-5, 50);

        const int Samples = 20_000;
        Quote single = default, paired = default;
        double[] times = Race.Run(
            (1, () => single = QLNetAsian.Price(Suite.Asian, Samples, controlVariate: true)),
            (1, () => paired = QLNetAsian.Price(Suite.Asian, Samples, controlVariate: true, antithetic: true)));
        Race.Agree("QLNet with its control variate", QuantLibAsian.TruePrice, single.Price, 5 * single.Error);

        // On pseudo-random draws time grows as the inverse square of the error. A peer gets its better setting.
        static double ToTolerance(double time, double error) => time * Math.Pow(error / 1e-4, 2);
        double qlNet = Math.Min(ToTolerance(times[0], single.Error), ToTolerance(times[1], paired.Error));
        double? quantLib = null;
        if (QuantLibAsian.Measured is { } measured)
        {
            Quote quote = measured.Controlled.Quote;
            Race.Agree("QuantLib with its control variate", QuantLibAsian.TruePrice, quote.Price, 5 * quote.Error);
            QuantLibRun[] runs = [measured.Controlled, measured.ControlledPairs];
            quantLib = runs.Min(run => ToTolerance(run.Nanoseconds, run.Deviation));
        }

        yield return Row.Faster(Work, ours, "QuantLib on pseudo-random draws", quantLib, Row.AgainstScalar(1000));
        yield return Row.Faster(Work, ours, "QLNet on pseudo-random draws", qlNet, Row.AgainstScalar(300));
    }

    private static Row AgainstAnExpert(string work, double ours, double tolerance, double target)
    {
        (double Nanoseconds, double Samples)? expert = QuantLibAsian.Expert(tolerance);
        string peer = "QuantLib with an expert's settings" + (expert is null ? "" : $", {expert?.Samples:N0} samples");
        return Row.Faster(work, ours, peer, expert?.Nanoseconds, target);
    }

    /// <summary>Stops the benchmark unless the root mean square of the true errors is within the tolerance.</summary>
    private static double TimeTo(double tolerance)
    {
        double[] misses = new double[Seeds];
        double Price(int seed) =>
            MonteCarlo.Price(Suite.Asian, new PricingOptions { Tolerance = tolerance, Threads = 1, Seed = seed }).Price;
        (double, Action) On(int seed) => (1, () => misses[seed - 1] = Price(seed) - QuantLibAsian.TruePrice);
        double time = Race.Run([.. Enumerable.Range(1, Seeds).Select(On)]).Average();
        Race.Agree("Our true error", Math.Sqrt(misses.Average(miss => miss * miss)), 0, tolerance);
        return time;
    }
}
