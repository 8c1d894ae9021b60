using PayoffDsl.Pricing.Engine;

namespace PayoffDsl.Pricing;

/// <summary>What a method found.</summary>
/// <param name="Summary">The price and the Greeks.</param>
/// <param name="Plan">The method, with whatever it fitted.</param>
/// <param name="Run">The run on the kernels that it sampled.</param>
internal sealed record Outcome(Summary Summary, Method Plan, PricingRun Run)
{
    public Estimate ToEstimate() => new()
    {
        Price = Summary.Price,
        StandardError = Summary.StandardError,
        Samples = Summary.Samples,
        Evaluations = Run.Evaluations,
        CrudeVariance = Summary.CrudeVariance,
        DegreesOfFreedom = Summary.DegreesOfFreedom,
        Scrambles = Summary.Scrambles,
        Plan = Plan,
        Notices = Summary.Notices,
        Warnings = Notice.WarningsOf(Summary.Notices),
    };
}
