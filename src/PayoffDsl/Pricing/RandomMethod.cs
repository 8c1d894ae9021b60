using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing;

/// <summary>Pseudo-random draws through one fixed transform.</summary>
internal sealed class RandomMethod(Transform transform) : Method
{
    internal override Transform FixedTransform => transform;

    public override string ToString() => transform.Describe("pseudo-random draws");

    internal override Outcome Run(PricingRun run, ProgressReporter progress) =>
        new(new RandomSampler(run, progress.Of(this)).Run(transform), this, run);
}
