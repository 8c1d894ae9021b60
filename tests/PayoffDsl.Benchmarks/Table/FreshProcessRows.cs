using System.Diagnostics;
using System.Globalization;
using PayoffDsl.Pricing;
using PayoffDsl.Samples;

namespace PayoffDsl.Benchmarks;

/// <summary>What needs a process of its own: the first call, and peak memory.</summary>
internal static class FreshProcessRows
{
    private const double MostMemoryGrowth = 1.1;

    public static IEnumerable<Row> Measure()
    {
        const string First = "First call in a process";
        static double Best(string job) => Enumerable.Range(0, 5).Min(_ => Run(job).Nanoseconds);
        yield return Row.Faster(
            $"{First}: 1 million crude paths, asian", Best("crude"), "A plain C# loop", Best("plain"));
        yield return new Row($"{First}: `Method.Auto` to 1e-4, asian", Row.Time(Best("auto")));

        // Rounding in the sums would show as a price outside its error bar, which is 1.4e-4 here.
        Outcome small = Run("1000000"), large = Run("1000000000");
        Race.Agree("A billion paths", MonteCarlo.Price(Suite.Asian), large.Quote);

        double growth = large.PeakBytes / small.PeakBytes;
        yield return new Row(
            "Peak memory, 1 billion paths on all cores",
            $"{large.PeakBytes / (1 << 20):F0} MiB",
            "1 million paths",
            $"{small.PeakBytes / (1 << 20):F0} MiB",
            $"{Row.Figure(growth)} of its size",
            Row.Verdict(MostMemoryGrowth, growth <= MostMemoryGrowth, "at most"));
        yield return new Row(
            "Allocated, 1 billion paths on all cores",
            $"{large.AllocatedBytes / 1024:N0} KiB",
            "1 million paths",
            $"{small.AllocatedBytes / 1024:N0} KiB");
    }

    /// <summary>Does one job, a name or a number of paths, and prints the numbers of its outcome.</summary>
    public static void Work(string job)
    {
        var crude = new PricingOptions { Method = Method.Crude };
        long start = Stopwatch.GetTimestamp();
        Quote quote = job switch
        {
            "plain" => PlainLoops.Asian(Suite.Asian, 1_000_000),
            "crude" => Price(crude with { Samples = 1_000_000, Threads = 1 }),
            "auto" => Price(new PricingOptions { Tolerance = 1e-4, Threads = 1 }),
            _ => Price(crude with { Samples = long.Parse(job, CultureInfo.InvariantCulture) }),
        };
        double time = Stopwatch.GetElapsedTime(start).TotalNanoseconds;
        long allocated = GC.GetTotalAllocatedBytes(precise: true), peak = Process.GetCurrentProcess().PeakWorkingSet64;
        Console.WriteLine($"{time} {peak} {allocated} {quote.Price} {quote.Error}");
    }

    private static Quote Price(PricingOptions options)
    {
        Estimate estimate = MonteCarlo.Price(Suite.Asian, options);
        return new Quote(estimate.Price, estimate.StandardError);
    }

    private static Outcome Run(string job)
    {
        double[] numbers = Child.Numbers(Child.RunSelf(["fresh", job]));
        return new Outcome(numbers[0], numbers[1], numbers[2], new Quote(numbers[3], numbers[4]));
    }

    private sealed record Outcome(double Nanoseconds, double PeakBytes, double AllocatedBytes, Quote Quote);
}
