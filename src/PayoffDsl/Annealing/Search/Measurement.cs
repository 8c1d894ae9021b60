using static System.FormattableString;

namespace PayoffDsl;

/// <summary>Measures the matrix that a search found on fresh draws, and says what to know before using it.</summary>
internal static class Measurement
{
    private const int LeastMeasuredPairs = 16_384;
    private const int MostMeasuredPairs = 1 << 21;
    private const double MeasurementError = 0.01;
    private const double RoughMeasurementError = 0.05;

    public static AnnealingResult Of(Search search, Antithetic found, List<AnnealingProgress> trace)
    {
        SearchPayoff payoff = search.Payoff;
        Antithetic[] entrants = found == search.Mirror ? [found] : [search.Mirror, found];
        using var race = new Race(payoff, search.FreshDraws(0), entrants);
        int chosen = entrants.Length - 1, most = payoff.Afford(MostMeasuredPairs);
        race.ExtendTo(payoff.Scale(LeastMeasuredPairs));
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
        return result with { Warnings = [.. Warn(result, race.Pairs, error, varies: rescale > 0)] };
    }

    private static IEnumerable<string> Warn(AnnealingResult result, int pairs, double error, bool varies)
    {
        if (!varies)
        {
            yield return Invariant($"No matrix helps: the payoff had the same value on all of {pairs} pairs. ") +
                "If it pays only on rare paths, use Method.ImportanceSampling.";
            yield break;
        }

        if (!double.IsNormal(result.CrudeVariance))
        {
            yield return "The payoff's variance is beyond the range of a double, so the variances mean nothing. " +
                "Express the payoff in other units.";
            yield break;
        }

        if (!result.Helps)
        {
            yield return "No matrix that the search found helps: a pair has " +
                Invariant($"{result.Variance / result.CrudeVariance:F3} of the crude variance, and two independent ") +
                "draws have 0.5 for the same work. Use another method, such as Method.Auto.";
        }

        if (result.Variance > (1 + RoughMeasurementError) * result.MirrorVariance)
        {
            yield return Invariant($"The matrix is worse than -I: its variance is {result.Variance:G3} against ") +
                Invariant($"{result.MirrorVariance:G3}. Use Method.Mirror, or the default search.");
        }

        if (error > RoughMeasurementError)
        {
            yield return Invariant($"The variances are rough: their standard error is {100 * error:F0}% after ") +
                Invariant($"{pairs} pairs, because a few paths carry most of the variance or the dimension is very ") +
                "large.";
        }
    }
}
