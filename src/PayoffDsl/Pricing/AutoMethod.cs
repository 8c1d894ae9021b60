using PayoffDsl.Pricing.Auto;
using PayoffDsl.Pricing.Engine;

namespace PayoffDsl.Pricing;

/// <summary>Prices on fresh Sobol points, through the transform that wins a race.</summary>
internal sealed class AutoMethod : Method
{
    public override string ToString() => "automatic";

    internal override Outcome Run(PricingRun run, ProgressReporter progress)
    {
        bool isWorthAPilot = run.Dimension > 0 && run.Budget.Limit >= TransformChoice.SmallestBudget;
        return (isWorthAPilot ? new SobolMethod(TransformChoice.For(run)) : Sobol).Run(run, progress);
    }
}
