using MathNet.Numerics.Distributions;
using PayoffDsl.Samples;
using PayoffDsl.Studies;
using Basket = PayoffDsl.Contracts.Basket;

namespace PayoffDsl.Tests.Pricing;

/// <summary>A price that arises in several far regions is right under Auto, and has a warning under the rest.</summary>
public partial class ScatteredRegionTests
{
    public static TheoryData<string> Names => [.. Awkward.Scattered.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AutoCoversEveryRegion(string name)
    {
        KnownPayoff known = KnownPayoff.OfScattered.Single(each => each.Name == name);
        Estimate[] estimates = known.PriceOnSeeds(new() { Samples = 1 << 13 }, known.Payoff.Dimension > 10 ? 2 : 12);

        Assert.All(estimates, estimate =>
        {
            Assert.Equal(100, estimate.Price, 5 * estimate.StandardError);
            Assert.InRange(estimate.StandardError, 0, 1);
            Assert.DoesNotContain(estimate.Notices, notice => notice.Kind == NoticeKind.HiddenRegion);
        });
    }

    [Fact]
    public void AToleranceIsMetOnAnyNumberOfThreads()
    {
        IPayoff payoff = Awkward.Scattered["wild-uneven"];
        Estimate estimate = MonteCarlo.Price(payoff, new() { Tolerance = 0.05, Threads = 1 });

        Assert.Equal(100, estimate.Price, 0.2);
        Assert.Empty(estimate.Warnings);
        Assert.Equal(estimate, MonteCarlo.Price(payoff, new() { Tolerance = 0.05, Threads = 3 }));
    }

    [Fact]
    public void EveryOtherMethodWarnsThoughItsSamplesLookSound()
    {
        var options = new PricingOptions { Samples = 1 << 13 };
        Method reused = MonteCarlo.Price(Shares(0.2, 0.2), options).Plan;
        Assert.All(new[] { Method.Crude, Method.Mirror, Method.Sobol, Method.ImportanceSampling, reused }, method =>
        {
            bool Warns(double second) => MonteCarlo.Price(Shares(0.05, second), options with { Method = method })
                .Notices.Any(notice => notice.Kind == NoticeKind.HiddenRegion);
            Assert.Equal((true, false), (Warns(3), Warns(0.1)));
        });
    }

    [Fact]
    public void AShortRunSeesOneWildShareAmongFifty() => Assert.DoesNotContain(Enumerable.Range(1, 1000), seed =>
        MonteCarlo.Price(new OneWild(50), new() { Method = Method.Crude, Samples = 256, Seed = seed, Threads = 1 })
            .Warnings.Count == 0);

    [Fact]
    public void TheGreeksCoverEveryRegionToo()
    {
        Risk risk = MonteCarlo.Greeks(Shares(0.2, 3), new() { Samples = 1 << 14 });

        Assert.Empty(risk.Warnings);
        Assert.Equal(0.5, risk["Model.Spots[0]"].Value, 0.005);
        Assert.Equal(0.5, risk["Model.Spots[1]"].Value, 0.005);
        Assert.Equal(0, risk["Model.Volatilities[1]"].Value, 5 * risk["Model.Volatilities[1]"].StandardError);
    }

    [Fact]
    public void AShortRunFindsEachFarStrikeOfABestOf()
    {
        // At this strike two assets are next to never in the money together, so the price is that of six calls.
        double upper = (Math.Log(100 / 300.0) / 0.2) + 0.1;
        double price = 6 * ((100 * Normal.CDF(0, 1, upper)) - (300 * Normal.CDF(0, 1, upper - 0.2)));
        Estimate estimate = MonteCarlo.Price(new IndependentBestOf(300, 0.2, 6), new() { Samples = 4096 });

        Assert.Equal(1, estimate.Price / price, 0.05);
        Assert.Equal(price, estimate.Price, 5 * estimate.StandardError);
    }

    [Fact]
    public void RegionsBehindABarrierAreFoundAndTheirJumpsHaveAWarning()
    {
        Risk risk = MonteCarlo.Greeks(new Gated(0.5), new() { Samples = 1 << 14 });

        Assert.Equal(2 * Normal.CDF(0, 1, -0.5), risk.Price.Price, 5 * risk.Price.StandardError);
        Assert.Contains(risk.Notices, notice => notice.Kind == NoticeKind.Jump);
    }

    [Fact]
    public void APayoffThatThrowsOnWideDrawsIsPricedAsEver()
    {
        Estimate estimate = MonteCarlo.Price(new Fussy(), new() { Method = Method.Crude, Samples = 4096 });

        Assert.Equal(Math.Exp(0.02), estimate.Price, 5 * estimate.StandardError);
        Assert.Equal(4096, estimate.Evaluations);
        Assert.Empty(estimate.Warnings);
    }

    private static IPayoff Shares(double first, double second) => new Basket([0.5, 0.5], 0, 10).Under(
        new BlackScholes([100, 100], 0, [0, 0], [first, second], new double[,] { { 1, 0 }, { 0, 1 } }));

    [Payoff]
    internal readonly partial record struct OneWild(int Dimension)
    {
        public double Evaluate(ReadOnlySpan<double> z)
        {
            double sum = Math.Exp((9.5 * z[0]) - (9.5 * 9.5 / 2));
            for (int i = 1; i < Dimension; i++)
            {
                sum += Math.Exp((0.6 * z[i]) - 0.18);
            }

            return sum;
        }
    }

    [Payoff]
    internal readonly partial record struct Gated(double Level)
    {
        public int Dimension => 3;

        public double Evaluate(ReadOnlySpan<double> z) =>
            z[2] > Level ? Math.Exp((9 * z[0]) - 40.5) + Math.Exp((9 * z[1]) - 40.5) : 0;
    }

    [Payoff]
    internal readonly partial record struct Fussy
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z) =>
            z[0] < 6 ? Math.Exp(0.2 * z[0]) : throw new FormatException("Off the table.");
    }
}
