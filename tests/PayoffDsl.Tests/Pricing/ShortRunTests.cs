using PayoffDsl.Samples;
using PayoffDsl.Studies;

namespace PayoffDsl.Tests.Pricing;

/// <summary>A run with a tolerance takes about what it needs, and a short one still sees the far tails.</summary>
public partial class ShortRunTests
{
    private static Estimate[] OnSeeds(IPayoff payoff, PricingOptions options, int seeds) =>
        [.. Enumerable.Range(1, seeds).Select(seed => MonteCarlo.Price(payoff, options with { Seed = seed }))];

    private static KnownPayoff Known(string name) => KnownPayoff.All.Single(known => known.Name == name);

    [Fact]
    public void AShortRunHasASmallPilotAndStopsNearItsTolerance()
    {
        const double Tolerance = 1e-4;
        Estimate[] estimates = OnSeeds(Suite.Asian, new() { Tolerance = Tolerance }, 100);

        Assert.All(estimates, estimate => Assert.InRange(estimate.StandardError, 0, Tolerance));
        Assert.InRange(estimates.Average(estimate => estimate.StandardError), 0.7 * Tolerance, Tolerance);
        Assert.InRange(estimates.Average(estimate => estimate.Evaluations), 0, 20_000);
        double trueError = Math.Sqrt(estimates.Average(each => Math.Pow(each.Price - Known("asian").Price, 2)));
        Assert.InRange(trueError, 0, Tolerance);
    }

    [Fact]
    public void ALongRunGetsALargerPilotAndTheSameBitsOnAnyThreads()
    {
        var options = new PricingOptions { Tolerance = 1e-6, Threads = 1 };
        Estimate estimate = MonteCarlo.Price(Suite.Asian, options);

        Assert.Equal(Known("asian").Price, estimate.Price, 5 * estimate.StandardError);
        Assert.InRange(estimate.Evaluations - estimate.Samples, 20_000, estimate.Samples / 4);
        Assert.Equal(estimate.Price, MonteCarlo.Price(Suite.Asian, options with { Threads = 3 }).Price);
    }

    [Theory]
    [InlineData(5000)]
    [InlineData(100_000)]
    public void ARunThatMissesItsToleranceUsesUpItsLimit(long limit)
    {
        Estimate estimate = MonteCarlo.Price(Suite.Himalaya, new() { Tolerance = 1e-9, Samples = limit });

        Assert.InRange(estimate.Samples, limit * 15 / 16, limit);
        Assert.Equal(NoticeKind.ToleranceMissed, Assert.Single(estimate.Notices).Kind);
    }

    [Fact]
    public void APlanThatHidesARegionIsGivenUpEarly() => Assert.All(
        OnSeeds(Known("wild-2").Payoff, new() { Tolerance = 0.1 }, 5),
        estimate =>
        {
            Assert.Equal(100, estimate.Price, 5 * estimate.StandardError);
            Assert.InRange(estimate.Evaluations, 0, 1 << 17);
        });

    [Fact]
    public void PutsBehindAShiftAreFound()
    {
        KnownPayoff known = Known("hidden-crash");
        Estimate[] estimates = OnSeeds(known.Payoff, new() { Samples = 1 << 14 }, 200);

        // Without the puts, a shifted run is 30 errors off.
        Assert.All(estimates, estimate => Assert.Equal(known.Price, estimate.Price, 8 * estimate.StandardError));
    }

    [Fact]
    public void PutsThatEveryScrambleMissesAreInTheErrorBar()
    {
        // The sum of the draws is normal, with a deviation of 2, and the bend adds its own mean.
        static double Call(double strike) => (2 * Gaussian.Pdf(strike / 2)) - (strike * Gaussian.Cdf(-strike / 2));
        double price = Call(0) + (FarPuts.Count * Call(FarPuts.Depth)) + FarPuts.Bend;
        Estimate[] estimates = OnSeeds(new FarPuts(), new() { Tolerance = 1e-3 }, 200);

        Assert.All(estimates, estimate => Assert.Equal(price, estimate.Price, 5 * estimate.StandardError));
    }

    [Payoff]
    internal readonly partial record struct FarPuts
    {
        public const double Count = 200, Depth = 8.2, Bend = 0.01;

        public int Dimension => 4;

        public double Evaluate(ReadOnlySpan<double> z)
        {
            double sum = z[0] + z[1] + z[2] + z[3], across = z[0] - z[1];
            return Math.Max(0, sum) + (Count * Math.Max(0, -Depth - sum)) + (Bend * across * across / 2);
        }
    }
}
