namespace PayoffDsl.Cli;

/// <summary>A price, with its Greeks if they were asked for.</summary>
internal sealed record Valuation(
    Estimate Estimate, IReadOnlyDictionary<string, Greek>? Greeks, IReadOnlyList<string> Warnings)
{
    public static Valuation Of(
        IPayoff payoff,
        PricingOptions options,
        bool withGreeks,
        IProgress<PricingProgress>? progress,
        CancellationToken cancellation)
    {
        if (!withGreeks)
        {
            Estimate estimate = MonteCarlo.Price(payoff, options, progress, cancellation);
            return new Valuation(estimate, null, LibraryMessages.WithFlags(estimate.Warnings));
        }

        Risk risk = MonteCarlo.Greeks(payoff, options, progress, cancellation);
        return new Valuation(risk.Price, risk.Greeks, LibraryMessages.WithFlags(risk.Warnings));
    }
}
