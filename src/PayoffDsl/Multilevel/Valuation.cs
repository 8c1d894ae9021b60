using PayoffDsl.Pricing;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Stepping;

namespace PayoffDsl.Multilevel;

/// <summary>One call for a price or its Greeks, which takes several runs if the payoff has time steps.</summary>
internal sealed class Valuation(
    PricingOptions options, bool withGreeks, IProgress<PricingProgress>? listener, CancellationToken cancellationToken)
    : IProgress<PricingProgress>
{
    // Only the last report says that all is done.
    private const double NearlyDone = 0.99;

    private static readonly Notice NotYet = new(
        NoticeKind.StepBias, "The bias of the time steps is not yet in this estimate.", "Let the run finish.");

    private double reported, from, to;
    private bool showsOwnEstimate;

    public PricingOptions Options => options;

    /// <summary>The paths of all its runs.</summary>
    public long Evaluations { get; private set; }

    /// <summary>What to report while a run on a difference is under way.</summary>
    public Estimate? SoFar { get; set; }

    public static Reading Of(
        IPayoff payoff,
        PricingOptions options,
        bool withGreeks,
        IProgress<PricingProgress>? progress,
        CancellationToken cancellationToken)
    {
        Budget budget = PricingOptions.BudgetFor(payoff, options);
        bool seeksLimit = options.Method is AutoMethod or MultilevelMethod && !Ladder.IsFixed(payoff);
        if (Ladder.Of(payoff, isForOwnSteps: !seeksLimit) is not { } ladder)
        {
            return Reading.Take(payoff, options, withGreeks, progress, cancellationToken);
        }

        var valuation = new Valuation(options, withGreeks, progress, cancellationToken);
        Reading found = seeksLimit && ladder.FirstFit <= ladder.Last
            ? new LimitRun(ladder, valuation, budget).Run()
            : new OwnSteps(ladder, valuation).Price(payoff);
        progress?.Report(new PricingProgress(found.Price, 1));
        return found;
    }

    /// <summary>Says how far the whole will have come when the next run ends.</summary>
    public void NextEndsAt(double fraction) => (from, to) = (reported, fraction > reported ? fraction : reported);

    public Reading Take(IPayoff payoff, PricingOptions its)
    {
        showsOwnEstimate = payoff is not StepDifference;
        Reading found = Reading.Take(payoff, its, withGreeks, listener is null ? null : this, cancellationToken);
        Evaluations += found.Price.Evaluations * (showsOwnEstimate ? 1 : CoupledKernel.PathsPerDraw);
        (from, SoFar) = (reported, showsOwnEstimate ? found.Price : SoFar);
        return found;
    }

    /// <summary>Fits something to a payoff by paths that count with the runs'.</summary>
    public T Fit<T>(IPayoff payoff, PricingOptions its, Func<PricingRun, T> fit)
    {
        using PricingRun run = PricingOptions.Start(payoff, its, withGreeks: false, cancellationToken);
        T found = fit(run);
        Evaluations += run.Evaluations;
        return found;
    }

    void IProgress<PricingProgress>.Report(PricingProgress ofRun)
    {
        reported = Math.Clamp(double.Lerp(from, to, ofRun.Fraction), reported, NearlyDone);
        if ((showsOwnEstimate ? ofRun.Estimate : SoFar) is { } estimate)
        {
            estimate = estimate.Plan is MultilevelMethod ? estimate : estimate.With([.. estimate.Notices, NotYet]);
            listener!.Report(new PricingProgress(estimate, reported));
        }
    }
}
