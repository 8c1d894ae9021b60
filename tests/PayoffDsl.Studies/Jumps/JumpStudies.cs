using static PayoffDsl.Studies.MarkdownTable;

namespace PayoffDsl.Studies;

/// <summary>The tables on jumps in docs/greeks.md and docs/auto.md. Each takes a number of seeds.</summary>
internal static class JumpStudies
{
    /// <summary>Auto's gain at 2^17 samples, from the spread of the prices about the true one.</summary>
    public static void Gain(StudyArguments arguments)
    {
        Header("Contract", "Crude variance", "Gain", "Conditioned");
        foreach (KnownJump known in Chosen(arguments))
        {
            Estimate[] runs = Seeds.Run(
                arguments.Number ?? 100, new() { Samples = 1 << 17 }, run => MonteCarlo.Price(known.Payoff, run));
            double crude = runs.Average(run => run.CrudeVariance);
            double spread = runs.Average(run => Math.Pow(run.Price - known.Price.Value, 2));
            double conditioned = runs.Average(run => run.Plan.ToString().Contains("conditioned") ? 100 : 0);
            string gain = Rounded(crude / spread / runs.Average(run => run.Evaluations));
            Row(known.Name, Rounded(crude), gain, $"{conditioned:F0}%");
        }
    }

    /// <summary>How far delta and gamma are from the truth at 2^17 samples.</summary>
    public static void Greeks(StudyArguments arguments)
    {
        Header("Contract", "Delta", "Its deviation", "Gamma", "Its deviation", "Largest bias");
        foreach (KnownJump known in Chosen(arguments))
        {
            (Greek Found, double Miss)[][] figures = Figures(known, arguments.Number ?? 100, 1 << 17);
            string Deviation(int figure) => Rounded(RootMeanSquare(figures[figure]), digits: 2);
            Row(
                known.Name,
                Rounded(known.Greeks[known.Spot].Value),
                Deviation(1),
                Rounded(known.SecondOrder[known.Spot].Value),
                Deviation(1 + known.Greeks.Count),
                $"{figures.Max(Bias):F1}");
        }
    }

    /// <summary>How often a 95% interval holds the truth at 2^14 samples, for the worst figure of each order.</summary>
    public static void Coverage(StudyArguments arguments)
    {
        Header("Contract", "Price", "First order", "Second order", "Largest bias");
        foreach (KnownJump known in Chosen(arguments))
        {
            (Greek Found, double Miss)[][] figures = Figures(known, arguments.Number ?? 1000, 1 << 14);
            string Least(Range some) => $"{figures[some].Min(Coverage):F1}";
            int second = 1 + known.Greeks.Count;
            Row(known.Name, Least(..1), Least(1..second), Least(second..), $"{figures.Max(Bias):F1}");
        }
    }

    private static IEnumerable<KnownJump> Chosen(StudyArguments arguments) =>
        KnownJump.All.Where(known => arguments.Names.Contains(known.Name));

    /// <summary>Returns each of <see cref="KnownJump.Figures"/> on every seed.</summary>
    private static (Greek Found, double Miss)[][] Figures(KnownJump known, int seeds, long samples)
    {
        var options = new PricingOptions { Samples = samples, SecondOrder = [known.Spot] };
        (string Name, Greek Found, double Miss)[][] runs =
            Seeds.Run(seeds, options, run => known.Figures(MonteCarlo.Greeks(known.Payoff, run)));
        return [.. runs[0].Select((_, figure) => Array.ConvertAll(runs, run => (run[figure].Found, run[figure].Miss)))];
    }

    private static double RootMeanSquare((Greek Found, double Miss)[] runs) =>
        Math.Sqrt(runs.Average(run => run.Miss * run.Miss));

    /// <summary>How far the mean of the runs is from the truth, in its standard errors.</summary>
    private static double Bias((Greek Found, double Miss)[] runs) =>
        Math.Abs(runs.Sum(run => run.Miss)) / (RootMeanSquare(runs) * Math.Sqrt(runs.Length));

    private static double Coverage((Greek Found, double Miss)[] runs) =>
        runs.Average(run => Math.Abs(run.Miss) <= 1.96 * run.Found.StandardError ? 100 : 0);
}
