using PayoffDsl.Samples;

namespace PayoffDsl.Tests.Annealing;

/// <summary>The searches on compiled payoffs. The expected ratios are from a separate NumPy implementation.</summary>
public class SuiteSearchTests
{
    [Theory]
    [InlineData("asian", 0.213, 0.213)]
    [InlineData("asian-252", 0.214, 0.213)]
    [InlineData("covariance", 0.281, 0.280)]
    [InlineData("basket", 0.286, 0.284)]
    [InlineData("straddle", 0.496, 0.116)]
    [InlineData("worst-of", 0.181, 0.008)]
    [InlineData("cliquet", 0.259, 0.259)]
    [InlineData("himalaya", 0.276, 0.266)]
    [InlineData("variance-call", 1.0, 0.328)]
    [InlineData("digital", 0.038, 0.038)]
    public void TheDefaultSearchComesWithinTwoPercentOfTheBestKnownPair(string name, double best, double bound)
    {
        IPayoff payoff = Suite.All[name];
        for (int seed = 1; seed <= 2; seed++)
        {
            AnnealingResult found = Annealer.Optimize(payoff, new AnnealingOptions { Seed = seed });
            Estimate fresh = Price(payoff, found.Antithetic, payoff.Dimension > 100 ? 500_000 : 3_000_000);

            Assert.InRange(fresh.Variance / fresh.CrudeVariance, 0, 1.02 * best);
            Assert.Equal(1, found.Variance / fresh.Variance, 0.04);
            Assert.Equal(bound, found.VarianceBound / found.CrudeVariance, (0.04 * bound) + 0.001);
            Assert.InRange(found.Variance, found.VarianceBound, found.MirrorVariance);
        }
    }

    [Fact]
    public void AnOptionFarOutOfTheMoneyIsMeasuredOnEnoughPathsAndGainsNothing()
    {
        AnnealingResult found = Annealer.Optimize(Suite.All["asian-far"]);

        // From ten million importance-sampled paths in NumPy, with a standard error of 2e-6.
        Assert.Equal(0.005293, found.CrudeVariance, 0.0008);
        Assert.Equal(0.5, found.Variance / found.CrudeVariance, 0.005);
        Assert.False(found.Helps);
    }

    [LongFact]
    public void ThePapersIterationBeatsItsPrintedRatioOnEachOfTenSeeds()
    {
        for (int seed = 1; seed <= 10; seed++)
        {
            AnnealingResult found = Annealer.Optimize(Suite.Covariance, AnnealingOptions.Paper with { Seed = seed });
            Estimate fresh = Price(Suite.Covariance, found.Antithetic, 500_000);

            Assert.InRange(fresh.Variance / fresh.CrudeVariance, 0.27, 0.30);
            Assert.Equal(0.19441, fresh.Price, 4 * fresh.StandardError);
            Assert.Equal(0.991, found.MirrorVariance / found.CrudeVariance, 0.003);
            Assert.InRange(Oracle.OrthogonalityError(found.Antithetic.Matrix), 0, 1e-12);
        }
    }

    [Fact]
    public void ThePapersAsianHasTheVariancesThatItsInputsGive()
    {
        AnnealingResult found = Annealer.Optimize(Suite.Asian, AnnealingOptions.Paper);
        Estimate fresh = Price(Suite.Asian, found.Antithetic, 1_000_000);

        Assert.Equal(3.31182, fresh.Price, 4 * fresh.StandardError);
        Assert.Equal(18.77, found.CrudeVariance, 0.03 * 18.77);
        Assert.Equal(3.99, found.MirrorVariance, 0.04 * 3.99);
        Assert.InRange(found.Variance / found.MirrorVariance, 0.99, 1.03);
    }

    [Fact]
    public void AMatrixWarmStartsTheSearchOnABumpedPayoff()
    {
        Basket worstOf = Suite.Basket with { Kind = BasketKind.WorstOfPut };
        var brief = new AnnealingOptions { Iterations = 1, Start = Annealer.Optimize(worstOf).Antithetic };

        AnnealingResult warm = Annealer.Optimize(worstOf with { Rho = 0.31 }, brief);
        AnnealingResult cold = Annealer.Optimize(worstOf with { Rho = 0.31 }, brief with { Start = null });

        Assert.InRange(warm.Variance / cold.Variance, 0.8, 0.96);
    }

    [Fact]
    public void ALargeDimensionIsSearchedInASubspace()
    {
        var payoff = new LevelTimesTilt(300);

        AnnealingResult found = Annealer.Optimize(payoff, new AnnealingOptions { Iterations = 800 });
        AnnealingResult resumed =
            Annealer.Optimize(payoff, AnnealingOptions.Paper with { Iterations = 1, Start = found.Antithetic });

        Assert.NotNull(found.Antithetic.Subspace);
        Assert.Same(found.Antithetic.Subspace, resumed.Antithetic.Subspace);
        Assert.InRange(found.Variance / found.MirrorVariance, 0, 1e-4);
        Assert.InRange(Oracle.OrthogonalityError(found.Antithetic.Matrix), 0, 1e-12);
    }

    [Fact]
    public void ADimensionTooLargeForADenseMatrixIsSearchedAndPriced()
    {
        var payoff = new LevelTimesTilt(4200);

        AnnealingResult found = Annealer.Optimize(payoff, new AnnealingOptions { Iterations = 200 });
        Estimate fresh = Price(payoff, found.Antithetic, 2000);

        Assert.InRange(fresh.Variance / fresh.CrudeVariance, 0, 0.01);
        Assert.Equal(0, fresh.Price, 4 * fresh.StandardError);
    }

    [Fact]
    public void GreeksWorkThroughTheDynamicEstimator()
    {
        Risk risk =
            MonteCarlo.Greeks(Suite.Covariance, new PricingOptions { Method = Method.Dynamic, Samples = 200_000 });

        Assert.Equal(0.19441 / 100, risk["Notional"].Value, 4 * risk["Notional"].StandardError);
        Assert.InRange(risk.Price.Variance / 0.0858, 0.27, 0.32);
    }

    private static Estimate Price(IPayoff payoff, Antithetic antithetic, int samples) =>
        MonteCarlo.Price(payoff, new PricingOptions { Method = Method.Antithetic(antithetic), Samples = samples });
}

/// <summary>The product of two orthogonal sums over every draw. Only a rotation in their plane cancels it.</summary>
[Payoff]
internal readonly partial record struct LevelTimesTilt(int Dimension)
{
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double level = 0, tilt = 0;
        for (int i = 0; i < Dimension; i++)
        {
            level += z[i];
            tilt += (i - (0.5 * (Dimension - 1))) * z[i];
        }

        return level * tilt;
    }
}
