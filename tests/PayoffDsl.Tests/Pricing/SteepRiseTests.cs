using MathNet.Numerics.Distributions;
using PayoffDsl.Contracts;
using PayoffDsl.Tests.Models;

namespace PayoffDsl.Tests.Pricing;

/// <summary>A continuous payoff can be steep enough to mislead an error bar as a jump does.</summary>
public partial class SteepRiseTests
{
    private const int Runs = 200;
    private const double Variance = 0.04;

    [Theory]
    [InlineData(1e-4, 0, true)]
    [InlineData(0.01, 0, true)]
    [InlineData(1e-4, 0, false)]
    [InlineData(1e-4, -0.02, false)]
    public void ATightSpreadHasAnHonestPrice(double width, double calls, bool byTolerance) => AssertHonest(run =>
    {
        var spread = new Spread(SpotNear(100, run), width, calls);
        PricingOptions options = byTolerance ? new() { Tolerance = 1e-4 } : new() { Samples = 1 << 14 };
        Estimate estimate = MonteCarlo.Price(spread, options with { Seed = run, Threads = 1 });
        double price = spread.Combine(strike => Formulas.Black(spread.Spot, strike, Variance));
        return (estimate.Price - price) / estimate.StandardError;
    });

    [Fact]
    public void ABarelySmoothedDigitalHasAnHonestPrice() => AssertHonest(run =>
    {
        // A symmetric smoothing this narrow moves the price by less than 1e-7.
        double spot = SpotNear(100, run), price = Normal.CDF(0, 1, (Math.Log(spot / 100) / 0.2) - 0.1);
        IPayoff digital = new Digital(Strike: 100, Expiry: 1, Smoothing: 0.02).Under(new BlackScholes(spot, 0, 0, 0.2));
        Estimate estimate = MonteCarlo.Price(digital, new() { Tolerance = 1e-4, Seed = run, Threads = 1 });
        return (estimate.Price - price) / estimate.StandardError;
    });

    [Theory]
    [InlineData(100, 0.05, false)]
    [InlineData(72, 0.05, true)]
    public void ADeltaThatFewPathsMakeIsHonest(double centre, double width, bool isCrude) => AssertHonest(run =>
    {
        var spread = new Spread(SpotNear(centre, run), width, 0);
        Method method = isCrude ? Method.Crude : Method.Sobol;
        Greek delta = MonteCarlo.Greeks(spread, new() { Method = method, Samples = 1 << 14, Seed = run })["Spot"];
        double expected = spread.Combine(strike => Normal.CDF(0, 1, (Math.Log(spread.Spot / strike) / 0.2) + 0.1));
        return (delta.Value - expected) / delta.StandardError;
    });

    [Fact]
    public void ARiseTooSteepForAnyPathIsReportedHoweverItIsWritten() => Assert.All<IPayoff>(
        [new Spread(103, 1e-4, 0), new Clamped(1e-6), new Logistic(1e-6), new Quotient(0.3)],
        payoff => Assert.All(Warnings(payoff), warnings => Assert.Contains("so steeply", Assert.Single(warnings))));

    [Fact]
    public void AGentleRiseIsNotReported() => Assert.All<IPayoff>(
        [new Spread(103, 2, 0), new Clamped(0.2), new Logistic(0.05)],
        payoff => Assert.All(Warnings(payoff), Assert.Empty));

    [Fact]
    public void APayoffThatRefusesWideDrawsIsStillMeasured() => AssertHonest(run =>
    {
        double level = Math.Log(SpotNear(1, run));
        double Guarded(ReadOnlySpan<double> z) => Math.Abs(z[0]) > 6
            ? throw new ArgumentOutOfRangeException(nameof(z))
            : Math.Clamp(((z[0] - level) * 1e5) + 0.5, 0, 1) + (0.002 * z[0]);
        var options = new PricingOptions { Method = Method.Sobol, Samples = 4096, Seed = run, Threads = 1 };
        Estimate estimate = MonteCarlo.Price(new FunctionPayoff(1, Guarded), options);
        return (estimate.Price - Normal.CDF(0, 1, -level)) / estimate.StandardError;
    });

    /// <summary>Takes each run's miss, in its standard errors.</summary>
    private static void AssertHonest(Func<int, double> miss)
    {
        double[] misses = [.. Enumerable.Range(0, Runs).Select(run => Math.Abs(miss(run)))];
        Assert.InRange(misses.Count(each => each < 2.1), 0.92 * Runs, Runs);
        Assert.InRange(misses.Max(), 0, 5);

        // An error bar that is merely huge is no answer.
        Assert.InRange(Math.Sqrt(misses.Average(each => each * each)), 0.4, 1.2);
    }

    // The golden ratio spreads the rise evenly over the places that it can have in a cell.
    private static double SpotNear(double centre, int run) => centre * (0.9 + (0.2 * (run * 0.6180339887 % 1)));

    private static IEnumerable<IReadOnlyList<string>> Warnings(IPayoff payoff) =>
        from method in new[] { Method.Auto, Method.Crude }
        from seed in Enumerable.Range(0, 5)
        select MonteCarlo.Greeks(payoff, new() { Method = method, Samples = 1 << 14, Seed = seed }).Warnings;

    /// <summary>A call spread that pays up to 1 around a strike of 100, and some calls struck at 90.</summary>
    [Payoff]
    internal readonly partial record struct Spread(double Spot, double Width, double Calls)
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z)
        {
            double excess = (Spot * Math.Exp((0.2 * z[0]) - 0.02)) - 100;
            double spread = (Math.Max(excess + Width, 0) - Math.Max(excess - Width, 0)) / (2 * Width);
            return spread + (Calls * Math.Max(excess + 10, 0));
        }

        public double Combine(Func<double, double> call) =>
            ((call(100 - Width) - call(100 + Width)) / (2 * Width)) + (Calls * call(90));
    }

    [Payoff]
    internal readonly partial record struct Clamped(double Width)
    {
        public int Dimension => 2;

        public double Evaluate(ReadOnlySpan<double> z) => Math.Clamp((z[0] + z[1] - 0.3) / Width, 0, 1);
    }

    [Payoff]
    internal readonly partial record struct Logistic(double Width)
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z) => 1 / (1 + Math.Exp((0.3 - z[0]) / Width));
    }

    [Payoff]
    internal readonly partial record struct Quotient(double Level)
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z) => Math.Max(z[0] - Level, 0) / (z[0] - Level);
    }
}
