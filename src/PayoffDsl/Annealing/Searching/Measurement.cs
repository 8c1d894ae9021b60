using static System.FormattableString;

namespace PayoffDsl.Annealing.Searching;

/// <summary>Measures the matrix that a search found on fresh draws, and says what to know before using it.</summary>
internal static class Measurement
{
    // The variances are measured to 1%, and past 5% they are too rough to choose by. The fewest pairs show the kurtosis
    // that sets the need, and the most take about as long as the search.
    private const double MeasurementError = 0.01, RoughMeasurementError = 0.05;
    private const int LeastMeasuredPairs = 16_384, MostMeasuredPairs = 1 << 21;

    public static AnnealingResult Of(Search search, Antithetic found, List<AnnealingProgress> trace)
    {
        SearchPayoff payoff = search.Payoff;
        Antithetic[] entrants = found == search.Mirror ? [found] : [search.Mirror, found];
        using var race = new Race(payoff, search.FreshDraws(0), entrants);
        int chosen = entrants.Length - 1, most = payoff.Sizes.AdaptCap(MostMeasuredPairs);
        race.ExtendTo(payoff.Sizes.Adapt(LeastMeasuredPairs));
        double error = race.RelativeError(chosen);
        while (error > MeasurementError && race.Pairs < most)
        {
            race.ExtendTo((int)Math.Min(most, 1.1 * race.Pairs * Math.Pow(error / MeasurementError, 2)));
            error = race.RelativeError(chosen);
        }

        if (search.Options.Schedule == AnnealingSchedule.Adaptive && race.Ratio(0) <= race.Ratio(chosen))
        {
            chosen = 0;
        }

        // The trace was scaled by the pilot's rough variance, which this measurement replaces.
        double rescale = race.CrudeVariance(chosen);
        double crude = payoff.InOwnUnits(rescale), variance = crude * race.Ratio(chosen);
        var result = new AnnealingResult
        {
            Antithetic = entrants[chosen],
            Variance = variance,
            CrudeVariance = crude,
            MirrorVariance = crude * race.Ratio(0),
            VarianceBound = crude * Math.Min(race.Bound(chosen), race.Ratio(0)),
            Evaluations = payoff.Evaluations,
            Trace =
            [
                .. trace.Select(point => point with { Variance = point.Variance * rescale }),
                new AnnealingProgress(search.Steps, payoff.Evaluations, variance),
            ],
            Warnings = [],
        };
        Notice[] notices = [.. Warn(result, race.Pairs, error, varies: rescale > 0)];
        return result with { Notices = notices, Warnings = Notice.WarningsOf(notices) };
    }

    private static IEnumerable<Notice> Warn(AnnealingResult result, int pairs, double error, bool varies)
    {
        if (!varies)
        {
            yield return new(
                NoticeKind.NothingToPair,
                Invariant($"No matrix helps: the payoff had the same value on all of {pairs} pairs."),
                "If it pays only on rare paths, use Method.ImportanceSampling.");
            yield break;
        }

        if (!double.IsNormal(result.CrudeVariance))
        {
            yield return new(
                NoticeKind.Overflow,
                "The payoff's variance is beyond the range of a double, so the variances mean nothing.",
                "Express the payoff in other units.");
            yield break;
        }

        if (!result.Helps)
        {
            yield return new(
                NoticeKind.NoMatrixHelps,
                "No matrix that the search found helps: a pair has "
                    + Invariant($"{result.Variance / result.CrudeVariance:F3} of the crude variance, and two ")
                    + "independent draws have 0.5 for the same work.",
                "Use another method, such as Method.Auto.");
        }

        if (result.Variance > (1 + RoughMeasurementError) * result.MirrorVariance)
        {
            yield return new(
                NoticeKind.WorseThanMirror,
                Invariant($"The matrix is worse than -I: its variance is {result.Variance:G3} against ")
                    + Invariant($"{result.MirrorVariance:G3}."),
                "Use Method.Mirror, or the default search.");
        }

        if (error > RoughMeasurementError)
        {
            yield return new(
                NoticeKind.RoughVariances,
                Invariant($"The variances are rough: their standard error is {100 * error:F0}% after {pairs} pairs, ")
                    + "because a few paths carry most of the variance or the dimension is very large.");
        }
    }
}
