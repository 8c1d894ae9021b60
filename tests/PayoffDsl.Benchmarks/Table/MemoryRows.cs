using System.Diagnostics;
using System.Globalization;
using PayoffDsl.Samples;

namespace PayoffDsl.Benchmarks;

/// <summary>Peak memory, which needs a process of its own.</summary>
internal static class MemoryRows
{
    private const double MostMemoryGrowth = 1.1;

    public static IEnumerable<Row> Measure()
    {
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

    /// <summary>Prices on a number of paths, and prints the numbers of its outcome.</summary>
    public static void Work(string paths)
    {
        long samples = long.Parse(paths, CultureInfo.InvariantCulture);
        Estimate found = MonteCarlo.Price(Suite.Asian, new PricingOptions { Method = Method.Crude, Samples = samples });
        long allocated = GC.GetTotalAllocatedBytes(precise: true), peak = Process.GetCurrentProcess().PeakWorkingSet64;
        Console.WriteLine($"{peak} {allocated} {found.Price} {found.StandardError}");
    }

    private static Outcome Run(string paths)
    {
        double[] numbers = Child.Numbers(Child.RunSelf(["paths", paths]));
        return new Outcome(numbers[0], numbers[1], new Quote(numbers[2], numbers[3]));
    }

    private sealed record Outcome(double PeakBytes, double AllocatedBytes, Quote Quote);
}
