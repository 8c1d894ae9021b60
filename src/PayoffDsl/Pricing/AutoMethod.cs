using PayoffDsl.Conditioning;
using PayoffDsl.Pricing.Auto;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing;

/// <summary>Prices on fresh Sobol points, through the transform that wins a race.</summary>
internal sealed class AutoMethod : Method
{
    public override string ToString() => "automatic";

    internal override Outcome Run(PricingRun run, ProgressReporter progress)
    {
        if (run.Dimension == 0 || run.Budget.Limit < TransformChoice.SmallestBudget)
        {
            return Sobol.Run(run, progress);
        }

        (Transform transform, Conditioner? conditioner) = TransformChoice.For(run);
        return conditioner is null
            ? new SobolMethod(transform).Run(run, progress)
            : new ConditionedMethod(transform, conditioner.Shares).Run(run, progress, conditioner);
    }
}
