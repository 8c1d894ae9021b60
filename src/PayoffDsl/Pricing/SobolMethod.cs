using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing;

/// <summary>Scrambled Sobol points through one fixed transform.</summary>
internal sealed class SobolMethod(Transform transform) : Method
{
    internal override Transform FixedTransform => transform;

    public override string ToString() => transform.Describe("Sobol points");

    internal override Outcome Run(PricingRun run, ProgressReporter progress) =>
        Run(run, progress, double.PositiveInfinity);

    /// <summary>Gives up once it is on course for more samples than the horizon.</summary>
    internal Outcome Run(PricingRun run, ProgressReporter progress, double horizon) =>
        run.Dimension == 0 || run.Budget.Limit < SobolSampler.FewestSamples
            ? new RandomMethod(transform).Run(run, progress)
            : new Outcome(new SobolSampler(run, transform, progress.Of(this)).Run(horizon), this, run);
}
