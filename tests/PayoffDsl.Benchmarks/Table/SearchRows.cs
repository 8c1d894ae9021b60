using PayoffDsl.Samples;

namespace PayoffDsl.Benchmarks;

/// <summary>Whole runs on one thread, with their searches and pilots counted. Each is the mean over several seeds.</summary>
internal static class SearchRows
{
    private const int Seeds = 3;
    private const long Million = 1_000_000;

    public static IEnumerable<Row> Annealing()
    {
        IPayoff swap = Suite.Covariance, daily = Suite.All["asian-252"];
        double error = MonteCarlo.Price(swap, PricingRows.Options(10 * Million)).StandardError;
        double[] times = Race.Run(
            (1, () => MonteCarlo.Price(swap, PricingRows.Options(10 * Million))),
            (1, () => Annealer.Optimize(swap, AnnealingOptions.Paper with { Iterations = 10_000 })),
            OverSeeds(seed => Annealer.Optimize(swap, new AnnealingOptions { Seed = seed })),
            OverSeeds(seed => MonteCarlo.Price(swap, new PricingOptions { Method = Method.Dynamic, Tolerance = error, Seed = seed, Threads = 1 })));
        double[] large = Race.Run(
            OverSeeds(seed => Annealer.Optimize(daily, new AnnealingOptions { Seed = seed })), (1, () => MonteCarlo.Price(daily, PricingRows.Options(Million))));
        return
        [
            Row.Share("The paper's iteration, covariance, 10,000 steps", times[1], "10 million crude paths", times[0], 1),
            Row.Share("`Annealer.Optimize`, covariance", times[2], "1 million crude paths", times[0] / 10, 1),
            Row.Share("`Annealer.Optimize`, asian-252", large[0], "1 million crude paths", large[1], 1),
            Row.Faster("`Method.Dynamic`, covariance, to the same error", times[3], "10 million crude paths", times[0], 1.8),
        ];
    }

    public static IEnumerable<Row> Auto()
    {
        const string Work = "`Method.Auto`, asian, to an error of 1e-4";
        const double Tolerance = 1e-4;
        const int Samples = 20_000;
        Estimate ours = null;
        Quote single = default, paired = default;
        double[] times = Race.Run(
            OverSeeds(seed => ours = MonteCarlo.Price(Suite.Asian, new PricingOptions { Tolerance = Tolerance, Seed = seed, Threads = 1 })),
            (1, () => single = QLNetAsian.Price(Suite.Asian, Samples, controlVariate: true)),
            (1, () => paired = QLNetAsian.Price(Suite.Asian, Samples, controlVariate: true, antithetic: true)));
        Race.Agree("QLNet with its control variate", ours, single);

        // A peer's time grows as the inverse square of its error, and it gets the better of its two settings.
        static double ToTolerance(double time, double error) => time * Math.Pow(error / Tolerance, 2);
        double[] quantLib = NativePeer.Run("quantlib", "-lQuantLib");
        if (quantLib is not null)
        {
            Race.Agree("QuantLib with its control variate", ours, new Quote(quantLib[4], quantLib[5] / Math.Sqrt(quantLib[^1])));
        }

        return
        [
            Row.Faster(Work, times[0], "QLNet with its control variate", Math.Min(ToTolerance(times[1], single.Error), ToTolerance(times[2], paired.Error)), Row.AgainstScalar(300)),
            Row.Faster(Work, times[0], "QuantLib with its control variate",
                quantLib is null ? null : Math.Min(ToTolerance(quantLib[3], quantLib[5]), ToTolerance(quantLib[6], quantLib[8])), Row.AgainstScalar(1000)),
        ];
    }

    private static (double, Action) OverSeeds(Action<int> run) => (Seeds, () => Enumerable.Range(1, Seeds).ToList().ForEach(run));
}
