using static System.FormattableString;

namespace PayoffDsl.Pricing.Engine;

/// <summary>Finds the runs whose error bar cannot be trusted, because it rests on too few of their samples.</summary>
internal static class SampleHealth
{
    // An error bar needs about this many samples that matter.
    private const int FewSamples = 30;

    // Stopping early asks for more, since a run that has missed the large values also looks the most accurate.
    private const int SamplesToStopOn = 100;

    // A sample this many variances from the mean is no surprise, even in a small run.
    private const double OrdinaryOutlier = 64;

    // A run that still looks unhealthy after this many samples stops at its tolerance, with a warning.
    private const long Patience = 1 << 20;

    /// <summary>Whether the error bar is sound enough to stop on.</summary>
    public static bool MayStop(PricingRun run, Tally tally) =>
        IsExact(run, tally)
        || tally.Samples.Count >= Patience
        || tally.LargestShare * SamplesToStopOn < 1;

    /// <summary>Returns a finished run's summary with its warnings.</summary>
    public static Summary Judge(PricingRun run, Tally tally, Summary found)
    {
        Notice?[] notices = [IsExact(run, tally) ? null : Diagnose(tally, found), run.Budget.Shortfall(found)];
        return found with { Notices = [.. notices.OfType<Notice>()] };
    }

    private static bool IsExact(PricingRun run, Tally tally) =>
        run.Dimension == 0 || tally.Greatest - tally.Least < run.Rounding * Math.Abs(tally.Samples.Mean);

    private static Notice? Diagnose(Tally tally, Summary found)
    {
        const string Remedy =
            "Take more samples. Only Method.Auto and Method.ImportanceSampling seek rare regions out.";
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
            string finding = Invariant($"{what}: all {count:N0} samples were {tally.Least}, so the error bar is 0. ")
                + "That is exact if nothing random is left, and wrong if a rare event was missed.";
            return new(NoticeKind.RareEvent, finding, Remedy);
        }

        if (tally.Paid < FewSamples && tally.Paid < count / 4)
        {
            string paid = Invariant($"Only {tally.Paid} of {count:N0} samples paid");
            return new(NoticeKind.RareEvent, $"{paid}, so the price and its error bar are unreliable.", Remedy);
        }

        double share = tally.LargestShare;
        return share * FewSamples > 1 && share * count > OrdinaryOutlier
            ? new(
                NoticeKind.HeavyTail,
                Invariant($"A few samples dominate: one of the {count:N0} makes up {100 * share:F0}% of the variance, ")
                    + "so the error bar may be too narrow. The payoff has a heavy tail or a rare event.",
                Remedy)
            : null;
    }
}
