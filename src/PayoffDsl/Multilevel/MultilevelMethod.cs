using PayoffDsl.Pricing;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Stepping;

namespace PayoffDsl.Multilevel;

/// <summary>One run on a difference, as a plan repeats it.</summary>
/// <param name="Level">The level.</param>
/// <param name="Plan">What was fitted.</param>
/// <param name="Share">Its samples, for each of the base's.</param>
internal sealed record PlannedRun(int Level, Method Plan, double Share);

/// <summary>The plan of a price in the limit of short steps.</summary>
/// <param name="design">The levels.</param>
/// <param name="ofBase">The plan for the level that is priced.</param>
/// <param name="runs">The runs on the differences.</param>
/// <param name="description">The levels, in words.</param>
internal sealed class MultilevelMethod(Design design, Method ofBase, PlannedRun[] runs, string description) : Method
{
    public Design Design => design;

    public Method OfBase => ofBase;

    public IReadOnlyList<PlannedRun> Runs => runs;

    /// <summary>The base's share of the whole error.</summary>
    public double ShareOfError { get; init; } = 1;

    /// <summary>Where its differences are drawn, if at a jump.</summary>
    public JumpAim? Aim { get; init; }

    /// <summary>The dimension of the payoff that it was fitted to, and of that payoff's level 0.</summary>
    public required (int Own, int Longest) Dimensions { get; init; }

    /// <summary>Returns false for a payoff of its dimension whose longer steps happen to come out otherwise.</summary>
    /// <exception cref="ArgumentException">The payoff has another dimension.</exception>
    public bool Fits(Ladder ladder) =>
        ladder[0].Dimension == Dimensions.Longest || ladder.OwnDimension == Dimensions.Own
            ? ladder[0].Dimension == Dimensions.Longest
            : throw Transform.OtherDimension(Dimensions.Own, ladder.OwnDimension);

    public override string ToString() => $"{ofBase}, {description}";

    // Only a payoff with no steps to remove comes here.
    internal override Outcome Run(PricingRun run, ProgressReporter progress) => ofBase.Run(run, progress);
}
