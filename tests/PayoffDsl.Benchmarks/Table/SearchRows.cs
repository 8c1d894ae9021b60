using PayoffDsl.Samples;

namespace PayoffDsl.Benchmarks;

/// <summary>Searches for an antithetic matrix, on one thread, as the mean over a few seeds.</summary>
internal static class SearchRows
{
    private const int Seeds = 3;
    private const long Million = 1_000_000;

    public static IEnumerable<Row> Measure()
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

    private static (double, Action) OverSeeds(Action<int> run) =>
        (Seeds, () => Enumerable.Range(1, Seeds).ToList().ForEach(run));
}
