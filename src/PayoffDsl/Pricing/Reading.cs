using PayoffDsl.Pricing.Engine;

namespace PayoffDsl.Pricing;

/// <summary>The result of one run on one payoff as it is: a price, and its Greeks if they were wanted.</summary>
internal sealed record Reading(Estimate Price, Risk? Risk = null)
{
    public static Reading Take(
        IPayoff payoff,
        PricingOptions options,
        bool withGreeks,
        IProgress<PricingProgress>? progress,
        CancellationToken cancellationToken)
    {
        using PricingRun run = PricingOptions.Start(payoff, options, withGreeks, cancellationToken);
        var reporter = new ProgressReporter(run, progress);
        return withGreeks && GreeksRun.Of(run, options, reporter) is var risk
            ? new Reading(risk.Price, risk)
            : new Reading(reporter.Report(options.Method.Run(run, reporter), 1).ToEstimate());
    }

    /// <summary>Returns it with some notices before the price's own.</summary>
    public Reading After(IReadOnlyList<Notice> notices) =>
        notices.Count > 0 && Price.With([.. notices, .. Price.Notices]) is var price
            ? new(price, Risk?.With(price))
            : this;

    /// <summary>Returns the price, a Greek or one of the second order. One that was not taken is NaN.</summary>
    public Greek Figure(string? first = null, string? second = null)
    {
        var missing = new Greek(double.NaN, double.NaN);
        return first is null ? new Greek(Price.Price, Price.StandardError)
            : second is null ? Risk!.Greeks.GetValueOrDefault(first, missing)
            : Risk!.SecondOrder.GetValueOrDefault((first, second), missing);
    }
}
