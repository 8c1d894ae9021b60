using System.Diagnostics;

namespace PayoffDsl.Benchmarks;

/// <summary>Times pieces of work in turn, many times over, so that the machine's noise falls on all alike.</summary>
internal static class Race
{
    private const int LeastRounds = 10;
    private static readonly TimeSpan LeastTime = TimeSpan.FromSeconds(1.5);

    /// <summary>Returns the best time of each, in nanoseconds for each of its units.</summary>
    public static double[] Run(params (double Units, Action Work)[] runners)
    {
        double[] best = [.. runners.Select(_ => double.MaxValue)];
        var clock = Stopwatch.StartNew();
        for (int round = 0; round < LeastRounds || clock.Elapsed < LeastTime; round++)
        {
            for (int i = 0; i < runners.Length; i++)
            {
                long start = Stopwatch.GetTimestamp();
                runners[i].Work();
                double nanoseconds = 1e9 * (Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
                best[i] = Math.Min(best[i], nanoseconds / runners[i].Units);
            }
        }

        return best;
    }

    public static (double Units, Action Work) Repeat(int times, double units, Action work) =>
        (times * units, Loop(times, work));

    /// <summary>Stops the benchmark unless both sides computed the same number.</summary>
    public static void Agree(string what, double ours, double theirs, double tolerance)
    {
        if (!(Math.Abs(ours - theirs) <= tolerance))
        {
            throw new InvalidOperationException($"{what}: {ours:R} and {theirs:R} differ by more than {tolerance:G3}.");
        }
    }

    public static void Agree(string what, Estimate ours, Quote theirs) =>
        Agree(what, ours.Price, theirs.Price, 5 * double.Hypot(ours.StandardError, theirs.Error));

    private static Action Loop(int times, Action work) => () =>
    {
        for (int i = 0; i < times; i++)
        {
            work();
        }
    };
}
