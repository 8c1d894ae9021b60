namespace PayoffDsl.Cli;

/// <summary>A price, with its Greeks if they were asked for.</summary>
internal sealed record Valuation(
    Estimate Estimate, IReadOnlyDictionary<string, Greek>? Greeks, IReadOnlyList<Remark> Remarks)
{
    public string[] Warnings => Remark.Warnings(Remarks);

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
            return new Valuation(estimate, null, Remark.Of(estimate.Notices));
        }

        Risk risk = MonteCarlo.Greeks(payoff, options, progress, cancellation);
        return new Valuation(risk.Price, risk.Greeks, Remark.Of(risk.Notices));
    }
}
