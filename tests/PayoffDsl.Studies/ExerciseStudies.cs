using PayoffDsl.Contracts;
using PayoffDsl.Tests.Stopping;
using static PayoffDsl.Studies.MarkdownTable;

namespace PayoffDsl.Studies;

/// <summary>The figures in docs/exercise.md.</summary>
internal static class ExerciseStudies
{
    /// <summary>Both bounds at the default options.</summary>
    public static void Prices(StudyArguments arguments)
    {
        Header("Case", "Known", "Lower", "Upper", "Apart");
        foreach (string name in arguments.Names)
        {
            ExerciseCase known = ExerciseCases.All[name];
            (Estimate lower, Estimate upper) = MonteCarlo.Bounds(known.Payoff());
            string interval = known.Low == known.High ? $"{known.Low}" : $"{known.Low} to {known.High}";
            Row(name, interval, Show(lower), Show(upper), Percent((upper.Price / lower.Price) - 1));
        }
    }

    /// <summary>Each put at the default options, on its own dates and as an American.</summary>
    public static void TwentyPuts(StudyArguments arguments)
    {
        Header("Spot", "Volatility", "Years", "Bermudan", "From the lattice", "American", "From the lattice");
        foreach ((Lattice share, Bermudan put) in ExerciseCases.TwentyPuts.Take(arguments.Number ?? int.MaxValue))
        {
            double years = put.Dates[^1];
            Estimate own = MonteCarlo.Price(put.Under(share.Model()));
            Estimate any = MonteCarlo.Price(new American(put.Strike, years, OptionType.Put).Under(share.Model()));
            Row(
                $"{share.Spot}",
                $"{share.Volatility}",
                $"{years}",
                Show(own),
                Percent((own.Price / share.Bermudan(put.Strike, put.Dates, -1)) - 1),
                Show(any),
                Percent((any.Price / share.American(put.Strike, years, -1)) - 1));
        }
    }

    /// <summary>How often each interval holds the true value, at 2^15 samples.</summary>
    public static void Coverage(StudyArguments arguments)
    {
        Header("Case", "Price", "Delta", "Gamma", "Vega");
        foreach (string name in arguments.Names)
        {
            ExerciseCase known = ExerciseCases.All[name];
            PricingOptions options = new() { Samples = 1 << 15, SecondOrder = ["Model.Spot"] };
            Risk[] runs = Seeds.Run(arguments.Number ?? 400, options, own => MonteCarlo.Greeks(known.Payoff(), own));
            string Share(Func<Risk, bool> holds) => $"{runs.Average(run => holds(run) ? 100 : 0):F1}%";
            string Of(Func<Risk, Greek> read, int greek) =>
                Share(run => Math.Abs(read(run).Value - known.Greeks[greek]) <= 1.96 * read(run).StandardError);
            Row(
                name,
                Share(run =>
                    run.Price.ConfidenceInterval() is var (low, high) && low <= known.Low && known.Low <= high),
                Of(run => run["Model.Spot"], 0),
                Of(run => run["Model.Spot", "Model.Spot"], 1),
                Of(run => run["Model.Volatility"], 2));
        }
    }

    private static string Show(Estimate price) => new Greek(price.Price, price.StandardError).ToString();

    private static string Percent(double share) => $"{100 * share:F3}%";
}
