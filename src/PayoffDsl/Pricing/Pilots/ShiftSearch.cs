namespace PayoffDsl.Pricing.Pilots;

/// <summary>Grows a pilot towards the regions that matter, and finds the shift of least variance.</summary>
internal static class ShiftSearch
{
    // The search has settled when its effective paths are this share of a stage. Most do after one refinement.
    private const double SettledShare = 1.0 / 8;
    private const int MostRefinements = 4;

    // A shift this short changes the variance by about 1%.
    private const double Negligible = 0.1;

    // The look behind is at least this wide, so that one draw in nine lies three deviations back.
    private const double DefensiveWidth = 2.5;

    // Each nearly doubles the reach, up to regions whose chance would underflow.
    private static readonly double[] Widths = [2, 3.5, 6, 12];

    /// <summary>Returns the shift, or null when none helps or the payoff never left its baseline.</summary>
    public static double[]? Find(PilotSample pilot)
    {
        double[] shift = Explore(pilot);
        for (int stage = 0; stage < MostRefinements && Vectors.Norm(shift) > Negligible; stage++)
        {
            pilot.AddStage(new Proposal.Along(Vectors.Unit(shift)!, Vectors.Norm(shift), 1), pilot.StageGroups);
            using var solver = new ShiftSolver(pilot);
            shift = solver.Minimise();
            if (solver.EffectivePaths >= SettledShare * pilot.StageGroups * Lanes.Count)
            {
                break;
            }

            shift = stage < MostRefinements - 1 ? solver.Centre() : shift;
        }

        shift = Vectors.Norm(shift) > Negligible ? LookBehind(pilot, shift) : shift;
        return Vectors.Norm(shift) > Negligible ? shift : null;
    }

    /// <summary>
    /// A shift hides whatever lies behind it, from the error bar too. This looks there, and returns the best shift in
    /// the light of what it finds.
    /// </summary>
    public static double[] LookBehind(PilotSample pilot, double[] shift)
    {
        var behind = new Proposal.Along(Vectors.Unit(shift)!, 0, Math.Max(DefensiveWidth, Vectors.Norm(shift)));
        pilot.AddStage(behind, pilot.StageGroups / 2);
        using var solver = new ShiftSolver(pilot);
        return solver.Minimise();
    }

    /// <summary>Widens the draws until enough of them pay, and returns their centre.</summary>
    public static double[] Explore(PilotSample pilot)
    {
        for (int stage = 0; stage < Widths.Length && pilot.IsLatestStageQuiet; stage++)
        {
            pilot.AddStage(new Proposal.Widened(Widths[stage]), pilot.StageGroups);
        }

        using var solver = new ShiftSolver(pilot);
        return solver.Centre();
    }
}
