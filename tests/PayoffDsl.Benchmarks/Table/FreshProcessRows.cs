using System.Diagnostics;
using System.Globalization;
using PayoffDsl.Samples;

namespace PayoffDsl.Benchmarks;

/// <summary>What needs a process of its own: the first call, and peak memory.</summary>
internal static class FreshProcessRows
{
    public static IEnumerable<Row> Measure()
    {
        static double[] Run(string job) => [.. Child.RunSelf(["fresh", job]).Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
        static double Best(string job) => Enumerable.Range(0, 5).Min(_ => Run(job)[0]);
        yield return Row.Faster("First call in a process: 1 million crude paths, asian", Best("crude"), "A plain C# loop", Best("plain"));
        yield return new Row("First call in a process: `Method.Auto` to 1e-4, asian", Row.Time(Best("auto")), "", "", "", "");

        // Rounding in the sums would show as a price outside its error bar, which is 1.4e-4 here.
        double[] small = Run("1000000"), large = Run("1000000000");
        Race.Agree("A billion paths", MonteCarlo.Price(Suite.Asian), new Quote(large[2], large[3]));
        yield return new Row(
            "Peak memory, 1 billion paths on all cores", $"{large[1] / (1 << 20):F0} MiB", "1 million paths", $"{small[1] / (1 << 20):F0} MiB",
            $"{Row.Figure(large[1] / small[1])} of its size", Row.Verdict(1.1, large[1] / small[1] <= 1.1, "at most"));
        yield return new Row("Allocated, 1 billion paths on all cores", $"{large[4] / 1024:N0} KiB", "1 million paths", $"{small[4] / 1024:N0} KiB", "", "");
    }

    /// <summary>Prints the time, the peak memory, the price, its error and the bytes allocated.</summary>
    public static void Work(string job)
    {
        static Quote Price(PricingOptions options) => MonteCarlo.Price(Suite.Asian, options) is var estimate ? new(estimate.Price, estimate.StandardError) : default;
        long start = Stopwatch.GetTimestamp();
        Quote quote = job switch
        {
            "plain" => PlainLoops.Asian(Suite.Asian, 1_000_000),
            "crude" => Price(new PricingOptions { Method = Method.Crude, Samples = 1_000_000, Threads = 1 }),
            "auto" => Price(new PricingOptions { Tolerance = 1e-4, Threads = 1 }),
            _ => Price(new PricingOptions { Method = Method.Crude, Samples = long.Parse(job, CultureInfo.InvariantCulture) }),
        };
        (double time, long allocated) = (Stopwatch.GetElapsedTime(start).TotalNanoseconds, GC.GetTotalAllocatedBytes(precise: true));
        Console.WriteLine($"{time} {Process.GetCurrentProcess().PeakWorkingSet64} {quote.Price} {quote.Error} {allocated}");
    }
}
