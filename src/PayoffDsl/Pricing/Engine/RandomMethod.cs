namespace PayoffDsl;

/// <summary>Pseudo-random draws through one fixed transform.</summary>
internal sealed class RandomMethod(Transform transform) : Method
{
    internal override Transform FixedTransform => transform;

    public override string ToString() => transform.Describe("pseudo-random draws");

    internal override Outcome Run(PricingRun run)
    {
        var sampler = new RandomSampler(run, this);
        while (sampler.Wanted > 0)
        {
            sampler.Add(transform, sampler.Wanted);
        }

        return sampler.Finish();
    }
}
