using System.Globalization;

namespace PayoffDsl;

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
        run.Dimension == 0
        || tally.Samples.Count >= Patience
        || tally.LargestShare * SamplesToStopOn < 1;

    public static IReadOnlyList<string> Warnings(PricingRun run, Tally tally, Estimate estimate) =>
        (run.Dimension == 0 ? null : Diagnose(tally, estimate), run.Budget.Shortfall(estimate)) switch
        {
            (null, null) => [],
            ({ } diagnosis, { } shortfall) => [diagnosis, shortfall],
            var (diagnosis, shortfall) => [diagnosis ?? shortfall!],
        };

    private static string? Diagnose(Tally tally, Estimate estimate)
    {
        const string Remedy =
            "Take more samples. Only Method.Auto and Method.ImportanceSampling seek rare regions out.";
        CultureInfo culture = CultureInfo.InvariantCulture;
        long count = tally.Samples.Count;
        if (count == 1)
        {
            return "One sample gives no error bar. Take more samples.";
        }

        if (!double.IsFinite(estimate.Price) || !double.IsFinite(estimate.StandardError))
        {
            return "The payoff's values are so large that their variance overflows. Express it in larger units.";
        }

        if (tally.Least == tally.Greatest)
        {
            string what = tally.Paid == 0 ? "No path paid" : "No sample differed from the others";
            return string.Create(
                culture,
                $"{what}: all {count:N0} samples were {tally.Least}, so the error bar is 0. That is exact if nothing " +
                $"random is left, and wrong if a rare event was missed. {Remedy}");
        }

        if (tally.Paid < FewSamples && tally.Paid < count / 4)
        {
            return string.Create(
                culture,
                $"Only {tally.Paid} of {count:N0} samples paid, so the price and its error bar are unreliable. " +
                $"{Remedy}");
        }

        double share = tally.LargestShare;
        return share * FewSamples > 1 && share * count > OrdinaryOutlier
            ? string.Create(
                culture,
                $"A few samples dominate: one of the {count:N0} makes up {100 * share:F0}% of the variance, so the " +
                $"error bar may be too narrow. The payoff has a heavy tail or a rare event. {Remedy}")
            : null;
    }
}
