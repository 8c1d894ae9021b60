using PayoffDsl.Jumps;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Pilots;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Scenarios;
using PayoffDsl.Stepping;

namespace PayoffDsl.Multilevel;

/// <summary>Where to draw the differences of a payoff that jumps, and is not conditioned.</summary>
/// <remarks>
/// Two levels differ only in a thin layer around a jump. A pilot on their difference meets too few such paths to fit
/// anything, so this is fitted on a level itself.
/// </remarks>
/// <param name="Level">That level.</param>
/// <param name="Shift">The shift to a rare region, if there is one.</param>
/// <param name="Focus">The plane of the jumps, seen from the shift, if they lie in one.</param>
/// <param name="Height">The usual sample, with its weight, of a path that a jump parts from its twin.</param>
internal sealed record JumpAim(ContractUnderModel Level, double[]? Shift, Focus? Focus, double Height)
{
    // The budget over the paths in a stage of the pilot, and the groups of lines that seek the jumps and fit them.
    private const int BudgetPerStagePath = 128, FewestPaths = 256, SurveyGroups = 2, NormalsGroups = 2;

    // In deviations. A shorter shift leads to where the payoff pays, which may be farther from its jump than none.
    private const double RareShift = 1;

    /// <summary>Returns null if the run's payoff is not seen to jump.</summary>
    public static JumpAim? Fit(PricingRun run)
    {
        if (run.SurveyJumps(null, SurveyGroups, isThorough: false) is not { } jumps)
        {
            return null;
        }

        long paths = Math.Max(FewestPaths, run.Budget.Limit / BudgetPerStagePath);
        using var pilot = new PilotSample(run, paths, 2 * paths);
        double[]? shift = ShiftSearch.Find(pilot);
        Focus? focus = PlaneOf(jumps);

        // What the shift has beside the plane's normal is mostly the pilot's noise.
        shift = shift is null || focus is null ? shift : Vectors.Scaled(Vectors.Dot(shift, focus.Normal), focus.Normal);
        double height = jumps.MeanHeight() * (focus is null ? 1 : Focus.LeastWeight), length = Vectors.Norm(shift);
        return shift is null || length < RareShift
            ? new((ContractUnderModel)run.Payoff, null, focus, height)
            : new(
                (ContractUnderModel)run.Payoff,
                shift,
                focus is null ? null : focus with { Centre = focus.Centre - Vectors.Dot(shift, focus.Normal) },
                height * Math.Exp(length * ((length / 2) - jumps.PlaceAlong(Vectors.Unit(shift)!).Mean)));
    }

    /// <summary>Returns the same aim on another level's steps.</summary>
    public Transform On(ContractUnderModel other) => new()
    {
        Shift = Shift is null ? null : Coarsening.Carry(Shift, Level, other),
        Focus = Focus is not null && Vectors.Unit(Coarsening.Carry(Focus.Normal, Level, other)) is { } normal
            ? Focus with { Normal = normal }
            : null,
    };

    private static Focus? PlaneOf(JumpSurvey jumps) =>
        jumps.FitNormals(NormalsGroups).Directions is [var normal, ..]
        && jumps.PlaceAlong(normal) is (var centre, < Focus.Widest)
            ? new Focus(normal, centre)
            : null;
}
