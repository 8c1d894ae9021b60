using System.Globalization;
using System.Text.RegularExpressions;

namespace PayoffDsl.Studies;

/// <summary>
/// The tables of docs/auto.md. Each study takes a number of seeds, and then the names of some payoffs.
/// </summary>
internal static partial class PricingStudies
{
    /// <summary>Auto's gain on the suite, beside its target.</summary>
    public static void Gain(string[] args)
    {
        MarkdownTable.Header("Payoff", "Target", "Gain at 2^20", "Gain at 2^18", "Usual plan");
        foreach (KnownPayoff known in Chosen(KnownPayoff.OfSuite, args))
        {
            Estimate[] large = known.PriceOnSeeds(new PricingOptions { Samples = 1 << 20 }, Seeds(args, 100));
            Estimate[] small = known.PriceOnSeeds(new PricingOptions { Samples = 1 << 18 }, Seeds(args, 100));
            MarkdownTable.Row(
                known.Name,
                Rounded(known.AutoTarget!.Value),
                Rounded(known.Gain(large)),
                Rounded(known.Gain(small)),
                UsualPlan(large));
        }
    }

    /// <summary>The gain of each method at 2^18 samples.</summary>
    public static void Methods(string[] args)
    {
        Method[] methods = [Method.Mirror, Method.Dynamic, Method.ImportanceSampling, Method.Sobol, Method.Auto];
        MarkdownTable.Header("Payoff", "Mirror", "Dynamic", "Shift", "Sobol", "Auto", "Best other over Auto");
        foreach (KnownPayoff known in Chosen(KnownPayoff.All, args))
        {
            double[] gains = Array.ConvertAll(methods, method =>
                known.Gain(known.PriceOnSeeds(new() { Method = method, Samples = 1 << 18 }, Seeds(args, 100))));
            MarkdownTable.Row(
                [known.Name, .. gains.Select(Rounded), Ratio(gains)]);
        }
    }

    /// <summary>How often the 95% interval holds the price: at 2^16 samples, and stopping at about that error.</summary>
    public static void Coverage(string[] args)
    {
        MarkdownTable.Header("Payoff", "Auto", "Auto by tolerance", "Sobol", "Shift", "Auto's bias", "Shift's bias");
        foreach (KnownPayoff known in Chosen(KnownPayoff.All, args))
        {
            var options = new PricingOptions { Samples = 1 << 16 };
            int seeds = Seeds(args, 1000);
            Estimate[] auto = known.PriceOnSeeds(options, seeds);
            double typical = auto.Select(estimate => estimate.StandardError).Order().ElementAt(seeds / 2);
            Estimate[] stopped = known.PriceOnSeeds(new PricingOptions { Tolerance = 1.5 * typical }, seeds);
            Estimate[] sobol = known.PriceOnSeeds(options with { Method = Method.Sobol }, seeds);
            Estimate[] shifted = known.PriceOnSeeds(options with { Method = Method.ImportanceSampling }, seeds);
            MarkdownTable.Row(
            [
                known.Name,
                .. new[] { auto, stopped, sobol, shifted }.Select(estimates => CoverageCell(known, estimates)),
                $"{known.Bias(auto):F1}",
                $"{known.Bias(shifted):F1}",
            ]);
        }
    }

    /// <summary>The two solvers of the shift, at 2^20 samples: variance per sample, and the pilot's paths.</summary>
    public static void Shift(string[] args)
    {
        MarkdownTable.Header("Payoff", "Default: gain", "pilot", "Robbins-Monro: gain", "pilot");
        foreach (KnownPayoff known in Chosen(KnownPayoff.OfSuite, args))
        {
            IEnumerable<string> Cells(Method method)
            {
                Estimate[] estimates = known.PriceOnSeeds(
                    new PricingOptions { Method = method, Samples = 1 << 20 }, Seeds(args, 4));
                yield return Rounded(
                    known.CrudeVariance / estimates.Average(e => e.StandardError * e.StandardError * e.Evaluations));
                yield return Rounded(estimates.Average(estimate => estimate.Evaluations - estimate.Samples));
            }

            MarkdownTable.Row(
                [known.Name, .. Cells(Method.ImportanceSampling), .. Cells(Method.RobbinsMonroImportanceSampling)]);
        }
    }

    private static int Seeds(string[] args, int usual) =>
        args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : usual;

    private static IEnumerable<KnownPayoff> Chosen(IEnumerable<KnownPayoff> payoffs, string[] args) =>
        payoffs.Where(known => args.Length < 2 || args.Contains(known.Name));

    private static string CoverageCell(KnownPayoff known, Estimate[] estimates)
    {
        double warned = estimates.Average(estimate => estimate.Warnings.Count > 0 ? 100 : 0);
        return $"{100 * known.Coverage(estimates):F1}" + (warned >= 0.5 ? $" ({warned:F0}% warn)" : "");
    }

    private static string Ratio(double[] gains) =>
        Math.Max(1, gains[..^1].Max()) / gains[^1] is >= 0.01 and var ratio ? $"{ratio:F2}" : "under 0.01";

    private static string Rounded(double value) =>
        double.Parse($"{value:G3}", CultureInfo.InvariantCulture).ToString("#,0.###", CultureInfo.InvariantCulture);

    private static string UsualPlan(Estimate[] estimates) =>
        estimates.CountBy(estimate => Figures().Replace(estimate.Plan.ToString(), "")).MaxBy(plan => plan.Value).Key;

    [GeneratedRegex(@"( by)? [\d.]+")]
    private static partial Regex Figures();
}
