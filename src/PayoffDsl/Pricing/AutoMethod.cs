using PayoffDsl.Conditioning;
using PayoffDsl.Kernels;
using PayoffDsl.Pricing.Auto;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing;

/// <summary>Prices on fresh Sobol points, through the transform that wins a race.</summary>
internal sealed class AutoMethod : Method
{
    // With a tolerance the length of a run is not known, so the first plan is fitted for a short one. One that is on
    // course for many times its budget gives way to a plan for a larger budget, until the pilot can grow no more.
    private const double FirstBudget = 1 << 15, LastBudget = 1 << 23, Outgrown = 8, MostGrowth = 16;

    public override string ToString() => "automatic";

    /// <summary>Runs again on a mixture of shifts, if a run has left a peak of the payoff out of reach.</summary>
    internal static Outcome CoverAllPeaks(PricingRun run, Outcome first, ProgressReporter progress)
    {
        if (!first.Summary.HasFarPeak)
        {
            return first;
        }

        run.HasPilot = true;
        Transform plan = first.Run.Dimension == run.Dimension ? first.Plan.FixedTransform : Transform.None;
        var fit = new MixtureFit(run, plan.Baseline);
        if (fit.ToMixture() is not { } mixture)
        {
            return first;
        }

        try
        {
            var method = new SobolMethod(
                new Transform { Mixture = mixture, Rotation = plan.Rotation, Baseline = plan.Baseline });
            Outcome second = method.Run(run, progress.As(method));
            bool isNoBetter = Has(second, NoticeKind.HeavyTail) && !Has(first, NoticeKind.HiddenRegion)
                && !Has(first, NoticeKind.RareEvent) && second.Summary.StandardError > first.Summary.StandardError;
            return isNoBetter ? first
                : fit.IsComplete || Has(second, NoticeKind.HiddenRegion) ? second
                : WithTooManyRegions(second);
        }
        catch (Exception error) when (error is NonFinitePayoffException || WideDraws.CanCause(error))
        {
            // The payoff fails around a peak, where no plain draw goes. The first run has its warning.
            run.Workers.Release();
            return first;
        }
    }

    internal override Outcome Run(PricingRun run, ProgressReporter progress)
    {
        run.IsAutomatic = true;
        return CoverAllPeaks(run, RunTheWinner(run, progress), progress);
    }

    private static bool Has(Outcome outcome, NoticeKind kind) =>
        outcome.Summary.Notices.Any(notice => notice.Kind == kind);

    private static Outcome WithTooManyRegions(Outcome outcome)
    {
        Notice notice = SampleHealth.HiddenRegion(outcome.Run, "There are more such regions than the run could cover.");
        return outcome with { Summary = outcome.Summary with { Notices = [notice, .. outcome.Summary.Notices] } };
    }

    private static Outcome RunTheWinner(PricingRun run, ProgressReporter progress)
    {
        if (run.Payoff is IHedgedPayoff { IsWorthHedging: true })
        {
            return HedgedMethod.Instance.Run(run, progress);
        }

        if (run.Dimension == 0 || run.Budget.Limit < TransformChoice.SmallestBudget)
        {
            return Sobol.Run(run, progress);
        }

        try
        {
            return Race(run, progress, mayCondition: true);
        }
        catch (NonFinitePayoffException error) when (error.Draw.Count > run.Dimension)
        {
            // Only a conditioned draw is longer. It may lie on a level itself, where a contract need not be defined.
            return Race(run, progress, mayCondition: false);
        }
    }

    private static Outcome Race(PricingRun run, ProgressReporter progress, bool mayCondition)
    {
        double limit = run.Budget.Limit, budget = run.Budget.HasTolerance ? Math.Min(limit, FirstBudget) : limit;
        while (true)
        {
            (Transform transform, Conditioner? conditioner) = TransformChoice.For(run, budget, mayCondition);
            double horizon = budget < LastBudget ? Outgrown * budget : double.PositiveInfinity;
            var method = new SobolMethod(transform);
            Outcome found = conditioner is null
                ? method.Run(run, progress.As(method), horizon)
                : new ConditionedMethod(transform, conditioner.Shares).Run(run, progress, conditioner, horizon);
            if (found.Summary.SamplesNeeded is not { } needed)
            {
                return found;
            }

            budget = Math.Min(needed, MostGrowth * budget);
        }
    }
}
