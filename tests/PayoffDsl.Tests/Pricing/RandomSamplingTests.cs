using MathNet.Numerics.LinearAlgebra;
using PayoffDsl.Sampling;
using PayoffDsl.Simd;

namespace PayoffDsl.Tests.Pricing;

public class RandomSamplingTests
{
    private static readonly PricingOptions Crude = new() { Method = Method.Crude, Samples = 100_000, Seed = 1 };

    private static FunctionPayoff Lognormal => new(3, z => Math.Exp(0.5 * z[2]));

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(9)]
    [InlineData(2049)]
    [InlineData(5003)]
    public void TheEstimateIsTheMeanAndErrorOfExactlyTheSamplesAskedFor(int samples)
    {
        var normals = new Lanes[LaneLayout.Groups(samples)];
        new NormalStream(1, StreamPurpose.Pricing).Fill(0, normals);
        double[] values = [.. LaneLayout.Flatten(normals)[..samples]];
        double mean = values.Average(), variance = values.Sum(x => (x - mean) * (x - mean)) / (samples - 1);

        Estimate estimate = MonteCarlo.Price(new FunctionPayoff(1, z => z[0]), Crude with { Samples = samples });

        Assert.Equal((samples, samples), (estimate.Samples, estimate.Evaluations));
        Assert.Equal(mean, estimate.Price, 1e-14);
        Assert.Equal(variance, estimate.Variance, 1e-12);
    }

    [Fact]
    public void APairIsOneSampleAndTwoEvaluations()
    {
        Estimate estimate = MonteCarlo.Price(Lognormal, Crude with { Method = Method.Mirror });

        // The pair's mean is cosh(z / 2).
        double variance = ((Math.Exp(0.5) + 1) / 2) - Math.Exp(0.25), crude = Math.Exp(0.5) - Math.Exp(0.25);
        Assert.Equal((100_000, 200_000), (estimate.Samples, estimate.Evaluations));
        Assert.Equal(Math.Exp(0.125), estimate.Price, 4 * estimate.StandardError);
        Assert.Equal(1, estimate.Variance / variance, 0.06);
        Assert.Equal(1, estimate.Gain / (crude / variance / 2), 0.06);
        Assert.Empty(estimate.Warnings);
    }

    [Fact]
    public void AQuarterTurnCancelsAProduct()
    {
        var turn = Antithetic.FromMatrix(Matrix<double>.Build.DenseOfArray(new double[,] { { 0, -1 }, { 1, 0 } }));
        PricingOptions options = Crude with { Method = Method.Antithetic(turn) };

        Estimate estimate = MonteCarlo.Price(new FunctionPayoff(2, z => 5 + (z[0] * z[1])), options);

        Assert.Equal(5, estimate.Price, 1e-14);
        Assert.InRange(estimate.StandardError, 0, 1e-15);
        Assert.Contains("2 by 2", Assert.Throws<ArgumentException>(() => MonteCarlo.Price(Lognormal, options)).Message);
    }

    [Fact]
    public void ALargeMeanDoesNotSwampTheVariance() =>
        Assert.Equal(1, MonteCarlo.Price(new FunctionPayoff(1, z => 1e9 + z[0]), Crude).Variance, 0.02);

    [Fact]
    public void AToleranceTakesLittleMoreThanItNeeds()
    {
        Estimate estimate = MonteCarlo.Price(
            new FunctionPayoff(1, z => z[0]), Crude with { Samples = null, Tolerance = 2e-3 });

        Assert.InRange(estimate.StandardError, 1.9e-3, 2e-3);
        Assert.Empty(estimate.Warnings);
    }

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
