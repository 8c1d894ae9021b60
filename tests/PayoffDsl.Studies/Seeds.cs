namespace PayoffDsl.Studies;

internal static class Seeds
{
    /// <summary>Runs on the seeds from 1, each on one thread.</summary>
    public static T[] Run<T>(int seeds, PricingOptions options, Func<PricingOptions, T> run) =>
    [
        .. ParallelEnumerable.Range(1, seeds).AsOrdered()
            .Select(seed => run(options with { Seed = seed, Threads = 1 })),
    ];
}
