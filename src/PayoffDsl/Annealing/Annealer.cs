using static System.FormattableString;

namespace PayoffDsl;

/// <summary>
/// Finds the orthogonal matrix A for which the mean of f(z) and f(Az) has the least variance, after del Baño Rollin and
/// Lázaro-Camí, "Antithetic variates in higher dimensions" (arXiv 0902.4211).
/// </summary>
public static class Annealer
{
    private const int TracePairs = 1024;
    private const int LeastMeasuredPairs = 16_384;
    private const int MostMeasuredPairs = 1 << 21;
    private const double MeasurementError = 0.01;
    private const double RoughMeasurementError = 0.05;

    /// <summary>Searches for a payoff's best antithetic matrix, on the calling thread.</summary>
    /// <param name="payoff">The payoff.</param>
    /// <param name="options">How to search, or null for the default search.</param>
    /// <param name="progress">Receives each point of the trace as the search reaches it.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="ArgumentException">An option is out of its range or does not fit the payoff.</exception>
    /// <exception cref="NonFinitePayoffException">The payoff returned NaN or an infinity.</exception>
    /// <exception cref="OperationCanceledException">The search was cancelled.</exception>
    public static AnnealingResult Optimize(
        IPayoff payoff,
        AnnealingOptions? options = null,
        IProgress<AnnealingProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(payoff);
        options ??= new AnnealingOptions();
        options.Validate(Limits.CheckDimension(payoff.Dimension));

        var draws = new SearchDraws(new NormalStream(options.Seed, StreamPurpose.Search), payoff.Dimension);
        var search = new Search(payoff, options, draws, cancellationToken);
        var trace = new List<AnnealingProgress>();
        Antithetic found = search.Run(leader =>
        {
            // The same draws every time, so that the trace moves only when the matrix does.
            using var race = new Race(search.Payoff, FreshDraws(search, 1), [leader]);
            race.ExtendTo(search.Payoff.Scale(TracePairs));
            double variance = search.Payoff.InOwnUnits(race.Ratio(0));
            trace.Add(new AnnealingProgress(search.Steps, search.Payoff.Evaluations, variance));
            progress?.Report(trace[^1]);
        });

        AnnealingResult result = Measure(search, found, trace);
        progress?.Report(result.Trace[^1]);
        return result;
    }

    /// <inheritdoc cref="Optimize(IPayoff, AnnealingOptions, IProgress{AnnealingProgress}, CancellationToken)"/>
    public static AnnealingResult Optimize(IPayoff payoff, CancellationToken cancellationToken) =>
        Optimize(payoff, null, null, cancellationToken);

    /// <inheritdoc cref="Optimize(IPayoff, AnnealingOptions, IProgress{AnnealingProgress}, CancellationToken)"/>
    public static AnnealingResult Optimize(
        IPayoff payoff, AnnealingOptions? options, CancellationToken cancellationToken) =>
        Optimize(payoff, options, null, cancellationToken);

    private static SearchDraws FreshDraws(Search search, int number) =>
        new(new NormalStream(search.Options.Seed, StreamPurpose.Measurement, number), search.Payoff.Dimension);

    private static AnnealingResult Measure(Search search, Antithetic found, List<AnnealingProgress> trace)
    {
        SearchPayoff payoff = search.Payoff;
        Antithetic[] entrants = found == search.Mirror ? [found] : [search.Mirror, found];
        using var race = new Race(payoff, FreshDraws(search, 0), entrants);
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
            yield return Invariant($"The variances are rough: their standard error is {100 * error:F0}% after {pairs} ") +
                "pairs, because a few paths carry most of the variance or the dimension is very large.";
        }
    }
}
