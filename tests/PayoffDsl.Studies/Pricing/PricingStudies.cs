using System.Text.RegularExpressions;
using static PayoffDsl.Studies.MarkdownTable;

namespace PayoffDsl.Studies;

/// <summary>The tables of docs/auto.md and docs/pricing.md. Each takes a number of seeds.</summary>
internal static partial class PricingStudies
{
    /// <summary>Auto's gain on the suite.</summary>
    public static void Gain(StudyArguments arguments)
    {
        int seeds = arguments.Number ?? 100;
        Header("Payoff", "Gain at 2^20", "Gain at 2^18", "Usual plan");
        foreach (KnownPayoff known in arguments.Payoffs)
        {
            Estimate[] large = known.PriceOnSeeds(new PricingOptions { Samples = 1 << 20 }, seeds);
            Estimate[] small = known.PriceOnSeeds(new PricingOptions { Samples = 1 << 18 }, seeds);
            Row(known.Name, Rounded(known.Gain(large)), Rounded(known.Gain(small)), UsualPlan(large));
        }
    }

    /// <summary>The gain of each method at 2^18 samples.</summary>
    public static void Methods(StudyArguments arguments)
    {
        int seeds = arguments.Number ?? 100;
        Method[] methods = [Method.Mirror, Method.Dynamic, Method.ImportanceSampling, Method.Sobol, Method.Auto];
        Header("Payoff", "Mirror", "Dynamic", "Shift", "Sobol", "Auto", "Best other over Auto");
        foreach (KnownPayoff known in arguments.Payoffs)
        {
            double[] gains = Array.ConvertAll(
                methods, method => known.Gain(known.PriceOnSeeds(new() { Method = method, Samples = 1 << 18 }, seeds)));
            Row([known.Name, .. gains.Select(gain => Rounded(gain)), Ratio(gains)]);
        }
    }

    /// <summary>How often the 95% interval holds the price: at a fixed budget, and stopping near that error.</summary>
    public static void Coverage(StudyArguments arguments)
    {
        int seeds = arguments.Number ?? 1000;
        Header("Payoff", "Auto", "Auto by tolerance", "Sobol", "Shift", "Auto's bias", "Shift's bias");
        foreach (KnownPayoff known in arguments.Payoffs)
        {
            // Many regions are hardest to cover on a small budget.
            var options = new PricingOptions { Samples = KnownPayoff.OfScattered.Contains(known) ? 1 << 12 : 1 << 16 };
            Estimate[] auto = known.PriceOnSeeds(options, seeds);
            double typical = auto.Select(estimate => estimate.StandardError).Order().ElementAt(seeds / 2);
            Estimate[] stopped = known.PriceOnSeeds(new PricingOptions { Tolerance = 1.5 * typical }, seeds);
            Estimate[] sobol = known.PriceOnSeeds(options with { Method = Method.Sobol }, seeds);
            Estimate[] shifted = known.PriceOnSeeds(options with { Method = Method.ImportanceSampling }, seeds);
            Row(
            [
                known.Name,
                .. new[] { auto, stopped, sobol, shifted }.Select(estimates => CoverageCell(known, estimates)),
                $"{known.Bias(auto):F1}",
                $"{known.Bias(shifted):F1}",
            ]);
        }
    }

    /// <summary>The two solvers of the shift, at 2^20 samples: variance per sample, and the pilot's paths.</summary>
    public static void Shift(StudyArguments arguments)
    {
        int seeds = arguments.Number ?? 4;
        Header("Payoff", "Default: gain", "pilot", "Robbins-Monro: gain", "pilot");
        foreach (KnownPayoff known in arguments.Payoffs)
        {
            IEnumerable<string> Cells(Method method)
            {
                Estimate[] estimates = known.PriceOnSeeds(new() { Method = method, Samples = 1 << 20 }, seeds);
                yield return Rounded(known.GainByErrorBars(estimates));
                yield return Rounded(estimates.Average(estimate => estimate.Evaluations - estimate.Samples));
            }

            Row(
                [known.Name, .. Cells(Method.ImportanceSampling), .. Cells(Method.RobbinsMonroImportanceSampling)]);
        }
    }

    private static string CoverageCell(KnownPayoff known, Estimate[] estimates)
    {
        double warned = estimates.Average(estimate => estimate.Warnings.Count > 0 ? 100 : 0);
        return $"{100 * known.Coverage(estimates):F1}" + (warned >= 0.5 ? $" ({warned:F0}% warn)" : "");
    }

    private static string Ratio(double[] gains) =>
        Math.Max(1, gains[..^1].Max()) / gains[^1] is >= 0.01 and var ratio ? $"{ratio:F2}" : "under 0.01";

    private static string UsualPlan(Estimate[] estimates) =>
        estimates.CountBy(estimate => Figures().Replace(estimate.Plan.ToString(), "")).MaxBy(plan => plan.Value).Key;

    [GeneratedRegex(@"( by)? [\d.]+")]
    private static partial Regex Figures();
}
