using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace PayoffDsl.Tests.Models;

/// <summary>Assertions that the tests of models and contracts share.</summary>
internal static class Expect
{
    public static PricingOptions Sobol { get; } = new() { Method = Method.Sobol, Samples = 1 << 16, Seed = 1 };

    public static PricingOptions Auto { get; } = new() { Samples = 1 << 15, Seed = 1 };

    public static PricingOptions Crude { get; } =
        new() { Method = Method.Crude, Samples = 1 << 10, Seed = 1, Threads = 1 };

    /// <summary>Within four standard errors, and a share of the value for the expected value's own error.</summary>
    public static void Near(double expected, Greek found, double bias = 1e-7) => Assert.True(
        Math.Abs(found.Value - expected) <= 4 * found.StandardError + bias * Math.Abs(expected) + 1e-9,
        $"Found {found}, and expected {expected}.");

    public static void Near(double expected, Estimate found) =>
        Near(expected, new Greek(found.Price, found.StandardError));

    public static void Price(double expected, IPayoff payoff) => Near(expected, MonteCarlo.Price(payoff, Sobol));

    /// <summary>The price is the formula's, and each named Greek is its slope in that argument.</summary>
    public static Risk GreeksOf(
        Func<double[], double> formula,
        Func<double[], IPayoff> payoff,
        (string Name, double Value)[] at,
        double bias = 1e-6)
    {
        double[] values = [.. at.Select(parameter => parameter.Value)];
        Risk risk = MonteCarlo.Greeks(payoff(values), Sobol);
        Near(formula(values), new Greek(risk.Price.Price, risk.Price.StandardError), bias);
        Assert.All(at, (parameter, i) => Near(Formulas.Slope(formula, values, i), risk[parameter.Name], bias));
        return risk;
    }

    /// <summary>Each named Greek is the slope of the price on the same draws.</summary>
    public static void GreeksOnCommonDraws(Func<double[], IPayoff> payoff, params (string Name, double Value)[] at)
    {
        double[] values = [.. at.Select(parameter => parameter.Value)];
        Risk risk = MonteCarlo.Greeks(payoff(values), Crude);
        Assert.All(at, (parameter, i) =>
        {
            double slope = Formulas.Slope(x => MonteCarlo.Price(payoff(x), Crude).Price, values, i, 1e-8);
            Assert.Equal(slope, risk[parameter.Name].Value, 1e-4 * (0.1 + Math.Abs(slope)));
        });
    }

    /// <summary>Each named Greek is the slope of plain Sobol prices over a step that many paths jump within.</summary>
    public static void GreeksOfWideDifferences(Func<double[], IPayoff> payoff, params (string Name, double Value)[] at)
    {
        const int Seeds = 12;
        double[] values = [.. at.Select(parameter => parameter.Value)];
        Risk risk = MonteCarlo.Greeks(payoff(values), new PricingOptions { Samples = 1 << 15, Seed = 1 });
        Assert.All(at, (parameter, i) =>
        {
            double step = 0.005 * parameter.Value;
            double Price(int seed, double move) => MonteCarlo.Price(
                payoff([.. values[..i], values[i] + move, .. values[(i + 1)..]]),
                Sobol with { Samples = 1 << 14, Seed = seed, Threads = 1 }).Price;
            double[] slopes =
                [.. Enumerable.Range(0, Seeds).Select(seed => (Price(seed, step) - Price(seed, -step)) / (2 * step))];
            double error = slopes.StandardDeviation() / Math.Sqrt(Seeds);
            Near(slopes.Mean(), Greek.Sum(risk[parameter.Name], new Greek(0, error)));
        });
    }

    /// <summary>
    /// Returns the payoff on 37 fixed draws, after checking that the compiled code gives what the source does.
    /// </summary>
    public static double[] Values(IPayoff payoff)
    {
        double[] values = new double[37], draws = new double[values.Length * payoff.Dimension];
        Normal.Samples(new Random(1), draws, 0, 1);
        payoff.EvaluateBatch(draws, values);
        Assert.All(values, (value, row) =>
        {
            Assert.True(double.IsFinite(value));
            Assert.Equal(payoff.Evaluate(draws.AsSpan(row * payoff.Dimension, payoff.Dimension)), value, 1e-8);
        });
        return values;
    }

    public static void Same(IEnumerable<double> expected, IEnumerable<double> found) =>
        Assert.Equal(expected, found, (x, y) => Math.Abs(x - y) < 1e-9);

    public static void Refused(Func<object> action, params string[] words)
    {
        string message = Assert.ThrowsAny<ArgumentException>(action).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }
}
