using PayoffDsl.Pricing.Engine;

namespace PayoffDsl.Pricing;

/// <summary>Tells the caller how far a run has come, by a fraction that never falls.</summary>
internal sealed class ProgressReporter(PricingRun run, IProgress<PricingProgress>? listener)
{
    private double reported;

    /// <summary>Returns what a sampler of this plan should call, or null if nobody listens.</summary>
    public SamplerProgress? Of(Method plan) =>
        listener is null ? null : (soFar, fraction) => Report(new Outcome(soFar, plan), fraction);

    public Outcome Report(Outcome soFar, double fraction)
    {
        reported = fraction > reported ? Math.Min(fraction, 1) : reported;
        listener?.Report(new PricingProgress(soFar.ToEstimate(run), reported));
        return soFar;
    }
}
