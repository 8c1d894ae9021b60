using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing;

/// <summary>Scrambled Sobol points through one fixed transform.</summary>
internal sealed class SobolMethod(Transform transform) : Method
{
    internal override Transform FixedTransform => transform;

    public override string ToString() => transform.Describe("Sobol points");

    internal override Outcome Run(PricingRun run, ProgressReporter progress) =>
        run.Dimension == 0 || run.Budget.Limit < SobolSampler.FewestSamples
            ? new RandomMethod(transform).Run(run, progress)
            : new Outcome(new SobolSampler(run, transform, progress.Of(this)).Run(), this, run);
}
