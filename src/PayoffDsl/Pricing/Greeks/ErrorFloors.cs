using MathNet.Numerics.Statistics;
using PayoffDsl.Kernels;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Tails;

namespace PayoffDsl.Pricing.Greeks;

/// <summary>
/// Paths that agree on a Greek do not make it exact. It may differ in a region that none reached, and it is rounded.
/// </summary>
internal static class ErrorFloors
{
    // As a share of a Greek, a spread or a difference that may be rounding.
    private const double Agreement = 1e-9;

    // The narrowest draws that differ give the step, since wider ones would overstate it. Each goes both ways.
    private static readonly double[] Widths = [3, -3, 6, -6, 12, -12];

    /// <summary>Raises the errors of the Greeks, which have their jumps' terms.</summary>
    public static void Raise(PricingRun run, Summary found, Greek[] greeks)
    {
        if (run.Dimension == 0 || greeks.Length == 0 || !run.IsChecked)
        {
            return;
        }

        Scout scout = run.Scout();
        double[] noises = RoundingNoise.OfDerivatives(scout, Array.ConvertAll(greeks, greek => greek.Value));
        List<int> still = [.. Enumerable.Range(0, greeks.Length).Where(i => HasNoSpread(greeks[i]))];
        double[] steps = new double[greeks.Length];
        FindSteps(scout, still, steps);
        still.RemoveAll(i => greeks[i].Value != 0);
        FindJumps(run, found, still, steps);
        foreach ((int i, (double value, double error)) in greeks.Index())
        {
            double rounding = error > 0 ? noises[i] + (RoundingNoise.OfResult * Math.Abs(value)) : 0;

            // Where a payoff's terms cancel, so may the sums of their derivatives, which no single path shows.
            bool isResidue = found.IsFlat && Math.Abs(value) < RoundingNoise.FlatRange * found.StandardError;
            rounding = isResidue ? Math.Max(rounding, Math.Abs(value)) : rounding;
            greeks[i] = new Greek(value, Math.Max(SampleSteps.Widen(error, steps[i], found.Samples), rounding));
        }
    }

    private static bool HasNoSpread(Greek greek) => greek.StandardError <= Agreement * Math.Abs(greek.Value);

    /// <summary>Writes how far each derivative moves on wide draws, and strikes off those that move at all.</summary>
    private static void FindSteps(Scout scout, List<int> still, double[] steps)
    {
        if (still.Count == 0)
        {
            return;
        }

        // One that differs between plain draws has no spread because the plan integrates it exactly.
        Lanes[] plain = scout.Derivatives(scout.Draw(0, Lanes.One), steps.Length);
        still.RemoveAll(i => MedianGap(plain[i], plain[i][0]) > 0);
        for (int number = 0; number < Widths.Length && still.Count > 0; number++)
        {
            Lanes[] wide = scout.Derivatives(Wide(scout, number), steps.Length);
            still.RemoveAll(i => (steps[i] = MedianGap(wide[i], plain[i][0])) > 0);
        }
    }

    /// <summary>
    /// A level is in no path's derivative, but it moves the margin of a comparison that wide draws flip. Its step is
    /// the Greek, over the chance beyond it, of a jump by the payoff's usual size at the edge of the samples.
    /// </summary>
    private static void FindJumps(PricingRun run, Summary found, List<int> still, double[] steps)
    {
        PayoffKernel kernel = run.Workers.First.Kernel;
        if (still.Count == 0 || !kernel.MayJump || kernel.ChannelVersion == KernelChannel.First)
        {
            return;
        }

        Scout watcher = run.Watcher();
        double size = Math.Abs(found.Price) + Math.Sqrt(found.CrudeVariance);
        double hazard = Math.Sqrt(2 * Math.Log(found.Samples));
        var log = new DecisionLog();
        for (int number = 0; number < Widths.Length && still.Count > 0; number++)
        {
            Lanes[] z = Wide(watcher, number);
            log.Reset();
            watcher.Watch(z, log);
            foreach (Lanes target in FirstFlips(log))
            {
                Lanes[] speeds = Speeds(watcher, z, target, steps.Length);
                still.RemoveAll(i => (steps[i] = size * hazard * MedianGap(speeds[i], 0)) > 0);
            }
        }
    }

    /// <summary>For each site, the number on each lane of its first decision on which the lanes disagree.</summary>
    private static Lanes[] FirstFlips(DecisionLog log) =>
    [
        .. log.Decisions.ToArray().Index().Where(each => each.Item.Flips != 0).DistinctBy(each => each.Item.Site)
            .Where(each => !each.Item.IsQuestion)
            .Select(each => Vector512.Create<double>([.. Enumerable.Range(0, Lanes.Count)
                .Select(lane => (double)((each.Item.Made >> lane) & 1) * log.NumberOf(each.Index, lane))])),
    ];

    /// <summary>Returns how many deviations a decision's surface moves for a unit of each parameter.</summary>
    private static Lanes[] Speeds(Scout watcher, Lanes[] z, Lanes target, int parameters)
    {
        Lanes[] gradient = new Lanes[z.Length], square = new Lanes[1];
        DecisionLog Aimed() => new() { Target = (target, Lanes.One) };
        watcher.Collect(parameters, kernel => kernel.MarginGradient(z, gradient, Aimed()));
        Paths.SquaredLengths(gradient, z.Length, square);
        Lanes[] sums =
            watcher.Collect(parameters, kernel => kernel.AccumulateMarginGreeks(z, new Lanes[z.Length], Aimed()));
        return Array.ConvertAll(sums, sum => sum / Vector512.Sqrt(square[0]));
    }

    private static Lanes[] Wide(Scout scout, int number) =>
        scout.Draw(1 + (number / 2), Vector512.Create(Widths[number]));

    /// <summary>The median distance from a centre, among the lanes that really differ from it, or zero.</summary>
    private static double MedianGap(Lanes values, double centre)
    {
        Lanes gaps = Vector512.Abs(values - Vector512.Create(centre));
        Lanes differs = Vector512.IsFinite(gaps)
            & Vector512.GreaterThan(gaps, Vector512.Create(Agreement * Math.Abs(centre)));
        return LaneMath.Any(differs)
            ? Enumerable.Range(0, Lanes.Count).Where(lane => differs[lane] != 0).Select(lane => gaps[lane]).Median()
            : 0;
    }
}
