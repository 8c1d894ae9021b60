using System.Numerics;
using PayoffDsl.Annealing.Searching;
using PayoffDsl.Conditioning;
using PayoffDsl.Jumps;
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

    // A group of lines takes about 700 paths. So looking for jumps takes 1% of the budget, and fitting to them 4%.
    private const int BudgetPerSurveyGroup = 1 << 16, FewestSurveyGroups = 2, MostSurveyGroups = 8;
    private const int BudgetPerNormalsGroup = 1 << 14, MostNormalsGroups = 32;

    // A conditioned path takes about this many times as long, for each date's logarithm, three chances and quantile.
    private const double ConditioningCost = 2.5;

    // Each conditioned date depends on all before it, so the plain points gain less on the way than rotated ones.
    private const double PlainWhenConditioned = 4;

    /// <summary>Returns the winner, and what conditions the payoff for it, if anything does.</summary>
    /// <param name="run">The run.</param>
    /// <param name="budget">The samples that the winner is expected to take.</param>
    /// <param name="mayCondition">Whether it may be conditioned.</param>
    public static (Transform Transform, Conditioner? Conditioner) For(PricingRun run, double budget, bool mayCondition)
    {
        int stage = Share(budget, BudgetPerStagePath, MostFinalPaths);
        using var pilot = new PilotSample(run, stage, RareFactor * stage);
        double target = run.Budget.Target(pilot.Plain.Mean);
        if (!pilot.IsRare && pilot.Plain.Variance < target * target * SmallestBudget)
        {
            return (Transform.None, null);
        }

        int groups = (int)Math.Clamp(budget / BudgetPerSurveyGroup, FewestSurveyGroups, MostSurveyGroups);
        JumpSurvey? jumps = run.SurveyJumps(null, groups, isThorough: false);
        Conditioner? conditioner = jumps is null || !mayCondition
            ? null
            : Conditioner.For(run.Payoff, run.Parameters.Count > 0, null, run.Seed);
        if (conditioner is null)
        {
            return (Race(run, pilot, jumps, budget).Winner, null);
        }

        // With no jump left, the longer a scramble is the more the conditioned payoff gains, so it needs no rival.
        run.Evaluations += conditioner.Evaluations;
        PricingRun conditioned = run.Conditioned(conditioner);
        JumpSurvey? jumpsLeft = conditioned.SurveyJumps(null, groups, isThorough: false);
        using var ownPilot = new PilotSample(conditioned, stage, RareFactor * stage);
        TransformRace race = Race(conditioned, ownPilot, jumpsLeft, budget);
        TransformRace? rival = jumpsLeft is null ? null : Race(run, pilot, jumps, budget);
        return rival?.Score < ConditioningCost * race.Score ? (rival.Winner, null) : (race.Winner, conditioner);
    }

    private static TransformRace Race(PricingRun run, PilotSample pilot, JumpSurvey? jumps, double budget)
    {
        PayoffKernel kernel = run.Workers.First.Kernel;
        bool isConditioned = kernel.IsConditioned;
        bool mayJump = isConditioned ? jumps is not null : kernel.MayJump;
        List<Candidate> candidates = Candidates.Fit(pilot, mayJump, out double[]? shift);
        candidates[0] = candidates[0] with { Handicap = isConditioned ? PlainWhenConditioned : 1 };
        if (jumps is not null)
        {
            int groups = (int)Math.Clamp(budget / BudgetPerNormalsGroup, FewestSurveyGroups, MostNormalsGroups);
            candidates.AddRange(Candidates.AcrossJumps(pilot, shift, jumps, jumps.FitNormals(groups)));
        }

        var race = new TransformRace(run, pilot, candidates);
        int heat = Share(pilot.IsRare ? RareFactor * budget : budget, BudgetPerHeatPath, MostHeatPaths);
        race.RunRound(heat);
        if (Share(budget, BudgetPerFinalPath, MostFinalPaths) is var final && final > heat)
        {
            race.Eliminate();
            race.RunRound(final);
        }

        return race;
    }

    /// <summary>A part of the budget, as a power of two.</summary>
    private static int Share(double budget, int parts, int most) =>
        1 << BitOperations.Log2((uint)Math.Clamp(budget / parts, FewestPaths, most));
}
