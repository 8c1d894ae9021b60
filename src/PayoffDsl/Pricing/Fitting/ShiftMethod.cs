namespace PayoffDsl;

/// <summary>Importance sampling: a pilot fits a shift, and fresh pseudo-random draws are priced through it.</summary>
internal sealed class ShiftMethod(bool byRobbinsMonro) : Method
{
    private const int SamplesPerPilotPath = 32;
    private const int FewestPilotPaths = 512;

    public override string ToString() =>
        byRobbinsMonro ? "importance sampling by Robbins-Monro" : "importance sampling";

    internal override Outcome Run(PricingRun run) =>
        new RandomMethod(run.Dimension == 0 ? Transform.None : Fit(run)).Run(run);

    private Transform Fit(PricingRun run)
    {
        long paths = Math.Max(FewestPilotPaths, run.Budget.Limit / SamplesPerPilotPath);
        using var pilot = new PilotSample(run, paths, 2 * paths);
        double[]? shift = byRobbinsMonro ? RobbinsMonroShift.Find(run, pilot) : ShiftSearch.Find(pilot);
        return new Transform { Shift = shift, Baseline = pilot.Baseline };
    }
}
