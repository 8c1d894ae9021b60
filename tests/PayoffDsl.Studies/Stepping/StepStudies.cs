using System.Globalization;
using PayoffDsl.Contracts;
using PayoffDsl.Tests.Contracts;
using PayoffDsl.Tests.Stepping;
using static PayoffDsl.Studies.MarkdownTable;

namespace PayoffDsl.Studies;

/// <summary>The tables in docs/steps.md.</summary>
internal static class StepStudies
{
    public static string[] FellerRatios { get; } =
        ["feller-0.01", "feller-0.04", "feller-0.25", "feller-1", "feller-4"];

    /// <summary>How often the interval holds the true price, at 2^13 samples and asked for that error.</summary>
    public static void Coverage(StudyArguments arguments)
    {
        Header("Case", "2^13 samples", "By tolerance", "Largest bias", "Runs that warn");
        foreach (string name in arguments.Names)
        {
            ReferenceCase known = SteppedCases.All[name];
            Estimate[] bySamples = Prices(known, arguments.Number ?? 1000, new() { Samples = 1 << 13 });
            double tolerance = bySamples.Select(run => run.StandardError).Order().ElementAt(bySamples.Length / 2);
            Estimate[] byTolerance = Prices(known, bySamples.Length, new() { Tolerance = tolerance });
            Row(
                name,
                Covered(known, bySamples),
                Covered(known, byTolerance),
                $"{Math.Max(Bias(known, bySamples), Bias(known, byTolerance)):F2}",
                $"{bySamples.Concat(byTolerance).Average(run => run.Warnings.Count > 0 ? 100 : 0):F1}%");
        }
    }

    /// <summary>The same at the default options, whose small errors leave the steps least room.</summary>
    public static void Defaults(StudyArguments arguments)
    {
        Header("Case", "Error", "From the steps", "Covered", "Bias");
        foreach (string name in arguments.Names)
        {
            ReferenceCase known = SteppedCases.All[name];
            Estimate[] runs = Prices(known, arguments.Number ?? 1000, new());
            string Mean(Func<Estimate, double> figure) => Rounded(runs.Average(figure), digits: 2);
            string bias = $"{Bias(known, runs):F2}";
            Row(name, Mean(run => run.StandardError), Mean(run => run.StepError), Covered(known, runs), bias);
        }
    }

    /// <summary>How often 1.96 errors reach each of a call's ten Greeks, at 2^12 samples.</summary>
    public static void Greeks(StudyArguments arguments)
    {
        Header("Case", "Mean coverage", "Least", "Of", "Largest bias");
        var call = new European(1, 1);
        foreach (string name in arguments.Names)
        {
            Heston model = SteppedCases.AtFeller(double.Parse(name.Split('-')[1], CultureInfo.InvariantCulture));
            var options = new PricingOptions { Samples = 1 << 12 };
            Risk[] runs =
                Seeds.Run(arguments.Number ?? 1000, options, run => MonteCarlo.Greeks(call.Under(model), run));
            (string Name, double Coverage, double Bias)[] figures =
            [
                .. SteppedCases.GreekNames.Zip(SteppedCases.Greeks(call, model), (greek, truth) => (
                    greek,
                    runs.Average(run => Covers(run[greek].Value - truth, 1.96 * run[greek].StandardError)),
                    Bias([.. runs.Select(run => run[greek].Value - truth)]))),
            ];
            (string worst, double least, _) = figures.MinBy(each => each.Coverage);
            (double mean, double bias) = (figures.Average(each => each.Coverage), figures.Max(each => each.Bias));
            Row(name, $"{mean:F1}", $"{least:F1}", $"`{worst}`", $"{bias:F2}");
        }
    }

    /// <summary>The references that have no formula, on three grids and in their limit.</summary>
    public static void Pde(StudyArguments arguments)
    {
        Header("Case", "Coarse", "Middle", "Fine", "Limit");
        void Print(string name, Func<int, double> price)
        {
            double[] found = [.. Enumerable.Range(0, 3).Select(grid => price((arguments.Number ?? 50) << grid))];
            double limit = ((8 * found[2]) - (6 * found[1]) + found[0]) / 3;
            Row([name, .. found.Append(limit).Select(value => $"{value:F5}")]);
        }

        Print("barrier", cells => HestonPde.DownAndOut(SteppedCases.Skewed, barrier: 98, strike: 100, 1, cells));
        Print("lookback", cells => HestonPde.Lookback(SteppedCases.Skewed, expiry: 1, cells));
    }

    private static Estimate[] Prices(ReferenceCase known, int seeds, PricingOptions options) =>
        Seeds.Run(seeds, options, run => MonteCarlo.Price(known.Contract.Under(known.Model), run));

    private static string Covered(ReferenceCase known, Estimate[] runs) =>
        $"{runs.Average(run => Covers(run.Price - known.Value, run.ConfidenceInterval().High - run.Price)):F1}";

    private static int Covers(double miss, double reach) => Math.Abs(miss) <= reach ? 100 : 0;

    private static double Bias(ReferenceCase known, Estimate[] runs) =>
        Bias([.. runs.Select(run => run.Price - known.Value)]);

    /// <summary>The mean miss, in root mean squares of one run's miss.</summary>
    private static double Bias(double[] misses) =>
        Math.Abs(misses.Average()) / Math.Sqrt(misses.Average(miss => miss * miss));
}
