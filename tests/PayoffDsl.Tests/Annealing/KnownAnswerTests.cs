using PayoffDsl.Tests.Pricing;

namespace PayoffDsl.Tests.Annealing;

/// <summary>The default search on hand-written payoffs whose best pair is known.</summary>
public class KnownAnswerTests
{
    [Fact]
    public void ALinearPayoffReachesZeroVariance()
    {
        AnnealingResult found = Annealer.Optimize(new FunctionPayoff(3, z => 5 + z[0] - (2 * z[2])));

        Assert.Equal(5, found.CrudeVariance, 0.2);
        Assert.InRange(found.Variance, 0, 1e-25);
        Assert.True(found.Helps);
        Assert.Empty(found.Warnings);
    }

    [Fact]
    public void AProductReachesZeroVarianceThoughTheMirrorIsUseless()
    {
        AnnealingResult found = Annealer.Optimize(new FunctionPayoff(2, z => z[0] * z[1]));

        Assert.Equal(1, found.MirrorVariance, 0.05);
        Assert.InRange(found.Variance, 0, 1e-25);
    }

    [Fact]
    public void AProductOfMixedDrawsIsAnnealedToAlmostNothing()
    {
        AnnealingResult found =
            Annealer.Optimize(new FunctionPayoff(3, z => ((z[0] + (2 * z[1])) * (z[1] - (2 * z[0]))) + z[2]));

        Assert.InRange(found.Variance / found.CrudeVariance, 0, 1e-8);
    }

    [Fact]
    public void NothingHelpsAFunctionOfTheLength()
    {
        AnnealingResult found = Annealer.Optimize(
            new FunctionPayoff(3, z => (z[0] * z[0]) + (z[1] * z[1]) + (z[2] * z[2])),
            new AnnealingOptions { Iterations = 400 });

        Assert.False(found.Helps);
        Assert.StartsWith("No matrix", Assert.Single(found.Warnings), StringComparison.Ordinal);
        Assert.Equal(-Oracle.Identity(3), found.Antithetic.Matrix);
        Assert.Equal(found.MirrorVariance, found.Variance);
        Assert.Equal(6, found.CrudeVariance, 0.3);
    }

    [Fact]
    public void APayoffWithNoGradientIsSearchedThroughItsValues()
    {
        // It pays in two opposite quadrants of a tilted plane, so a quarter turn pairs every 1 with a 0.
        var quadrants = new FunctionPayoff(4, z => (z[0] + z[1] + z[2]) * (z[0] - z[1] + z[3]) > 0 ? 1 : 0);

        AnnealingResult found = Annealer.Optimize(quadrants);

        Assert.Equal(0.25, found.MirrorVariance, 0.005);
        Assert.InRange(found.Variance / found.CrudeVariance, 0, 0.02);
    }

    [Fact]
    public void AGradientThatMissesAJumpIsNotTrusted()
    {
        // The slope alone favours -I. The jump needs a quarter turn in another plane, and both can be had.
        var payoff = new FunctionPayoff(
            3, z => (0.1 * z[2]) + (Math.Abs(z[0] + (0.3 * z[1])) > Math.Abs(z[1] - (0.3 * z[0])) ? 1 : 0));

        AnnealingResult found = Annealer.Optimize(payoff);

        Assert.InRange(found.Variance / found.CrudeVariance, 0, 0.02);
    }

    [Fact]
    public void TheBoundOfAnExponentialIsItsMirrorVariance()
    {
        // For exp(z / 2), the mirror pairs the sorted values with their reverse. A pair's mean is cosh(z / 2).
        double expected = ((Math.Exp(0.5) + 1) / 2) - Math.Exp(0.25);

        AnnealingResult found = Annealer.Optimize(new FunctionPayoff(1, z => Math.Exp(z[0] / 2)));

        Assert.Equal(expected, found.Variance, 0.04 * expected);
        Assert.Equal(found.Variance, found.VarianceBound, 1e-4 * expected);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void AConstantHasNoVarianceAndSaysSo(int dimension)
    {
        AnnealingOptions[] searches = [new(), AnnealingOptions.Paper with { Iterations = 50 }];
        foreach (AnnealingOptions options in searches)
        {
            AnnealingResult found = Annealer.Optimize(new FunctionPayoff(dimension, _ => 0.1), options);

            Assert.Equal((0, 0, 0), (found.Variance, found.CrudeVariance, found.VarianceBound));
            Assert.Equal(dimension, found.Antithetic.Matrix.RowCount);
            Assert.Contains("same value", Assert.Single(found.Warnings));
        }
    }

    [Theory]
    [InlineData(1e-100, 0)]
    [InlineData(1e100, 0)]
    [InlineData(1, 1e4)]
    public void TheResultDoesNotDependOnThePayoffsUnits(double scale, double offset)
    {
        static double Straddle(ReadOnlySpan<double> z) =>
            Math.Abs(Math.Exp(0.3 * z[0]) + Math.Exp(0.2 * (z[0] + z[1])) - 2);
        var options = new AnnealingOptions { Iterations = 400 };

        AnnealingResult plain = Annealer.Optimize(new FunctionPayoff(2, Straddle), options);
        AnnealingResult other = Annealer.Optimize(new FunctionPayoff(2, z => offset + (scale * Straddle(z))), options);

        Assert.Equal(1, other.Variance / (scale * scale) / plain.Variance, 1e-3);
        Assert.InRange(plain.Variance, 0, 0.7 * plain.MirrorVariance);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void AVarianceBeyondADoubleIsSaidToBeSoAndTheMatrixIsStillRight(double scale)
    {
        AnnealingResult found = Annealer.Optimize(new FunctionPayoff(2, z => scale * z[0] * z[1]));

        Assert.Contains("beyond the range", Assert.Single(found.Warnings));
        Assert.Equal(-1, found.Antithetic.Matrix.Determinant(), 1e-12);
    }

    [Fact]
    public void ASeedFixesTheResultAndEveryCallIsCountedAndTraced()
    {
        var payoff = new FunctionPayoff(3, z => Math.Abs(z[0] + z[1]) + (0.2 * z[2]));
        var options = new AnnealingOptions { Seed = -7, Iterations = 400 };
        var reports = new Reports();

        AnnealingResult first = Annealer.Optimize(payoff, options, reports);

        Assert.Equal(payoff.Calls, first.Evaluations);
        Assert.Equal(first.Antithetic.Matrix, Annealer.Optimize(payoff, options).Antithetic.Matrix);
        Assert.NotEqual(first.Variance, Annealer.Optimize(payoff, options with { Seed = 0 }).Variance);
        Assert.Equal(
            reports.Select(point => point.Evaluations).Order(), first.Trace.Select(point => point.Evaluations));
        Assert.Equal(first.MirrorVariance, first.Trace[0].Variance, 0.1 * first.MirrorVariance);
        Assert.Equal(first.Variance, first.Trace[^1].Variance);
    }

    [Fact]
    public void CancellingStopsTheSearch()
    {
        using var source = new CancellationTokenSource();
        var payoff = new FunctionPayoff(3, z => z[0] * z[1]);
        var reports = new Reports(source.Cancel);

        Assert.Throws<OperationCanceledException>(
            () => Annealer.Optimize(
                payoff, AnnealingOptions.Paper with { Iterations = int.MaxValue }, reports, source.Token));
        Assert.Single(reports);
        Assert.Throws<OperationCanceledException>(() => Annealer.Optimize(payoff, source.Token));
    }

    [Fact]
    public void AValueThatIsNotFiniteStopsTheSearchWithItsDraw()
    {
        var error = Assert.Throws<NonFinitePayoffException>(
            () => Annealer.Optimize(new FunctionPayoff(2, z => Math.Sqrt(z[1] + 2))));

        Assert.True(error.Draw[1] < -2);
    }

    private sealed class Reports(Action? then = null) : List<AnnealingProgress>, IProgress<AnnealingProgress>
    {
        public void Report(AnnealingProgress value)
        {
            Add(value);
            then?.Invoke();
        }
    }
}
