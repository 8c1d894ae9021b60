using PayoffDsl.Pricing.Engine;

namespace PayoffDsl.Pricing;

/// <summary>What a method found.</summary>
/// <param name="Summary">The price and the Greeks.</param>
/// <param name="Plan">The method, with whatever it fitted.</param>
internal sealed record Outcome(Summary Summary, Method Plan)
{
    public Estimate ToEstimate(PricingRun run) => new()
    {
        Price = Summary.Price,
        StandardError = Summary.StandardError,
        Samples = Summary.Samples,
        Evaluations = run.Evaluations,
        CrudeVariance = Summary.CrudeVariance,
        DegreesOfFreedom = Summary.DegreesOfFreedom,
        Plan = Plan,
        Notices = Summary.Notices,
        Warnings = Notice.WarningsOf(Summary.Notices),
    };
}
