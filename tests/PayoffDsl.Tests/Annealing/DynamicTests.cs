using PayoffDsl.Sampling;
using PayoffDsl.Tests.Pricing;

namespace PayoffDsl.Tests.Annealing;

public class DynamicTests
{
    // The positive part of a product of two independent normals, turned so that no change of signs helps.
    private const double TruePrice = 1 / Math.PI;
    private const double CrudeVariance = 0.5 - (TruePrice * TruePrice);
    private const double BestVariance = 0.25 - (TruePrice * TruePrice);

    private static readonly AnnealingOptions ShortPaper = AnnealingOptions.Paper with { Iterations = 400 };

    private static readonly Dictionary<string, Method> Methods = new()
    {
        ["default"] = Method.Dynamic,
        ["paper"] = Method.DynamicWith(ShortPaper),
        ["recycled"] = Method.DynamicWith(ShortPaper, recycleHeat: true),
        ["continuous"] = Method.DynamicWith(
            new AnnealingOptions { Schedule = AnnealingSchedule.Continuous, Iterations = 40, BatchSize = 64 },
            recycleHeat: true),
    };

    public static TheoryData<string> Names => [.. Methods.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ItLearnsTheBestPairAndDoesNotDependOnTheThreads(string name)
    {
        var options = new PricingOptions { Method = Methods[name], Samples = 400_001, Seed = 3, Threads = 1 };
        FunctionPayoff payoff = new(2, Turned);

        Estimate estimate = MonteCarlo.Price(payoff, options);

        Assert.Equal(400_001, estimate.Samples);
        Assert.InRange(payoff.Calls - estimate.Evaluations, 0, 2 * Lanes.Count);
        Assert.Equal(TruePrice, estimate.Price, 4 * estimate.StandardError);
        Assert.InRange(estimate.Variance, 0.97 * BestVariance, 1.12 * BestVariance);
        Assert.Equal(estimate, MonteCarlo.Price(payoff, options with { Threads = 5 }));
        Estimate replayed = MonteCarlo.Price(payoff, options with { Method = estimate.Plan });
        Assert.Equal(BestVariance, replayed.Variance, 0.1 * BestVariance);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void NoSampleMeetsAMatrixThatWasFittedOnIt(string name)
    {
        // A spike on the last draw would wreck any matrix fitted on it, and so move the other samples.
        const double Spike = 1e4;
        foreach (int groups in (int[])[1, 256, 257, 300, 420, 768, 1280, 1700, 2500, 4000])
        {
            var last = new Lanes[2];
            new NormalStream(0, StreamPurpose.Pricing).Fill(2 * (groups - 1), last);
            var options = new PricingOptions { Method = Methods[name], Samples = (8 * groups) - 7 };
            var spiked = new FunctionPayoff(2, z => Turned(z) + (z[0] == last[0][0] && z[1] == last[1][0] ? Spike : 0));

            double plain = MonteCarlo.Price(new FunctionPayoff(2, Turned), options).Price;
            double rise = MonteCarlo.Price(spiked, options).Price - plain;

            Assert.Equal(Spike / 2 / options.Samples.Value, rise, 1e-11);
        }
    }

    [Theory]
    [InlineData("default", 20_000)]
    [InlineData("recycled", 6000)]
    public void ItsIntervalsCoverTheTruePriceWithNoBias(string name, int samples)
    {
        const int Seeds = 300;
        var options = new PricingOptions { Method = Methods[name], Samples = samples, Threads = 1 };
        Estimate[] estimates = [.. Enumerable.Range(0, Seeds).Select(
            seed => MonteCarlo.Price(new FunctionPayoff(2, Turned), options with { Seed = seed }))];

        int covered = estimates.Count(estimate => Math.Abs(estimate.Price - TruePrice) < 1.96 * estimate.StandardError);
        double mean = estimates.Average(estimate => estimate.Price);

        // 95% of 300 is 285, with a standard deviation of 3.8.
        Assert.InRange(covered, 273, 296);
        Assert.Equal(TruePrice, mean, 3.5 * estimates[0].StandardError / Math.Sqrt(Seeds));
        Assert.InRange(estimates.Average(estimate => estimate.Variance), BestVariance, 0.9 * CrudeVariance);
    }

    [Fact]
    public void RecycledHeatDrawsCountTowardsTheSamples()
    {
        // A step takes one group of draws, and with recycling a second for its heat, so the budget holds half as many.
        long Steps(bool recycle)
        {
            var options =
                new PricingOptions { Method = Method.DynamicWith(AnnealingOptions.Paper, recycle), Samples = 40_000 };
            return MonteCarlo.Price(new FunctionPayoff(2, Turned), options).Evaluations - (2 * 40_000);
        }

        Assert.Equal(0.5, (double)Steps(recycle: true) / Steps(recycle: false), 0.05);
    }

    [Fact]
    public void ReachingTheToleranceEndsTheSearchToo()
    {
        Method endless = Method.DynamicWith(AnnealingOptions.Paper with { Iterations = int.MaxValue });

        Estimate estimate =
            MonteCarlo.Price(new FunctionPayoff(2, Turned), new PricingOptions { Method = endless, Tolerance = 0.003 });

        Assert.InRange(estimate.StandardError, 0, 0.003);
        Assert.InRange(estimate.Evaluations, 0, 6 * estimate.Samples);
    }

    [Fact]
    public void APayoffWithNoRandomnessPricesExactly()
    {
        Estimate estimate = MonteCarlo.Price(
            new FunctionPayoff(0, _ => 0.1), new PricingOptions { Method = Method.Dynamic, Samples = 100 });

        Assert.Equal((0.1, 0), (estimate.Price, estimate.StandardError));
    }

    private static double Turned(ReadOnlySpan<double> z) => Math.Max(0, (z[0] + z[1]) * (z[0] - z[1]) / 2);
}
