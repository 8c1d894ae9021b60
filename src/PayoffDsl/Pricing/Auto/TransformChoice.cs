using System.Numerics;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Pilots;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing.Auto;

/// <summary>Sizes a pilot to the budget, fits the candidates, and races them.</summary>
internal static class TransformChoice
{
    /// <summary>Below this many samples a pilot would cost more than it can be trusted to save.</summary>
    public const int SmallestBudget = 8192;

    // The budget over the paths in each stage of the fit, and over those of each candidate in the heat and the final.
    private const int BudgetPerStagePath = 128;
    private const int BudgetPerHeatPath = 512;
    private const int BudgetPerFinalPath = 64;

    // Plain points are of little use on a rare event, so finding it is worth more of the budget.
    private const int RareFactor = 4;

    // The fewest make sixteen groups. The heat need only drop the hopeless, and the final is as long as a scramble.
    private const int FewestPaths = 128, MostHeatPaths = 1 << 12, MostFinalPaths = 1 << 17;

    // With a tolerance the budget is only a guess until the heat is run, so what comes before stays small.
    private const int GuessedBudget = 1 << 17;

    public static Transform For(PricingRun run)
    {
        double budget = run.Budget.HasTolerance ? Math.Min(run.Budget.Limit, GuessedBudget) : run.Budget.Limit;
        int stage = Share(budget, BudgetPerStagePath, MostFinalPaths);
        using var pilot = new PilotSample(run, stage, RareFactor * stage);
        double target = run.Budget.Target(pilot.Plain.Mean);
        if (!pilot.IsRare && pilot.Plain.Variance < target * target * SmallestBudget)
        {
            return Transform.None;
        }

        var race = new TransformRace(run, pilot, Candidates.Fit(pilot, run.Workers.First.Kernel.MayJump));
        int heat = Share(pilot.IsRare ? RareFactor * budget : budget, BudgetPerHeatPath, MostHeatPaths);
        race.RunRound(heat);

        budget = Math.Min(run.Budget.Limit, race.SamplesToReach(run.Budget.Target(race.Price)));
        if (Share(budget, BudgetPerFinalPath, MostFinalPaths) is var final && final > heat)
        {
            race.Eliminate();
            race.RunRound(final);
        }

        return race.Winner;
    }

    /// <summary>A part of the budget, as a power of two.</summary>
    private static int Share(double budget, int parts, int most) =>
        1 << BitOperations.Log2((uint)Math.Clamp(budget / parts, FewestPaths, most));
}
