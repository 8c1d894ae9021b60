using PayoffDsl.Kernels;
using PayoffDsl.Pricing.Tails;
using PayoffDsl.Pricing.Transforms;
using static System.FormattableString;

namespace PayoffDsl.Pricing.Engine;

/// <summary>Finds the runs whose error bar cannot be trusted, for what their samples show or miss.</summary>
internal static class SampleHealth
{
    /// <summary>After this many samples, even a run that looks unhealthy stops at its tolerance.</summary>
    public const long Patience = 1 << 20;

    // An error bar needs about this many samples that matter.
    private const int FewSamples = 30;

    // Stopping early asks for more, since a run that has missed the large values also looks the most accurate.
    private const int SamplesToStopOn = 100;

    // A sample this many variances from the mean is no surprise, even in a small run.
    private const double OrdinaryOutlier = 64;

    // In standard errors. A bias of this size takes a 95% interval down to 92%.
    private const double HarmlessBias = 0.5;

    // A sample that makes this share of the variance is all that the error bar measures.
    private const double FreakShare = 0.9;

    /// <summary>Whether the error bar is sound enough to stop on.</summary>
    public static bool MayStop(PricingRun run, Tally tally) =>
        tally.Samples.Count >= Patience
        || tally.LargestShare * SamplesToStopOn < 1
        || IsExact(run, tally)
        || NoiseIfFlat(run, tally) > 0
        || DiffersByRounding(tally, RoundingFloor(run, tally));

    /// <summary>Returns a finished run's summary with its warnings, and a floor for rounding.</summary>
    public static Summary Judge(PricingRun run, Transform transform, Tally tally, Summary found)
    {
        bool isExact = IsExact(run, tally);
        double flatNoise = isExact ? 0 : NoiseIfFlat(run, tally), floor = RoundingFloor(run, tally);
        found = found with
        {
            StandardError = Math.Max(found.StandardError, Math.Max(flatNoise, floor)),
            IsFlat = flatNoise > 0,
        };
        Notice? doubt = isExact || found.IsFlat || DiffersByRounding(tally, floor) ? null : Diagnose(run, tally, found);
        Notice? shortfall = run.Budget.Shortfall(found), hidden = null;
        bool isHeavy = doubt?.Kind == NoticeKind.HeavyTail, isRare = doubt?.Kind == NoticeKind.RareEvent;
        if (!isExact && !found.IsFlat && (doubt is null || isHeavy || (isRare && run.IsAutomatic)))
        {
            (double mass, double missed) = Beyond(run, transform, tally, found.StandardError);
            bool restsOnFew = doubt is not null && found.StandardError > 0;
            found = found with { HasFarPeak = missed > 0 || (mass > 0 && restsOnFew) };
            hidden = missed > 0 && !isRare ? HiddenRegion(run, Invariant($"Its size is {missed:G2} or more.")) : null;
        }

        if (isHeavy && run.IsChecked
            && InfiniteVariance.IsShown(run.Scout(), transform, found.Samples, tally.Samples.Variance))
        {
            (doubt, hidden) = (NoVariance(doubt!), null);
            shortfall = shortfall is null ? null : new(shortfall.Kind, shortfall.Finding, "Raise the tolerance.");
        }

        return found with { Notices = [.. new[] { doubt, hidden, shortfall }.OfType<Notice>()] };
    }

    /// <summary>Returns the mass around the peaks beyond a plan's reach, and what the run missed of it.</summary>
    /// <returns>Zero for each that is harmless beside the error.</returns>
    public static (double Mass, double Missed) Beyond(PricingRun run, Transform transform, Tally tally, double error)
    {
        if (!run.IsChecked || (run.IsWrittenByHand && !run.HasPilot))
        {
            return (0, 0);
        }

        var regions = new HiddenRegions(run.Scout(), transform, tally.Samples.Count);
        double harmless = (HarmlessBias * error) + (RoundingNoise.OfResult * Math.Abs(tally.Samples.Mean));
        if (!(regions.Mass > harmless))
        {
            // One freak sample can make an error beside which the whole true price looks harmless.
            return (tally.LargestShare > FreakShare ? regions.Mass : 0, 0);
        }

        double missed = regions.Missed(Math.Max(tally.Greatest - transform.Baseline, transform.Baseline - tally.Least));
        return (regions.Mass, missed > harmless ? missed : 0);
    }

    /// <summary>Returns the warning of a region that the samples missed, with a sentence on its size.</summary>
    public static Notice HiddenRegion(PricingRun run, string size) => new(
        NoticeKind.HiddenRegion,
        $"A part of the price arises where no sample went, and is in neither the price nor its error bar. {size}",
        run.IsAutomatic ? "Price the payoff's legs apart, or cap it." : "Use Method.Auto, which seeks it out.");

    /// <summary>What to do about an event that few samples meet.</summary>
    public static string Remedy(PricingRun run) =>
        run.IsAutomatic ? "Take more samples." : "Take more samples, or use Method.Auto, which seeks rare regions out.";

    private static bool IsExact(PricingRun run, Tally tally) =>
        run.Dimension == 0
        || tally.Greatest - tally.Least < run.Rounding * Math.Abs(tally.Samples.Mean)
        || (tally.Least == tally.Greatest && tally.Samples.Count > 1 && CanForce(run)
            && Constancy.Holds(run.Watcher(), tally.Least));

    // A plan may cancel all of a payoff, and the tails of what rounding leaves are of no concern.
    private static bool DiffersByRounding(Tally tally, double floor) =>
        tally.Greatest - tally.Least < RoundingNoise.FlatRange * floor;

    private static bool CanForce(PricingRun run) =>
        MayMeasure(run) && run.Workers.First.Kernel.ChannelVersion > KernelChannel.First;

    private static bool MayMeasure(PricingRun run) => run.IsChecked && run.Dimension > 0 && !run.IsWrittenByHand;

    private static double NoiseIfFlat(PricingRun run, Tally tally) => MayMeasure(run) && tally.Samples.Count > 1
        ? RoundingNoise.IfFlat(run.Scout(), tally.Samples.Mean, tally.Greatest - tally.Least)
        : 0;

    private static double RoundingFloor(PricingRun run, Tally tally) => tally.Least == tally.Greatest ? 0
        : (RoundingNoise.OfResult * Math.Abs(tally.Samples.Mean))
            + (MayMeasure(run) ? RoundingNoise.OfValue(run.Scout(), tally.Samples.Mean) : 0);

    private static Notice NoVariance(Notice heavy) => new(
        heavy.Kind,
        $"{heavy.Finding} Its variance is infinite, so more samples will not help: no error bar holds for it.",
        "Cap the payoff, or for a call price the put and use parity.");

    private static Notice? Diagnose(PricingRun run, Tally tally, Summary found)
    {
        long count = tally.Samples.Count;
        if (count == 1)
        {
            return new(NoticeKind.TooFewSamples, "One sample gives no error bar.", "Take more samples.");
        }

        if (!double.IsFinite(found.Price) || !double.IsFinite(found.StandardError))
        {
            const string Finding = "The payoff's values are so large that their variance overflows.";
            return new(NoticeKind.Overflow, Finding, "Express it in larger units.");
        }

        if (tally.Least == tally.Greatest)
        {
            string what = tally.Paid == 0 ? "No path paid" : "No sample differed from the others";
            string finding = Invariant($"{what}: all {count:N0} samples were {tally.Least}, so their error bar is 0. ")
                + "That is exact if nothing random is left, and wrong if a rare event was missed.";
            return new(NoticeKind.RareEvent, finding, Remedy(run));
        }

        if (tally.Paid < FewSamples && tally.Paid < count / 4)
        {
            string paid = Invariant($"Only {tally.Paid} of {count:N0} samples paid");
            return new(NoticeKind.RareEvent, $"{paid}, so the price and its error bar are unreliable.", Remedy(run));
        }

        double share = tally.LargestShare;
        return share * FewSamples > 1 && share * count > OrdinaryOutlier
            ? new(
                NoticeKind.HeavyTail,
                Invariant($"A few samples dominate: one of the {count:N0} makes up {100 * share:F0}% of the variance, ")
                    + "so the error bar may be too narrow. The payoff has a heavy tail or a rare event.",
                Remedy(run))
            : null;
    }
}
