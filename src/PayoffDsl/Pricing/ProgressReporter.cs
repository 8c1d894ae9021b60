using PayoffDsl.Pricing.Engine;

namespace PayoffDsl.Pricing;

/// <summary>Tells the caller how far a run has come, by a fraction that never falls.</summary>
internal sealed class ProgressReporter(PricingRun run, IProgress<PricingProgress>? listener)
{
    private double reported;
    private Method? whole;

    /// <summary>From now on names this plan, of which the samplers that report are a part.</summary>
    public ProgressReporter As(Method plan)
    {
        whole = plan;
        return this;
    }

    /// <summary>Returns what a sampler of this plan should call, or null if nobody listens.</summary>
    public SamplerProgress? Of(Method plan) =>
        listener is null ? null : (soFar, fraction) => Report(new Outcome(soFar, whole ?? plan, run), fraction);

    public Outcome Report(Outcome soFar, double fraction)
    {
        reported = fraction > reported ? Math.Min(fraction, 1) : reported;
        listener?.Report(new PricingProgress(soFar.ToEstimate(), reported));
        return soFar;
    }
}
