namespace PayoffDsl.Tests.Pricing;

public partial class HeavyTailTests
{
    // The square of exp(a z^2) has a mean for a < 1/4, and that of r^-a in k dimensions for a < k/2.
    [Theory]
    [InlineData(0.3, 0, 0, true)]
    [InlineData(0.23, 0, 0, false)]
    [InlineData(0, 0.7, 0, true)]
    [InlineData(0, 0.45, 0, false)]
    [InlineData(0, 0.9, 1, false)]
    [InlineData(0, 1.4, 1, true)]
    public void MoreSamplesAreAdvisedOnlyIfTheVarianceIsFinite(
        double growth, double order, double second, bool isInfinite)
    {
        var payoff = new Spike(growth, order, second);
        Notice[] notices =
            [.. Seeds(4).SelectMany(options => MonteCarlo.Price(payoff, options).Notices)];

        Assert.NotEmpty(notices);
        Assert.All(notices, notice =>
        {
            Assert.Equal(NoticeKind.HeavyTail, notice.Kind);
            Assert.Equal(isInfinite, notice.Finding.Contains("more samples will not help"));
            Assert.Equal(!isInfinite, notice.Advice.Contains("Take more samples"));
        });
    }

    [Fact]
    public void AGreekWithAHeavyTailIsNamedThoughThePriceIsSound()
    {
        Risk[] risks = [.. Seeds(10).Select(options => MonteCarlo.Greeks(new Root(2, 0.3), options))];
        Notice[] notices = [.. risks.SelectMany(risk => risk.Notices).Where(each => each.Kind == NoticeKind.HeavyTail)];

        Assert.All(risks, risk => Assert.Empty(risk.Price.Warnings));
        Assert.InRange(notices.Length, 5, 10);
        Assert.All(notices, notice => Assert.Equal(["Level"], notice.Parameters));
    }

    private static IEnumerable<PricingOptions> Seeds(int count) => Enumerable.Range(0, count)
        .Select(seed => new PricingOptions { Method = Method.Crude, Samples = 1 << 15, Seed = seed });

    [Payoff]
    internal readonly partial record struct Spike(double Growth, double Order, double Second)
    {
        public int Dimension => 2;

        public double Evaluate(ReadOnlySpan<double> z) => Math.Exp(Growth * z[0] * z[0])
            * Math.Pow(((z[0] - 0.3) * (z[0] - 0.3)) + (Second * z[1] * z[1]), -Order / 2);
    }

    /// <summary>The derivative in the level has an infinite variance.</summary>
    [Payoff]
    internal readonly partial record struct Root(double Size, double Level)
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z) => Size * Math.Pow(Math.Abs(z[0] - Level), 0.25);
    }
}
