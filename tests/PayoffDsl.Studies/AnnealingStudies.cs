using System.Diagnostics;
using MathNet.Numerics.Statistics;
using PayoffDsl.Annealing.Searching;
using PayoffDsl.Samples;
using PayoffDsl.Sampling;

namespace PayoffDsl.Studies;

/// <summary>The tables of docs/annealing.md and docs/paper.md. Each takes a number of seeds.</summary>
internal static class AnnealingStudies
{
    private const int Seeds = 10;

    // The best pair ratios of six long searches and -I, from an independent NumPy implementation.
    private static readonly Dictionary<string, double> BestKnown = new()
    {
        ["asian"] = 0.213,
        ["asian-252"] = 0.214,
        ["asian-far"] = 0.5,
        ["covariance"] = 0.281,
        ["basket"] = 0.286,
        ["straddle"] = 0.496,
        ["worst-of"] = 0.181,
        ["cliquet"] = 0.259,
        ["himalaya"] = 0.276,
        ["variance-call"] = 1,
        ["digital"] = 0.038,
    };

    /// <summary>The payoffs of <see cref="DynamicCoverage"/>.</summary>
    public static IReadOnlyList<KnownPayoff> DynamicPayoffs { get; } =
        [.. KnownPayoff.OfSuite.Where(known => known.Name is "asian" or "covariance" or "straddle" or "worst-of")];

    /// <summary>The default search, beside -I, the bound and the best pair known.</summary>
    public static void Search(StudyArguments arguments)
    {
        MarkdownTable.Header(
            "Payoff", "-I", "Bound", "Best known",
            "Found, median", "Found, worst", "Claimed / measured", "Evaluations");
        foreach (KnownPayoff known in arguments.Payoffs)
        {
            Trial[] trials = Run(known.Payoff, new AnnealingOptions(), arguments.Number ?? Seeds);
            double[] claims = [.. trials.Select(trial => trial.Result.Variance / trial.Variance)];
            MarkdownTable.Row(
                known.Name,
                $"{Measure(known.Payoff, Antithetic.Mirror(known.Payoff.Dimension)).Ratio:F3}",
                $"{Median(trials, trial => trial.Result.VarianceBound / trial.Result.CrudeVariance):F3}",
                $"{BestKnown[known.Name]:F3}",
                $"{Median(trials, trial => trial.Ratio):F4}",
                $"{trials.Max(trial => trial.Ratio):F4}",
                $"{claims.Min():F2} to {claims.Max():F2}",
                $"{Median(trials, trial => trial.Result.Evaluations) / 1e6:F2}M");
        }
    }

    /// <summary>Every variant of the paper on both of its products.</summary>
    public static void Variants(StudyArguments arguments)
    {
        int seeds = arguments.Number ?? Seeds;
        AnnealingOptions paper = AnnealingOptions.Paper;
        (string Name, AnnealingOptions Options)[] variants =
        [
            ("`AnnealingOptions.Paper`", paper),
            ("Printed constants: `Normalize = false, Heat = 4`", paper with { Normalize = false, Heat = 4 }),
            ("`Normalize = false`", paper with { Normalize = false }),
            ("`Chart = Cayley`", paper with { Chart = AnnealingChart.Cayley }),
            ("`BatchSize = 8`", paper with { BatchSize = 8 }),
            ("`Schedule = RobbinsMonro`", paper with { Schedule = AnnealingSchedule.RobbinsMonro }),
            ("`Schedule = GelfandMitter, StepSize = 10`",
                paper with { Schedule = AnnealingSchedule.GelfandMitter, StepSize = 10 }),
            ("`Schedule = Continuous, BatchSize = 4096, Iterations = 300`",
                paper with { Schedule = AnnealingSchedule.Continuous, BatchSize = 4096, Iterations = 300 }),
            ("The default search", new AnnealingOptions()),
        ];

        MarkdownTable.Header("Variant", "Asian", "ms", "Covariance swap", "ms");
        foreach ((string name, AnnealingOptions options) in variants)
        {
            MarkdownTable.Row(
                [name, .. Cells(Run(Suite.Asian, options, seeds)), .. Cells(Run(Suite.Covariance, options, seeds))]);
        }

        static string[] Cells(Trial[] trials) =>
        [
            $"{trials.Min(trial => trial.Ratio):F3} to {trials.Max(trial => trial.Ratio):F3}",
            $"{trials.Min(trial => trial.Milliseconds):F0}",
        ];
    }

    /// <summary>How often the 95% intervals of the dynamic estimator hold the true price, over 1,000 seeds.</summary>
    public static void DynamicCoverage(StudyArguments arguments)
    {
        int runs = arguments.Number ?? 1000;
        AnnealingOptions paper = AnnealingOptions.Paper with { Iterations = 1000 };
        var options = new PricingOptions { Samples = 50_000 };
        (string Name, Method Method)[] methods =
        [
            ("`Dynamic`", Method.Dynamic),
            ("Paper's iteration, heat recycled", Method.DynamicWith(paper, recycleHeat: true)),
        ];

        MarkdownTable.Header("Payoff", "Method", "Coverage", "Offset", "Offset with a fixed matrix");
        foreach (KnownPayoff known in arguments.Payoffs)
        {
            // A fixed matrix has no bias, so its offset is the luck of these seeds and the error of the reference.
            Method control = Method.Antithetic(Annealer.Optimize(known.Payoff).Antithetic);
            string controlOffset = Offset(known.PriceOnSeeds(options with { Method = control }, runs));
            foreach ((string description, Method method) in methods)
            {
                Estimate[] estimates = known.PriceOnSeeds(options with { Method = method }, runs);
                string coverage = $"{100 * known.Coverage(estimates):F1}%";
                MarkdownTable.Row(known.Name, description, coverage, Offset(estimates), controlOffset);
            }

            string Offset(Estimate[] estimates)
            {
                double error = Math.Sqrt(estimates.Sum(estimate => Math.Pow(estimate.StandardError, 2))) / runs;
                return $"{(estimates.Average(estimate => estimate.Price) - known.Price) / error:F1}";
            }
        }
    }

    private static Trial[] Run(IPayoff payoff, AnnealingOptions options, int seeds) =>
        [.. Enumerable.Range(1, seeds).Select(seed => RunOnce(payoff, options with { Seed = seed }))];

    private static Trial RunOnce(IPayoff payoff, AnnealingOptions options)
    {
        long start = Stopwatch.GetTimestamp();
        AnnealingResult result = Annealer.Optimize(payoff, options);
        double milliseconds = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        (double variance, double ratio) = Measure(payoff, result.Antithetic);
        return new Trial(result, milliseconds, variance, ratio);
    }

    // The crude variance is taken over both ends of the pairs, so that a rare payoff's noise cancels in the ratio.
    private static (double Variance, double Ratio) Measure(IPayoff payoff, Antithetic antithetic)
    {
        var draws = new SearchDraws(new NormalStream(0, StreamPurpose.Pricing), payoff.Dimension);
        var scaled = new SearchPayoff(payoff, draws, CancellationToken.None);
        using var race = new Race(scaled, draws, [antithetic]);
        race.ExtendTo(scaled.Sizes.AdaptCap(4_000_000));
        return (scaled.InOwnUnits(race.CrudeVariance(0) * race.Ratio(0)), race.Ratio(0));
    }

    private static double Median(Trial[] trials, Func<Trial, double> figure) => trials.Select(figure).Median();

    private sealed record Trial(AnnealingResult Result, double Milliseconds, double Variance, double Ratio);
}
