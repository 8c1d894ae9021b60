using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using PayoffDsl.Contracts;
using static PayoffDsl.Tests.Models.Markets;

namespace PayoffDsl.Tests.Models;

public class BlackScholesTests
{
    [Fact]
    public void GreeksOfOneAssetAreTheFormulasSlopes()
    {
        (string Name, double)[] at =
        [
            ("Strike", 105), ("Expiry", 1.5),
            ("Model.Spot", 100), ("Model.Rate", 0.05), ("Model.Dividend", 0.02), ("Model.Volatility", 0.25),
        ];
        Risk risk = Expect.GreeksOf(
            x => Formulas.Call(x[0], x[1], x[2], x[3], x[4], x[5]),
            x => new European(x[0], x[1]).Under(One(x[2], x[3], x[4], x[5])),
            at);
        Assert.Equal(at.Select(parameter => parameter.Name), risk.Greeks.Keys);
        Assert.Empty(risk.Warnings);
    }

    [Fact]
    public void GreeksOfTwoAssetsAreMargrabesSlopes()
    {
        Risk risk = Expect.GreeksOf(
            x => Exchange(x[0] * Math.Exp(-x[2] * x[7]), x[1] * Math.Exp(-x[3] * x[7]), x[6], (x[4], x[5], x[7])),
            x => new Spread(0, x[7]).Under(Many([x[0], x[1]], x[8], [x[2], x[3]], [x[4], x[5]], x[6])),
            [
                ("Model.Spots[0]", 100), ("Model.Spots[1]", 96),
                ("Model.Dividends[0]", 0.01), ("Model.Dividends[1]", 0.03),
                ("Model.Volatilities[0]", 0.2), ("Model.Volatilities[1]", 0.3), ("Model.Correlation[0,1]", 0.5),
                ("Expiry", 2), ("Model.Rate", 0.05),
            ]);
        Assert.Equal(risk["Model.Correlation[0,1]"], risk["Model.Correlation[1,0]"]);
        Assert.DoesNotContain("Model.Correlation[0,0]", risk.Greeks.Keys);
        Assert.Empty(risk.Warnings);
    }

    [Fact]
    public void EachCorrelationHasItsOwnGreek() => Expect.GreeksOnCommonDraws(
        x => new WorstOf(90, 1).Under(Many([100, 105, 95], 0.03, [0, 0, 0], [0.2, 0.3, 0.25], x)),
        ("Model.Correlation[0,1]", 0.5), ("Model.Correlation[0,2]", -0.2), ("Model.Correlation[1,2]", 0.3));

    [Fact]
    public void OneAssetIsExactOverPieces() => Expect.GreeksOf(
        x => Formulas.Call(100, 1, x[0], 0.25 * x[1] + 0.75 * x[2], 0.25 * x[3] + 0.75 * x[4],
            Math.Sqrt(0.25 * x[5] * x[5] + 0.75 * x[6] * x[6])),
        x => new European(100, 1).Under(new BlackScholes(x[0], [0.25, 0.5], x[1..3], x[3..5], x[5..7])),
        [
            ("Model.Spot", 100), ("Model.Rates[0]", 0.01), ("Model.Rates[1]", 0.06), ("Model.Dividends[0]", 0.04),
            ("Model.Dividends[1]", 0), ("Model.Volatilities[0]", 0.4), ("Model.Volatilities[1]", 0.1),
        ]);

    [Fact]
    public void TwoAssetsAreExactOverPieces() => Expect.GreeksOf(
        x => Exchange(100 * Math.Exp(-x[5] * (x[6] - 0.5)), 96, x[4], (x[0], x[2], 0.5), (x[1], x[3], x[6] - 0.5)),
        x => new Spread(0, x[6]).Under(new BlackScholes(
            spots: [100, 96],
            times: [0.5, 3],
            rates: [0.01, 0.05],
            dividends: new[,] { { 0, x[5] }, { 0, 0 } },
            volatilities: new[,] { { x[0], x[1] }, { x[2], x[3] } },
            correlation: Matrix(2, x[4]))),
        [
            ("Model.Volatilities[0,0]", 0.4), ("Model.Volatilities[0,1]", 0.1),
            ("Model.Volatilities[1,0]", 0.1), ("Model.Volatilities[1,1]", 0.3),
            ("Model.Correlation[0,1]", 0.8), ("Model.Dividends[0,1]", 0.03), ("Expiry", 1.25),
        ]);

    [Fact]
    public void EqualPiecesAreAFlatMarketWhereverTheDatesFall()
    {
        var swap = new CovarianceSwap(0, [0, 0.5, 0.5, 0.75, 1, 2]);
        double[,] volatilities = { { 0.2, 0.2, 0.2 }, { 0.3, 0.3, 0.3 } };
        var pieces = new BlackScholes(
            [100, 96], [0.5, 1, 1.5], [0.05, 0.05, 0.05], new double[2, 3], volatilities, Matrix(2, 0.5));
        BlackScholes flat = Many([100, 96], 0.05, [0, 0], [0.2, 0.3], 0.5);
        Expect.Same(Expect.Values(swap.Under(flat)), Expect.Values(swap.Under(pieces)));
    }

    [Fact]
    public void ADateOnAChangeOfPieceHasNoGreek()
    {
        Risk risk = MonteCarlo.Greeks(
            new European(100, 0.5).Under(new BlackScholes(100, [0.5, 1], [0, 0], [0, 0], [0.1, 0.4])), Expect.Sobol);
        Assert.Throws<NotSupportedException>(() => risk["Expiry"]);
        Assert.Equal(0, risk["Model.Volatilities[1]"].Value);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void SingularCorrelationPricesAndKeepsTheGreeksThatExist(double correlation)
    {
        Risk risk = Expect.GreeksOf(
            x => Exchange(x[0], 96, correlation, (0.2, x[1], 1)),
            x => new Spread(0, 1).Under(Many([x[0], 96], 0.05, [0, 0], [0.2, x[1]], correlation)),
            [("Model.Spots[0]", 100), ("Model.Volatilities[1]", 0.3)]);
        Assert.Contains("singular", Assert.Throws<NotSupportedException>(() => risk["Model.Correlation[0,1]"]).Message);
    }

    [Fact]
    public void ACorrelationAwayFromTheSingularAssetsKeepsItsGreek() => Expect.GreeksOnCommonDraws(
        x => new BestOf(100, 1).Under(
            Many([99, 100, 101, 102], 0, new double[4], [0.2, 0.3, 0.2, 0.3], 1, 0.2, 0.1, 0.2, 0.1, x[0])),
        ("Model.Correlation[2,3]", 0.4));

    [Theory]
    [InlineData(6, 2)]
    [InlineData(50, 7)]
    [InlineData(50, 49)]
    [InlineData(130, 200)]
    public void TheFactorReproducesAMatrixOfAnyRank(int assets, int factors)
    {
        Matrix<double> loadings =
            Matrix<double>.Build.Random(assets, factors, new Normal(new Random(assets))).NormalizeRows(2);
        Matrix<double> wanted = loadings * loadings.Transpose(), factor = Matrix<double>.Build.Dense(assets, assets);
        double[] ones = [.. Enumerable.Repeat(1.0, assets)], spots = new double[assets];
        var model = new BlackScholes(ones, 0.5, new double[assets], ones, wanted.ToArray());
        for (int k = 0; k < assets; k++)
        {
            double[] z = new double[assets];
            z[k] = 1;
            model.Simulate([1], z, new ScenarioWriter(spots, new double[1], new double[assets], new double[assets]));
            factor.SetColumn(k, [.. spots.Select(spot => Math.Log(spot))]);
        }

        Assert.InRange((factor * factor.Transpose() - wanted).Enumerate().Max(Math.Abs), 0, 1e-8);
        Expect.Values(new BestOf(1, 1).Under(model));
    }

    [Fact]
    public void ZeroVolatilityPaysTheForward()
    {
        Risk risk = MonteCarlo.Greeks(new European(90, 2).Under(One(volatility: 0)), Expect.Sobol);
        Assert.Equal(100 * Math.Exp(-0.04) - 90 * Math.Exp(-0.1), risk.Price.Price, 1e-10);
        Assert.Equal(Math.Exp(-0.04), risk["Model.Spot"].Value, 1e-10);
        Expect.Near(0, risk["Model.Volatility"]);
    }

    [Fact]
    public void TheModelKeepsItsOwnCopyOfEachList()
    {
        double[] spots = [100, 96];
        IPayoff payoff = new Spread(0, 0).Under(Many(spots, 0, [0, 0], [0.2, 0.2], 0));
        spots[0] = double.NaN;
        Assert.Equal(4, payoff.Evaluate([]));
    }

    /// <summary>
    /// Margrabe's price of an exchange, given each asset's value today and their volatilities over each piece.
    /// </summary>
    private static double Exchange(
        double first, double second, double correlation, params (double X, double Y, double Time)[] pieces) =>
        Formulas.Black(first, second, pieces.Sum(
            piece => (piece.X * piece.X + piece.Y * piece.Y - 2 * correlation * piece.X * piece.Y) * piece.Time));
}
