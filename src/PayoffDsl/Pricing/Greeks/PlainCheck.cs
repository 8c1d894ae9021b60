namespace PayoffDsl;

/// <summary>
/// A weighted plan sends its paths to where the price is made. A Greek may be made elsewhere, as that of a rebate of
/// zero is, and the plan's error bar cannot show what its paths never reach. So a few plain paths check it.
/// </summary>
internal static class PlainCheck
{
    private const int FewestPaths = 1024;
    private const int MostPaths = 16_384;
    private const int SamplesPerPath = 32;

    // In standard errors. The plain paths count only where they show a Greek clearly, since their own error is
    // unreliable where few of them contribute.
    private const double Clear = 6;
    private const double Disagreement = 5;

    /// <summary>Returns the names of the Greeks that plain paths contradict.</summary>
    public static IReadOnlyList<string> Contradicted(PricingRun run, Outcome outcome)
    {
        if (!outcome.Estimate.Plan.FixedTransform.IsWeighted)
        {
            return [];
        }

        var options = new PricingOptions
        {
            Method = Method.Crude,
            Samples = Math.Clamp(outcome.Estimate.Samples / SamplesPerPath, FewestPaths, MostPaths),
            Seed = run.Seed,
            Threads = 1,
        };
        using var plain = new PricingRun(run.Payoff, options, withGreeks: true, null, run.CancellationToken);
        Greek[] checks = plain.Execute().Greeks;
        run.Evaluations += plain.Evaluations;
        IEnumerable<string> names = run.Parameters.Select(parameter => parameter.Name);
        return [.. names.Where((_, i) => Contradicts(checks[i], outcome.Greeks[i]))];
    }

    public static string Warning(IEnumerable<string> names) =>
        $"The Greek in {Risk.List(names)} is unreliable: plain draws give another or a better value, so it arises " +
        "where this plan's shifted or widened paths seldom go. Take it with Method.Sobol.";

    private static bool Contradicts(Greek plain, Greek weighted)
    {
        double size = Math.Abs(plain.Value), error = double.Hypot(plain.StandardError, weighted.StandardError);
        bool isFarOff = Math.Abs(plain.Value - weighted.Value) > (Disagreement * error) + (1e-9 * size);

        // Doing worse with many times the paths means that a few large weights carry the Greek.
        bool isStarved = weighted.StandardError > Math.Max(plain.StandardError / 2, size / 20);
        return size > Clear * plain.StandardError && (isFarOff || isStarved);
    }
}
