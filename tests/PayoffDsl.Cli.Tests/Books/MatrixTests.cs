using PayoffDsl.Contracts;

namespace PayoffDsl.Cli.Tests.Books;

public sealed class MatrixTests : BookTest
{
    private const string Basket =
        "--payoff Basket --model BlackScholes --set Weights=1,2,3 --set Expiry=1 --set Spots=10,20,30 --set Rate=0 " +
        "--set Dividends=0,0,0 --set Volatilities=0.1,0.2,0.3";

    [Theory]
    [InlineData("1,0.5,0.25\n0.5,1,0\n0.25,0,1")]
    [InlineData("Correlations at the close\n\n,A,B,C\nA,1,0.5,0.25\nB,0.5,1,-\nC,25%,0,1")]
    [InlineData("A;B;C\n1;0,5;0,25\n0,5;1;0\n0,25;0;1")]
    [InlineData("A B C\nA,1,0.5,0.25\nB,0.5,1,0\nC,0.25,0,1")]
    [InlineData("A,B,C\nA,1,0.5,0.25\nB,0.5,1,0\nC,0.25,0,1")]
    [InlineData("B,A,C,Name,Checked\n,1,,A,yes\n,0.5,,B,yes\n0,0.25,,C,yes\nTotal,0.75,,,")]
    [InlineData("A\t1\nB\t0.5\t1\nC\t0.25\t0\t1")]
    [InlineData(",C,X,A,B\nB,0,0.1,0.5,1\nX,0.1,1,0.1,0.1\nA,0.25,0.1,1,0.5\nC,1,0.1,0.25,0")]
    public void AMatrixComesFromAFileAndFollowsItsLabels(string matrix)
    {
        Write("corr.csv", matrix);
        double[,] correlation = { { 1, 0.5, 0.25 }, { 0.5, 1, 0 }, { 0.25, 0, 1 } };
        var model = new BlackScholes([10, 20, 30], 0, [0, 0, 0], [0.1, 0.2, 0.3], correlation);
        double expected = Library(new Basket([1, 2, 3], 140, 1), model);
        Assert.Equal(
            [expected], Numbers(Price("Underlying,Strike,Correlation\nA;B;C,140,corr.csv\n", Basket).Succeeded()));
    }

    [Fact]
    public void ASingularMatrixThatWasRoundedIsMended()
    {
        // Three directions in a plane, 0.5 radians apart.
        static BlackScholes Model(double near, double far) => new(
            [10, 20, 30],
            0,
            [0, 0, 0],
            [0.1, 0.2, 0.3],
            new[,] { { 1, near, far }, { near, 1, near }, { far, near, 1 } });
        Assert.Throws<ArgumentException>(() => Model(0.877583, 0.540302));

        Write("corr.csv", "1\n0.877583,1\n0.540302,0.877583,1");
        double exact = Library(new Basket([1, 2, 3], 140, 1), Model(Math.Cos(0.5), Math.Cos(1.0)));
        RunResult result = Run($"price {Basket} --set Strike=140 --set Correlation=corr.csv {Few} --json");
        Assert.Equal(exact, result.Ended(0, "was repaired").Price, 1e-3);

        Write("corr.csv", "1,0.9,-0.9\n0.9,1,0.9\n-0.9,0.9,1");
        Run($"price {Basket} --set Strike=140 --set Correlation=corr.csv").Ended(2, "multiply all off the diagonal by");
    }

    [LongFact]
    public void ABasketHasAsManyAssetsAsTheLibraryAllows()
    {
        const int Assets = 512;
        static string Each(string item) => string.Join(',', Enumerable.Repeat(item, Assets));
        Write("corr.csv", string.Join('\n', Enumerable.Range(0, Assets).Select(row =>
            string.Join(',', Enumerable.Range(0, Assets).Select(column => row == column ? "1" : "0.2")))));
        Run($"price --payoff Basket --model BlackScholes --set Strike=0 --set Expiry=1 --set Rate=0 " +
        $"--set Weights={Each("1")} " +
            $"--set Spots={Each("2")} --set Dividends={Each("0")} --set Volatilities={Each("0.1")} " +
            $"--set Correlation=corr.csv {Few} --method crude --json").PricedNear(2 * Assets);
    }
}
