using Microsoft.CodeAnalysis;
using PayoffDsl.Samples;

namespace PayoffDsl.Generator.Tests.Language;

public class LimitTests
{
    /// <summary>Runs with the smallest stack that a compiler or a pricing thread is given.</summary>
    private static void OnASmallStack(Action action)
    {
        Exception failure = null;
        var thread = new Thread(() => failure = Record.Exception(action), maxStackSize: 1 << 20);
        thread.Start();
        thread.Join();
        Assert.Null(failure);
    }

    private static string Repeat(int count, Func<int, string> text) =>
        string.Concat(Enumerable.Range(0, count).Select(text));

    private static void AssertTooLarge(string source, string limit) => OnASmallStack(() =>
    {
        Diagnostic error = Assert.Single(new Build(source).Reported);
        Assert.Equal(("PAY016", "Note"), (error.Id, Build.Marked(error)));
        Assert.Contains(limit, Build.Message(error));
    });

    [LongFact]
    public void ASumOfFiveThousandTermsCompiles() => OnASmallStack(() =>
    {
        IPayoff payoff = Snippet.Compile(
            "return " + string.Join(" + ", Enumerable.Range(1, 5000).Select(i => $"{i}.0 * z[{i % 2}]")) + ";");
        double[] values = [0], gradient = new double[3];
        payoff.ValueAndGradientBatch([1, 2, 3], values, gradient);
        Assert.Equal([2500.0 * 2501, 2500.0 * 2500, 0], gradient);
        Assert.Equal(payoff.Evaluate([1, 2, 3]), values[0]);
    });

    [LongFact]
    public void NestingJustInsideTheLimitCompiles()
    {
        string branches = Repeat(230, i => $"if (z[0] < {i - 115} * 0.01) return {i} * z[1]; else ");
        OnASmallStack(() => Snippet.AssertFollowsItsMethod(Snippet.Compile(branches + "return z[2];")));
    }

    [Fact]
    public void DeeperNestingIsRefused() => AssertTooLarge(
        Snippet.Payoff($"return {Repeat(130, _ => "z[0] * (1 + ")}1{new string(')', 130)};"), "250 deep");

    [Fact]
    public void HelpersThatDoubleAtEachLevelAreRefused()
    {
        string helpers = Repeat(40, i => $"static double F{i}(double x) => F{i + 1}(F{i + 1}(x));")
            + "static double F40(double x) => x;";
        AssertTooLarge(Snippet.Payoff("return F0(z[0]);", helpers), "50000 operations");
    }

    [Fact]
    public void ADimensionOfAHundredThousandPrices() => OnASmallStack(() =>
    {
        // The price is the variance of the mean of the draws, times their number.
        IPayoff payoff = Snippet.Compile(
            "double[] copy = z.ToArray(); double sum = 0; foreach (double x in copy) sum += x;"
                + "return sum * sum / z.Length;",
            dimension: "100_000");
        Estimate estimate =
            MonteCarlo.Price(payoff, new PricingOptions { Method = Method.Crude, Samples = 256, Threads = 1 });
        Assert.Equal(1, estimate.Price, 4 * estimate.StandardError);
        double[] gradient = new double[100_000];
        payoff.ValueAndGradient([.. Enumerable.Repeat(1.0, 100_000)], gradient);
        Assert.Equal(2, gradient[^1], 1e-12);
    });

    [Theory]
    [InlineData(-1)]
    [InlineData(1_000_001)]
    public void ADimensionOutOfRangeIsRefused(int dimension)
    {
        AsianCall payoff = Suite.Asian with { Fixings = dimension };
        var thrown = Assert.Throws<ArgumentOutOfRangeException>(() => MonteCarlo.Price(payoff));
        Assert.Contains("from 0 to 1000000", thrown.Message);
    }

    [Fact]
    public void ALoopThatNeverEndsIsStopped()
    {
        IPayoff payoff = Snippet.Compile("double x = z[0]; while (x < 1) x *= -1; return x;");
        var thrown = Assert.Throws<InvalidOperationException>(() => payoff.EvaluateBatch([0.5, 0, 0], new double[1]));
        Assert.Contains("10000000 steps", thrown.Message);
    }

    [Fact]
    public void AHugeBoundThatEveryPathLeavesEarlyCostsNothing() => Snippet.AssertFollowsItsMethod(Snippet.Compile("""
        double x = 2 + z[0];
        for (int i = 0; i < int.MaxValue; i++) { x *= x + Math.Exp(i); if (x > 20) break; }
        return x;
        """));

    [Fact]
    public void AScratchArrayPastTheLimitIsRefused()
    {
        IPayoff payoff = Snippet.Compile("var s = new double[100_000_000]; s[(int)z[0]] = z[1]; return s[0];");
        var thrown = Assert.Throws<InvalidOperationException>(() => payoff.EvaluateBatch([0, 0, 0], new double[1]));
        Assert.Contains("1024 MiB", thrown.Message);
    }
}
