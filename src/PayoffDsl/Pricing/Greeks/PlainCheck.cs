using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing.Greeks;

/// <summary>
/// A weighted plan sends its paths to where the price is made. A Greek may be made elsewhere, as that of a rebate of
/// zero is, and the plan's error bar cannot show what its paths never reach. So a few plain paths check it.
/// </summary>
internal static class PlainCheck
{
    // A few percent of the run, but enough to show a Greek that one path in thirty makes.
    private const int SamplesPerPath = 32, FewestPaths = 1024, MostPaths = 16_384;

    // In standard errors. The plain paths count only where they show a Greek clearly, since their own error is
    // unreliable where few of them contribute.
    private const double Clear = 6;
    private const double Disagreement = 5;

    /// <summary>Returns a warning if plain paths contradict any Greek.</summary>
    public static Notice[] Of(PricingRun run, Transform transform, Summary found)
    {
        // A mixture has plain draws of its own, and those of the check would miss its far regions.
        if (!transform.IsWeighted || transform.Mixture is not null)
        {
            return [];
        }

        long paths = Math.Clamp(found.Samples / SamplesPerPath, FewestPaths, MostPaths);
        Greek[] checks = new RandomSampler(run.Unchecked(paths), null).Run(Transform.None).Greeks;
        string[] names =
            [.. run.Parameters.Where((_, i) => Contradicts(checks[i], found.Greeks[i])).Select(greek => greek.Name)];
        string finding = $"The Greek in {GreekNames.List(names)} is unreliable: plain draws give another or a better "
            + "value, so it arises where this plan's shifted or widened paths seldom go.";
        return names.Length == 0
            ? []
            : [new(NoticeKind.GreekUnreliable, finding, "Take it with Method.Sobol.") { Parameters = names }];
    }

    private static bool Contradicts(Greek plain, Greek weighted)
    {
        double size = Math.Abs(plain.Value), error = double.Hypot(plain.StandardError, weighted.StandardError);
        bool isFarOff = Math.Abs(plain.Value - weighted.Value) > (Disagreement * error) + (1e-9 * size);

        // Doing worse with many times the paths means that a few large weights carry the Greek.
        bool isStarved = weighted.StandardError > Math.Max(plain.StandardError / 2, size / 20);
        return size > Clear * plain.StandardError && (isFarOff || isStarved);
    }
}
