namespace PayoffDsl.Tests.Pricing;

public class OptionsAndEstimateTests
{
    private static readonly FunctionPayoff Linear = new(1, z => z[0]);

    private static readonly Dictionary<string, PricingOptions> Bad = new()
    {
        ["Samples 0"] = new() { Samples = 0 },
        ["Samples -5"] = new() { Samples = -5 },
        ["Samples 9223372036854775807"] = new() { Samples = long.MaxValue },
        ["Threads 0"] = new() { Threads = 0 },
        ["Tolerance 0"] = new() { Tolerance = 0 },
        ["Tolerance NaN"] = new() { Tolerance = double.NaN },
        ["RelativeTolerance -1"] = new() { RelativeTolerance = -1 },
        ["Method null"] = new() { Method = null },
    };

    public static TheoryData<string> BadNames => [.. Bad.Keys];

    [Theory]
    [MemberData(nameof(BadNames))]
    public void ABadOptionIsNamedWithItsValue(string name)
    {
        string message = Assert.ThrowsAny<ArgumentException>(() => MonteCarlo.Price(Linear, Bad[name])).Message;
        Assert.All(name.Split(' '), word => Assert.Contains(word, message));
    }

    [Fact]
    public void OptionsMayBeTargetTyped() => Assert.Equal(64, MonteCarlo.Price(Linear, new() { Samples = 64 }).Samples);

    // Two-sided points of Student's t, from scipy.stats.t.ppf.
    [Theory]
    [InlineData(1, 0.95, 12.706204736)]
    [InlineData(15, 0.95, 2.131449546)]
    [InlineData(31, 0.99, 2.744041919)]
    [InlineData(1999, 0.95, 1.961151420)]
    [InlineData(2000, 0.95, 1.961150826)]
    [InlineData(1_000_000_000_000, 0.95, 1.959963985)]
    public void TheIntervalUsesStudentsT(long freedom, double level, double quantile)
    {
        var estimate = new Estimate { Price = 10, StandardError = 2, DegreesOfFreedom = freedom };
        (double low, double high) = estimate.ConfidenceInterval(level);

        Assert.Equal(10 - (2 * quantile), low, 1e-7);
        Assert.Equal(10 + (2 * quantile), high, 1e-7);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(95)]
    [InlineData(double.NaN)]
    public void ALevelIsAProbability(double level) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new Estimate().ConfidenceInterval(level));

    [Theory]
    [InlineData(3.3118247, 0.0000123, "3.311825 ± 0.000012")]
    [InlineData(1234.56, 250, "1235 ± 250")]
    [InlineData(0.1, 0, "0.1 ± 0")]
    public void DigitsAreRoundedToTheErrorBar(double value, double error, string text) =>
        Assert.Equal(text, new Greek(value, error).ToString());

    [Fact]
    public void FewPayingPathsAndHeavyTailsAreFlagged()
    {
        var options = new PricingOptions { Method = Method.Crude, Samples = 100_000 };
        string Warning(Func<ReadOnlySpan<double>, double> payoff) =>
            Assert.Single(MonteCarlo.Price(new FunctionPayoff(1, payoff), options).Warnings);

        Assert.Contains("samples paid", Warning(z => z[0] > 3.8 ? 1 : 0));
        Assert.Contains("dominate", Warning(z => z[0] > 3.8 ? 0 : 100));
        Assert.Contains("dominate", Warning(z => Math.Exp(3 * z[0])));
        Assert.Contains("overflows", Warning(z => 1e200 * z[0]));
    }

    [Fact]
    public void AToleranceIsNotMetByMissingTheEvent()
    {
        // The first 4,096 draws nearly always miss it, and so show an error of zero.
        var options = new PricingOptions { Method = Method.Crude, Tolerance = 1e-4 };
        Estimate estimate = MonteCarlo.Price(new FunctionPayoff(1, z => z[0] > 4 ? 1 : 0), options);

        Assert.Equal(3.167e-5, estimate.Price, 4 * estimate.StandardError);
    }
}
