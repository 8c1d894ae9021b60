using PayoffDsl.Samples;

namespace PayoffDsl.Benchmarks;

/// <summary>Whole runs on one thread, with their searches and pilots counted, as the mean over a few seeds.</summary>
internal static class SearchRows
{
    private const int Seeds = 3;
    private const long Million = 1_000_000;

    public static IEnumerable<Row> Annealing()
    {
        const string TenMillion = "10 million crude paths", OneMillion = "1 million crude paths";
        IPayoff swap = Suite.Covariance, daily = Suite.All["asian-252"];
        double error = MonteCarlo.Price(swap, PricingRows.Options(10 * Million)).StandardError;
        var dynamic = new PricingOptions { Method = Method.Dynamic, Tolerance = error, Threads = 1 };
        double[] times = Race.Run(
            (1, () => MonteCarlo.Price(swap, PricingRows.Options(10 * Million))),
            (1, () => Annealer.Optimize(swap, AnnealingOptions.Paper with { Iterations = 10_000 })),
            OverSeeds(seed => Annealer.Optimize(swap, new AnnealingOptions { Seed = seed })),
            OverSeeds(seed => MonteCarlo.Price(swap, dynamic with { Seed = seed })));
        double[] large = Race.Run(
            OverSeeds(seed => Annealer.Optimize(daily, new AnnealingOptions { Seed = seed })),
            (1, () => MonteCarlo.Price(daily, PricingRows.Options(Million))));
        return
        [
            Row.Share("The paper's iteration, covariance, 10,000 steps", times[1], TenMillion, times[0], 1),
            Row.Share("`Annealer.Optimize`, covariance", times[2], OneMillion, times[0] / 10, 1),
            Row.Share("`Annealer.Optimize`, asian-252", large[0], OneMillion, large[1], 1),
            Row.Faster("`Method.Dynamic`, covariance, to the same error", times[3], TenMillion, times[0], 1.8),
        ];
    }

    public static IEnumerable<Row> Auto()
    {
        const string Work = "`Method.Auto`, asian, to an error of 1e-4";
        const double Tolerance = 1e-4;
        const int Samples = 20_000;
        var options = new PricingOptions { Tolerance = Tolerance, Threads = 1 };
        Estimate ours = null;
        Quote single = default, paired = default;
        double[] times = Race.Run(
            OverSeeds(seed => ours = MonteCarlo.Price(Suite.Asian, options with { Seed = seed })),
            (1, () => single = QLNetAsian.Price(Suite.Asian, Samples, controlVariate: true)),
            (1, () => paired = QLNetAsian.Price(Suite.Asian, Samples, controlVariate: true, antithetic: true)));
        Race.Agree("QLNet with its control variate", ours, single);

        // A peer's time grows as the inverse square of its error, and it gets the better of its two settings.
        static double ToTolerance(double time, double error) => time * Math.Pow(error / Tolerance, 2);
        double qlNet = Math.Min(ToTolerance(times[1], single.Error), ToTolerance(times[2], paired.Error));
        double? quantLib = null;
        if (QuantLibAsian.Measured is { } measured)
        {
            Race.Agree("QuantLib with its control variate", ours, measured.Controlled.Quote);
            QuantLibRun[] runs = [measured.Controlled, measured.ControlledPairs];
            quantLib = runs.Min(run => ToTolerance(run.Nanoseconds, run.Deviation));
        }

        return
        [
            Row.Faster(Work, times[0], "QLNet with its control variate", qlNet, Row.AgainstScalar(300)),
            Row.Faster(Work, times[0], "QuantLib with its control variate", quantLib, Row.AgainstScalar(1000)),
        ];
    }

    private static (double, Action) OverSeeds(Action<int> run) =>
        (Seeds, () => Enumerable.Range(1, Seeds).ToList().ForEach(run));
}
