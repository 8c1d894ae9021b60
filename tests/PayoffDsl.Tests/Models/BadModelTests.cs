using static PayoffDsl.Tests.Models.Expect;
using static PayoffDsl.Tests.Models.Markets;

namespace PayoffDsl.Tests.Models;

public class BadModelTests
{
    [Fact]
    public void ABadNumberIsNamedAsTheCallerNamedIt()
    {
        Refused(() => One(spot: -1), "spot is -1");
        Refused(() => One(rate: double.NaN), "rate is NaN");
        Refused(() => One(dividend: double.PositiveInfinity), "dividend is Infinity");
        Refused(() => One(volatility: -0.2), "volatility is -0.2");
        Refused(() => Many([1, double.NaN], 0, [0, 0], [1, 1], 0), "spots[1] is NaN");
        Refused(() => Many([1, 1], 0, [0, 0], [1, -0.3], 0), "volatilities[1] is -0.3");
        Refused(() => new BlackScholes(1, [1, 2], [0, double.NaN], [0, 0], [1, 1]), "rates[1] is NaN");
        Refused(() => new BlackScholes([1], [1], [0], new double[1, 1], new[,] { { -0.1 } }, Matrix(1)),
            "volatilities[0,0] is -0.1");
    }

    [Fact]
    public void ListsMustFitEachOther()
    {
        Refused(() => Many([1, 1], 0, [0], [1, 1], 0), "dividends has length 1", "length 2");
        Refused(() => Many([1, 1], 0, [0, 0], null, 0), "volatilities");
        Refused(() => Many([], 0, [], []), "spots is 0");
        Refused(() => new BlackScholes([1, 1], 0, [0, 0], [1, 1], Matrix(3, 0)), "correlation is 3 by 3", "2 by 2");
        Refused(() => new BlackScholes(1, [1, 2], [0], [0, 0], [1, 1]), "rates has length 1");
        Refused(() => new BlackScholes(1, [1, 1], [0, 0], [0, 0], [1, 1]), "times[1] is 1");
        Refused(() => new BlackScholes(1, [0, 1], [0, 0], [0, 0], [1, 1]), "times[0] is 0");
    }

    [Fact]
    public void ACorrelationMatrixMustBeOne()
    {
        static BlackScholes With(double[,] correlation) => new([1, 1], 0, [0, 0], [1, 1], correlation);
        Refused(() => With(new[,] { { 1, 0.5 }, { 0.4, 1 } }), "correlation[1,0] is 0.4", "symmetric");
        Refused(() => With(new[,] { { 1, 0 }, { 0, 0.9 } }), "correlation[1,1] is 0.9");
        Refused(() => With(Matrix(2, double.NaN)), "correlation[0,1] is NaN");
        Refused(() => With(Matrix(2, 1.2)), "correlation", "1.2", "smallest eigenvalue is -0.2");
        Refused(() => Many([1, 1, 1], 0, [0, 0, 0], [1, 1, 1], -0.9), "correlation", "smallest eigenvalue is -0.8");
    }

    [Theory]
    [InlineData(0, "spot", "-1")]
    [InlineData(1, "rate", "Infinity")]
    [InlineData(2, "dividend", "-Infinity")]
    [InlineData(3, "variance", "-0.04")]
    [InlineData(4, "meanReversion", "-1")]
    [InlineData(5, "longRunVariance", "-0.04")]
    [InlineData(6, "volOfVariance", "-0.5")]
    [InlineData(7, "correlation", "1.5")]
    public void HestonChecksEachParameter(int position, string name, string bad) => Assert.All([bad, "NaN"], value =>
    {
        double[] x = [100, 0, 0, 0.04, 1, 0.04, 0.5, 0];
        x[position] = double.Parse(value, System.Globalization.CultureInfo.InvariantCulture);
        Refused(() => new Heston(x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]), $"{name} is {value}");
    });

    [Fact]
    public void HestonNeedsAStep() =>
        Refused(() => new Heston(100, 0, 0, 0.04, 1, 0.04, 0.5, 0, stepsPerYear: 0), "stepsPerYear is 0");
}
