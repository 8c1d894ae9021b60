using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Pilots;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing;

/// <summary>Importance sampling: a pilot fits a shift, and fresh pseudo-random draws are priced through it.</summary>
internal sealed class ShiftMethod(bool byRobbinsMonro) : Method
{
    // A few stages of this size cost about a tenth of the run, and fewer paths would fit mostly noise.
    private const int SamplesPerPilotPath = 32, FewestPilotPaths = 512;

    public override string ToString() =>
        byRobbinsMonro ? "importance sampling by Robbins-Monro" : "importance sampling";

    internal override Outcome Run(PricingRun run, ProgressReporter progress) =>
        new RandomMethod(run.Dimension == 0 ? Transform.None : Fit(run)).Run(run, progress);

    private Transform Fit(PricingRun run)
    {
        long paths = Math.Max(FewestPilotPaths, run.Budget.Limit / SamplesPerPilotPath);
        using var pilot = new PilotSample(run, paths, 2 * paths);
        double[]? shift = byRobbinsMonro ? RobbinsMonroShift.Find(run, pilot) : ShiftSearch.Find(pilot);
        return new Transform { Shift = shift, Baseline = pilot.Baseline };
    }
}
