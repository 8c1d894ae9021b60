namespace PayoffDsl.Tests.Pricing;

public class EstimateTests
{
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

    // With one degree of freedom t is Cauchy's, and with two it has a closed form as well.
    [Theory]
    [InlineData(1e-30)]
    [InlineData(0.3)]
    [InlineData(0.9999)]
    [InlineData(1 - 1e-15)]
    public void TheIntervalWorksAtAnyLevel(double level)
    {
        double High(long freedom) =>
            new Estimate { StandardError = 1, DegreesOfFreedom = freedom }.ConfidenceInterval(level).High;
        double cauchy = level < 0.5 ? Math.Tan(Math.PI * level / 2) : 1 / Math.Tan(Math.PI * (1 - level) / 2);

        Assert.Equal(1, High(1) / cauchy, 1e-9);
        Assert.Equal(1, High(2) / (level * Math.Sqrt(2 / ((1 - level) * (1 + level)))), 1e-9);
        Assert.Equal(1, High(1999) / High(2000), 1e-5);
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
}
