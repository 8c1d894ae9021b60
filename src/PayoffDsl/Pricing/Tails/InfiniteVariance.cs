using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing.Tails;

/// <summary>Tells a heavy tail that more samples will tame from one that they will not.</summary>
/// <remarks>The climb to where the variance gathers then never levels off: it runs away, or into a pole.</remarks>
internal static class InfiniteVariance
{
    // A climb into a pole takes about three steps to halve its distance. A short run cannot pay for that.
    private const int SamplesPerStep = 128, FewestSteps = 8, MostSteps = 96;

    // A climb has run away when it still rises this many deviations out, or this many powers of e above the samples.
    private const double FarOut = 20, FarAbove = 200, Rising = 1;

    // The payoff must then grow by the second factor, at the first times the distance.
    private const double Onwards = 1.1, Growth = 2;

    // A pole is probed at these multiples of the distance from it at which the climb ended, which must be this short.
    private const double Near = 100, Farther = 16, LongestDistance = 1e-4;

    /// <summary>Whether the variance of a plan's samples seems infinite.</summary>
    /// <param name="scout">Evaluates the payoff.</param>
    /// <param name="plan">The transform.</param>
    /// <param name="samples">The run's samples.</param>
    /// <param name="variance">Their variance.</param>
    public static bool IsShown(Scout scout, Transform plan, long samples, double variance)
    {
        int steps = (int)Math.Clamp(samples / SamplesPerStep, FewestSteps, MostSteps);
        List<Peak> ends = new PeakSearch(scout, plan.Baseline, power: 2, steps).From(0, _ => false);
        return ends.Exists(end => RanAway(end, plan, variance) && Grows(scout, end, plan.Baseline))
            || (ends.Where(end => end.Slope * LongestDistance > 1).MaxBy(end => end.Slope) is { } steepest
                && IsAStrongPole(scout, steepest, plan.Baseline));
    }

    private static bool RanAway(Peak end, Transform plan, double variance)
    {
        Lanes[] logWeight = new Lanes[1];
        plan.LogWeightsAt(Array.ConvertAll(end.Place, Vector512.Create), logWeight);
        double above = end.Height + logWeight[0][0] - Math.Log(variance);
        return end.Slope > Rising && above > (Vectors.Norm(end.Place) > FarOut ? 0 : FarAbove);
    }

    /// <summary>A bounded payoff also stands high above a run that has not met it, but grows no more.</summary>
    private static bool Grows(Scout scout, Peak end, double baseline)
    {
        Lanes scales = Vector512.Create(Onwards).WithElement(0, 1);
        Lanes values = scout.Differentiate(Array.ConvertAll(end.Place, at => scales * at), new Lanes[scout.Dimension]);
        return !(Math.Abs(values[1] - baseline) <= Growth * Math.Abs(values[0] - baseline));
    }

    /// <summary>The square of r^-a, for the distance r in k directions, has no finite mean when 2a reaches k.</summary>
    private static bool IsAStrongPole(Scout scout, Peak end, double baseline)
    {
        Lanes[] offsets = scout.Draw(0, Vector512.Create(Near / end.Slope)), gradients = new Lanes[scout.Dimension];
        Lanes SizeAt(double scale) => Vector512.Abs(
            scout.Differentiate([.. offsets.Select((d, i) => (d * scale) + Vector512.Create(end.Place[i]))], gradients)
            - Vector512.Create(baseline));
        Lanes exponents = LaneMath.Log(SizeAt(1) / SizeAt(Farther)) / Math.Log(Farther);
        double median = Enumerable.Range(0, Lanes.Count).Select(lane => exponents[lane]).Order().ElementAt(4);

        // A pole of order one half is the boundary, and is measured a little to either side of it.
        const double Slack = 0.02;
        return (2 * median) + Slack >= Math.Ceiling(DirectionsSpanned(gradients) - Slack);
    }

    /// <summary>One over the mean squared cosine between the lanes, which is 1 when they are all parallel.</summary>
    private static double DirectionsSpanned(Lanes[] gradients)
    {
        double[] rows = new double[Lanes.Count * gradients.Length];
        LaneLayout.ToRows(gradients, gradients.Length, rows);
        double[][] units = [.. rows.Chunk(gradients.Length).Select(row => Vectors.Unit(row) ?? row)];
        return 1 / units.SelectMany(one => units.Select(other => Math.Pow(Vectors.Dot(one, other), 2))).Average();
    }
}
