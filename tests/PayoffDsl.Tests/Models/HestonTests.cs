using PayoffDsl.Contracts;
using PayoffDsl.Tests.Contracts;

namespace PayoffDsl.Tests.Models;

public class HestonTests
{
    private static readonly string[] Names =
    [
        "Model.Spot", "Model.Rate", "Model.Dividend", "Model.Variance", "Model.MeanReversion", "Model.LongRunVariance",
        "Model.VolOfVariance", "Model.Correlation", "Strike", "Expiry",
    ];

    [Fact]
    public void TheFourierFormulaGivesThePublishedPrices() => Assert.All(ReferenceCases.Hestons, reference =>
        Assert.Equal(1, Formulas.Price((European)reference.Contract, (Heston)reference.Model) / reference.Value, 1e-8));

    [Theory]
    [InlineData(new[] { 100, 0.01, 0.02, 0.04, 4, 0.25, 1, -0.5, 100, 1 })]
    [InlineData(new[] { 100, 0.02, 0, 0.04, 1.5, 0.04, 0.5, -0.7, 105, 2 })]
    [InlineData(new[] { 100, 0.05, 0.02, 0.09, 1.2, 0.08, 1.8, -0.45, 100, 0.7 })]
    public void GreeksAreTheFourierPricesSlopes(double[] at)
    {
        Risk risk = Expect.GreeksOf(
            x => Formulas.Price(new European(x[8], x[9]), Model(x)),
            x => new European(x[8], x[9]).Under(Model(x)),
            [.. Names.Zip(at)],
            ReferenceCase.HestonBias);
        Assert.Empty(risk.Warnings);
    }

    [Fact]
    public void TheSchemeHasNoJumpInItsParameters()
    {
        static IPayoff OneStep(double variance) =>
            new European(0, 0.1).Under(new Heston(100, 0, 0, variance, 1, 0.04, 1, -0.9, stepsPerYear: 10));

        // Today's variance sweeps across both ends of the blend. A jump would not shrink with the spacing.
        static double LargestMove(int points, double z)
        {
            double[] values =
                [.. Enumerable.Range(0, points + 1).Select(i => OneStep(0.04 + 0.08 * i / points).Evaluate([z, 0]))];
            return values.Zip(values.Skip(1), (x, y) => Math.Abs(x - y)).Max();
        }

        Assert.All([-2.5, -1, 0.3, 2], z => Assert.InRange(LargestMove(400, z) / LargestMove(100, z), 0.2, 0.3));
    }

    [Fact]
    public void GreeksOverSeveralDatesMatchDifferences() => Expect.GreeksOnCommonDraws(
        x => new Asian(x[8], [0, 0.3, 0.3, x[9], 1]).Under(Model(x)),
        [.. Names[..9].Append("Fixings[3]").Zip([100, 0.03, 0.01, 0.05, 1.5, 0.04, 0.6, -0.6, 100, 0.61])]);

    [Fact]
    public void ATenYearOptionWithAWildVarianceIsWithinTheStatedBias()
    {
        var model = new Heston(100, 0, 0, 0.04, 0.5, 0.04, 2, -0.9);
        var put = new European(100, 10, OptionType.Put);
        Expect.Price(Formulas.Price(put, model), put.Under(model), ReferenceCase.HestonBias);
    }

    [Theory]
    [InlineData(0.04, 2, 0.04, -0.7)]
    [InlineData(0.09, 4, 0.01, 0.6)]
    [InlineData(0.04, 0, 0, 1)]
    [InlineData(0, 1, 0.04, -0.5)]
    public void WithNoVolOfVarianceItIsBlackScholesOnCommonDraws(
        double variance, double reversion, double level, double correlation)
    {
        IPayoff heston =
            new European(0, 2).Under(new Heston(100, 0.05, 0.02, variance, reversion, level, 0, correlation));
        double total = reversion == 0
            ? 2 * variance
            : 2 * level + (variance - level) * (1 - Math.Exp(-2 * reversion)) / reversion;
        IPayoff lognormal = new European(0, 2).Under(Markets.One(volatility: Math.Sqrt(total / 2)));

        // The log price is then linear in the draws, so they amount to one normal along its gradient.
        double[] z = [.. Enumerable.Range(0, heston.Dimension).Select(i => Math.Sin(i * i))];
        double[] gradient = new double[z.Length];
        double value = heston.ValueAndGradient(z, gradient);
        double along = gradient.Zip(z, (slope, x) => slope * x).Sum() / Math.Sqrt(gradient.Sum(slope => slope * slope));
        Assert.Equal(lognormal.Evaluate([along]), value, 1e-9);
    }

    [Fact]
    public void WithNoVolOfVarianceEveryGreekExists()
    {
        double[] at = [100, 0.05, 0.02, 0.04, 2, 0.04, 0, -0.7];
        Risk risk = MonteCarlo.Greeks(new European(120, 1).Under(Model(at)), Expect.Sobol);
        at[6] = 1e-3;
        double slope =
            (Formulas.Price(new European(120, 1), Model(at)) - Formulas.Call(120, 1, 100, 0.05, 0.02, 0.2)) / at[6];
        Expect.Near(slope, risk["Model.VolOfVariance"], 0.005);
        Assert.Empty(risk.Warnings);
    }

    [Fact]
    public void NoVarianceAtAllPaysTheForward() => Assert.All(
        Expect.Values(new European(0, 1).Under(new Heston(100, 0, 0, 0, 1, 0, 0.5, -0.5))),
        value => Assert.Equal(100, value, 1e-9));

    [Fact]
    public void AGreekAtTheEndOfItsRangeIsUnavailable()
    {
        var model = new Heston(100, 0, 0, 0.04, 1, 0, 0.5, -1);
        Risk risk = MonteCarlo.Greeks(new European(100, 1).Under(model), Expect.Crude);
        Assert.Throws<NotSupportedException>(() => risk["Model.Correlation"]);
        Assert.Throws<NotSupportedException>(() => risk["Model.LongRunVariance"]);
        Assert.InRange(risk["Model.Spot"].Value, 0.5, 1);
    }

    [Fact]
    public void TheUserSetsTheStep()
    {
        var model = new Heston(100, 0, 0, 0.04, 1, 0.04, 0.5, -0.5, stepsPerYear: 100);
        Assert.Equal(101, new European(100, 1).Under(model).Dimension);
        Assert.Equal(200, new Asian(100, [0, .. Markets.Steps(1, 100), 1]).Under(model).Dimension);
        Expect.Refused(() => new European(100, 20_260_101).Under(model), "stepsPerYear is 100", "20260101");
    }

    private static Heston Model(double[] x) => new(x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]);
}
