using PayoffDsl.Contracts;
using PayoffDsl.Samples;

namespace PayoffDsl.Tests.Pricing;

public class NoticeTests
{
    [Theory]
    [InlineData(100, 1, null, NoticeKind.TooFewSamples)]
    [InlineData(100, 256, 1e-9, NoticeKind.ToleranceMissed)]
    [InlineData(1e6, 256, null, NoticeKind.RareEvent)]
    public void EachWarningOfAPriceHasItsKind(double strike, long samples, double? tolerance, NoticeKind kind)
    {
        var options = new PricingOptions { Method = Method.Crude, Samples = samples, Tolerance = tolerance };
        Estimate estimate = MonteCarlo.Price(Suite.Asian with { Strike = strike }, options);

        Notice notice = Assert.Single(estimate.Notices);
        Assert.Equal(kind, notice.Kind);
        Assert.Equal([$"{notice.Finding} {notice.Advice}"], estimate.Warnings);
        Assert.Equal([notice], MonteCarlo.Price(Suite.Asian with { Strike = strike }, options).Notices);
    }

    [Fact]
    public void AGreekThatIsUnavailableIsNamed()
    {
        var model = new Heston(100, 0, 0, 0.04, 1.5, 0.04, 0.3, correlation: -1);
        Risk risk = MonteCarlo.Greeks(new European(100, 1).Under(model), new PricingOptions { Samples = 1024 });

        Notice notice = Assert.Single(risk.Notices);
        Assert.Equal(NoticeKind.GreekUnavailable, notice.Kind);
        Assert.Equal(["Model.Correlation"], notice.Parameters);
        Assert.Equal([notice.Message], risk.Warnings);
    }

    [Fact]
    public void ASearchHasNoticesToo()
    {
        AnnealingResult found = Annealer.Optimize(Suite.Asian with { Strike = 1e6 });
        Assert.Equal(NoticeKind.NothingToPair, Assert.Single(found.Notices).Kind);
    }

    [Fact]
    public void APlaceKeepsColonsInItsCode() => Assert.Equal(
        new SourcePlace("a.cs", 12, "x > (b ? 1 :2: 3)"), SourcePlace.Parse("a.cs:12: x > (b ? 1 :2: 3)"));
}
