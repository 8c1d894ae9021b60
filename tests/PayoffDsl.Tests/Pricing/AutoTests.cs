using PayoffDsl.Samples;
using PayoffDsl.Studies;

namespace PayoffDsl.Tests.Pricing;

/// <summary>Quick versions of the studies behind docs/auto.md, and the edges of the pilot.</summary>
public class AutoTests
{
    public static TheoryData<string> SuiteNames => [.. Suite.All.Keys];

    public static TheoryData<string> AwkwardNames => [.. Awkward.All.Keys];

    [Theory]
    [MemberData(nameof(SuiteNames))]
    public void AutoKeepsMostOfItsTargetGainOnAQuarterOfTheBudget(string name)
    {
        KnownPayoff known = Known(name);
        Estimate[] estimates = known.PriceOnSeeds(new() { Samples = 1 << 18 }, known.Payoff.Dimension > 100 ? 2 : 8);

        // Too few seeds to judge by their spread, so this trusts the error bars, which the coverage tests check.
        Assert.InRange(known.GainByErrorBars(estimates), 0.8 * known.AutoTarget.Value, double.MaxValue);
        Assert.All(estimates, estimate =>
            Assert.Equal(known.Price, estimate.Price, 5 * double.Hypot(estimate.StandardError, known.PriceError)));
        Assert.All(estimates, estimate => Assert.Empty(estimate.Warnings));
    }

    [Theory]
    [MemberData(nameof(AwkwardNames))]
    public void AutoIsRightAndNoWorseThanItsPartsOnAwkwardPayoffs(string name)
    {
        KnownPayoff known = Known(name);
        double Gain(Method method) => known.Gain(known.PriceOnSeeds(new() { Method = method, Samples = 1 << 16 }, 16));
        Estimate[] estimates = known.PriceOnSeeds(new() { Samples = 1 << 16 }, 16);

        Assert.InRange(known.Bias(estimates), -4, 4);
        Assert.InRange(known.Coverage(estimates), 0.75, 1);

        // Sixteen seeds know a ratio of variances only to a factor of about three.
        Assert.InRange(Math.Max(Gain(Method.Sobol), Gain(Method.ImportanceSampling)) / known.Gain(estimates), 0, 4);
    }

    // With 300 seeds, a true 95% falls outside these limits less than once in a thousand.
    [Theory]
    [InlineData("asian", 2e-4)]
    [InlineData("basket", 2e-3)]
    [InlineData("worst-of", 1e-2)]
    [InlineData("digital", 1e-4)]
    public void IntervalsCoverThePrice(string name, double tolerance)
    {
        KnownPayoff known = Known(name);
        double Coverage(PricingOptions options) => known.Coverage(known.PriceOnSeeds(options, 300));

        Assert.InRange(Coverage(new() { Samples = 1 << 14 }), 0.9, 1);
        Assert.InRange(Coverage(new() { Tolerance = tolerance }), 0.9, 1);
        Assert.InRange(Coverage(new() { Method = Method.ImportanceSampling, Samples = 1 << 13 }), 0.9, 0.99);
    }

    // The gains of the best shift, from independent runs in NumPy.
    [Theory]
    [InlineData("asian", 8.1)]
    [InlineData("asian-252", 7.8)]
    [InlineData("asian-far", 1070)]
    [InlineData("covariance", 1)]
    [InlineData("basket", 9.4)]
    [InlineData("straddle", 1.2)]
    [InlineData("worst-of", 2.4)]
    [InlineData("cliquet", 3.8)]
    [InlineData("himalaya", 5.2)]
    [InlineData("variance-call", 1)]
    public void BothSolversFindTheShift(string name, double gain)
    {
        KnownPayoff known = Known(name);
        foreach (Method method in new[] { Method.ImportanceSampling, Method.RobbinsMonroImportanceSampling })
        {
            Estimate estimate = MonteCarlo.Price(known.Payoff, new() { Method = method, Samples = 1 << 17 });
            Assert.InRange(known.CrudeVariance / estimate.Variance, 0.85 * gain, double.MaxValue);
            Assert.Equal(known.Price, estimate.Price, 4.5 * estimate.StandardError);
        }
    }

    [Fact]
    public void AllScramblesAgreeingOnAStepIsNotTakenForCertainty()
    {
        // The step is a hundredth of the way into a cell, so most scrambles never put a point before it.
        double probability = 100.01 / 256, level = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, probability);
        foreach (double slope in new[] { 0, 1e-3 })
        {
            var step = new FunctionPayoff(1, z => (z[0] < level ? 1 : 0) + (slope * Math.Tanh(z[0])));
            Estimate estimate = MonteCarlo.Price(step, new() { Method = Method.Sobol, Samples = 16 * 256 });
            Assert.Equal(probability, estimate.Price, 2 * estimate.StandardError);
        }
    }

    [Fact]
    public void AKeptPlanRepeatsTheRunWithNoPilot()
    {
        var options = new PricingOptions { Samples = 1 << 16, Seed = 5 };
        Estimate first = MonteCarlo.Price(Suite.Asian, options);
        options = options with { Method = first.Plan };

        // Only the error bar's search for steps is left of the extra paths.
        Estimate again = MonteCarlo.Price(Suite.Asian, options);
        Assert.Equal(first with { Evaluations = again.Evaluations }, again);
        Assert.InRange(again.Evaluations - again.Samples, 0, again.Samples / 100);
        Assert.Contains(
            "dimension 12", Assert.Throws<ArgumentException>(() => MonteCarlo.Price(Suite.Basket, options)).Message);
    }

    [Fact]
    public void ATinyBudgetSkipsThePilot()
    {
        Estimate estimate = MonteCarlo.Price(Suite.Asian, new() { Samples = 4096 });
        Assert.Equal((4096, "Sobol points"), (estimate.Evaluations, estimate.Plan.ToString()));
    }

    [Fact]
    public void OddAndQuadraticPayoffsAreCancelled() => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        var options = new PricingOptions { Samples = 1 << 14, Seed = seed };
        Estimate odd = MonteCarlo.Price(new FunctionPayoff(6, z => 1 + Math.Sin(z[0] * z[1] * z[5])), options);
        Estimate quadratic = MonteCarlo.Price(
            new FunctionPayoff(6, z => (z[0] * z[1]) + (z[2] * z[2]) + z[4]), options);

        Assert.Equal(1, odd.Price, 1e-12);
        Assert.Equal(1, quadratic.Price, 1e-8);
        Assert.Contains("control variates", quadratic.Plan.ToString());
    });

    [Fact]
    public void APayoffThatFailsOnlyOnThePilotsWideDrawsStillPrices()
    {
        double[] table = new double[16];
        Estimate overrun = MonteCarlo.Price(
            new FunctionPayoff(1, z => table[(int)(z[0] + 8)] + Math.Max(0, z[0])), new() { Samples = 1 << 18 });
        Estimate root = MonteCarlo.Price(
            new FunctionPayoff(1, z => (0 * Math.Sqrt(z[0] + 6)) + Math.Max(0, z[0])), new() { Samples = 1 << 16 });

        Assert.All([overrun, root], estimate =>
            Assert.Equal(1 / Math.Sqrt(2 * Math.PI), estimate.Price, 5 * estimate.StandardError));
    }

    [Fact]
    public void ADimensionPastTheSobolTablePrices()
    {
        // Continuous averaging, by extrapolation in 1 / N from the suite's prices for 12 and 252 fixings.
        const double Limit = 3.110173 - ((3.311824 - 3.110173) / 20);
        Estimate auto = MonteCarlo.Price(Suite.Asian with { Fixings = 22_000 }, new() { Samples = 8192 });
        Estimate sobol = MonteCarlo.Price(Suite.Asian with { Fixings = 100_000 }, new() { Samples = 256 });

        Assert.Equal(Limit, auto.Price, 1e-3);
        Assert.InRange(auto.Gain, 1000, double.MaxValue);
        Assert.Equal(Limit, sobol.Price, 5 * sobol.StandardError);
    }

    [Fact]
    public void MemoryDoesNotGrowWithTheSamples()
    {
        long Allocated(Method method, int samples)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            MonteCarlo.Price(Suite.Basket, new() { Method = method, Samples = samples, Threads = 1 });
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.All([Method.Crude, Method.Sobol], method =>
            Assert.InRange(Allocated(method, 1 << 24) - Allocated(method, 1 << 22), long.MinValue, 100_000));
    }

    private static KnownPayoff Known(string name) => KnownPayoff.All.Single(known => known.Name == name);
}
