namespace PayoffDsl.Cli;

/// <summary>A price, with its Greeks if they were asked for.</summary>
internal sealed record Valuation(
    Estimate Estimate, IReadOnlyDictionary<string, Greek>? Greeks, IReadOnlyList<string> Warnings)
{
    public Valuation(Estimate estimate)
        : this(estimate, null, estimate.Warnings)
    {
    }

    public static Valuation Of(
        IPayoff payoff,
        PricingOptions options,
        bool withGreeks,
        IProgress<PricingProgress>? progress,
        CancellationToken cancellation)
    {
        if (!withGreeks)
        {
            return new Valuation(MonteCarlo.Price(payoff, options, progress, cancellation));
        }

        Risk risk = MonteCarlo.Greeks(payoff, options, progress, cancellation);
        return new Valuation(risk.Price, risk.Greeks, risk.Warnings);
    }
}
