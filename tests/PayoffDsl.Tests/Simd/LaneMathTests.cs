using System.Numerics;

namespace PayoffDsl.Tests.Simd;

/// <summary>Measures the vector functions in ulps against series summed in 1,400-bit fixed point.</summary>
public class LaneMathTests
{
    private const int Bits = 1400;

    private static readonly BigInteger One = BigInteger.One << Bits;

    private static readonly double[] Specials =
    [
        double.NaN, double.PositiveInfinity, double.NegativeInfinity, 0, -0.0, 1, -1, 2, -2, 0.5, 3,
        double.Epsilon, 1e-310, double.MaxValue, double.MinValue,
        709.78, 709.79, -708.4, -709.5, -740, -745.1, -745.2, 1e300, -1e300,
    ];

    [Theory]
    [InlineData(-1e-3, 1e-3)]
    [InlineData(-1, 1)]
    [InlineData(-745, -700)]
    [InlineData(-700, 709.7)]
    public void ExpIsWithinOneAndAHalfUlps(double low, double high) => Assert.All(Points(low, high), x =>
        Assert.InRange(Ulps(Apply(LaneMath.Exp, x), Exp(Fixed(x))), 0, 1.5));

    [Theory]
    [InlineData(-1e-6, 1e-6)]
    [InlineData(-0.1, 0.1)]
    [InlineData(-1, 1)]
    [InlineData(-740, 709)]
    public void LogIsWithinTwoUlps(double low, double high) => Assert.All(Points(low, high).Select(Math.Exp), x =>
    {
        // One step of Newton's method from the computed value doubles its digits.
        double computed = Apply(LaneMath.Log, x);
        Assert.InRange(Ulps(computed, Fixed(computed) + (Fixed(x) * One / Exp(Fixed(computed))) - One), 0, 2);
    });

    [Theory]
    [InlineData(-1e-5, 1e-5)]
    [InlineData(0.2, 0.6)]
    [InlineData(-25, 25)]
    public void TanhIsWithinSixUlps(double low, double high) => Assert.All(Points(low, high), x =>
    {
        BigInteger growth = Exp(2 * Fixed(x));
        Assert.InRange(Ulps(Apply(LaneMath.Tanh, x), (growth - One) * One / (growth + One)), 0, 6);
    });

    [Fact]
    public void PowIsWithinItsBoundOfTheScalarOne()
    {
        foreach ((double x, double y) in Points(-5, 5).Select(Math.Exp).Zip(Points(-40, 40).Reverse()))
        {
            Assert.InRange(Ulps(Pow(x, y), Fixed(Math.Pow(x, y))), 0, 3 * (1 + Math.Abs(y * Math.Log(x))));
        }
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(7)]
    [InlineData(2e6)]
    public void SinAndCosAreWithinThreeUlpsOfTheScalarOnesAlsoAtTheirZeros(double reach) => Assert.All(
        Points(-reach, reach).SelectMany(x => new[] { x, Math.Ceiling(x) * Math.PI / 2 }),
        x =>
        {
            Assert.InRange(Ulps(Apply(LaneMath.Sin, x), Fixed(Math.Sin(x))), 0, 3);
            Assert.InRange(Ulps(Apply(LaneMath.Cos, x), Fixed(Math.Cos(x))), 0, 3);
        });

    // From mpmath's ncdf at 50 digits.
    [Theory]
    [InlineData(-37.5, 4.605353009581955e-308)]
    [InlineData(-20, 2.7536241186062337e-89)]
    [InlineData(-6.1, 5.303423262948841e-10)]
    [InlineData(-1.7, 0.04456546275854304)]
    [InlineData(-0.01, 0.4960106436853684)]
    [InlineData(0, 0.5)]
    [InlineData(0.8, 0.7881446014166034)]
    [InlineData(5, 0.9999997133484281)]
    public void NormalCdfIsWithinItsBound(double x, double expected) => Assert.All(
        [Apply(LaneMath.NormalCdf, x), NarrowMath.NormalCdf(new(x))[1]],
        found => Assert.InRange(Ulps(found, Fixed(expected)), 0, 8 + (x * x)));

    // The scalar one is Math.NET's. The last term is a few of the least doubles.
    [Fact]
    public void NormalCdfFollowsTheScalarOneUntilItUnderflows() => Assert.All(Points(-40, 9), x =>
        Assert.Equal(Gaussian.Cdf(x), Apply(LaneMath.NormalCdf, x), (1e-12 * Gaussian.Cdf(x)) + 1e-321));

    // The tails are Cdf(-9) - Cdf(-10), from tables.
    [Theory]
    [InlineData(9, 10, 1.1285122074236e-19)]
    [InlineData(-10, -9, 1.1285122074236e-19)]
    [InlineData(-1, 2, 0.8185946141203637)]
    [InlineData(2, -1, -0.8185946141203637)]
    [InlineData(double.NegativeInfinity, double.PositiveInfinity, 1)]
    public void BetweenKeepsItsDigitsInBothTails(double low, double high, double expected) => Assert.All(
        [
            Gaussian.Between(low, high), LaneMath.NormalBetween(Vector512.Create(low), Vector512.Create(high))[5],
            NarrowMath.NormalBetween(new(low), new(high))[1],
        ],
        found => Assert.Equal(1, found / expected, 1e-9));

    [Fact]
    public void SpecialValuesComeOutAsInScalarCode() => Assert.All(Specials, x =>
    {
        AssertSame(Math.Exp(x), Apply(LaneMath.Exp, x));
        AssertSame(Math.Log(x), Apply(LaneMath.Log, x));
        AssertSame(Math.Tanh(x), Apply(LaneMath.Tanh, x));
        AssertSame(Gaussian.Cdf(x), Apply(LaneMath.NormalCdf, x));
        AssertSame(Math.Sin(x), Apply(LaneMath.Sin, x));
        AssertSame(Math.Cos(x), Apply(LaneMath.Cos, x));
        Assert.Equal((int)x, LaneMath.ToInt(Vector512.Create(x))[5]);
        Assert.All(Specials, y => AssertSame(Math.Pow(x, y), Pow(x, y)));
    });

    [Fact]
    public void IntsConvertAsInScalarCode() => Assert.All(Points(-3e9, 3e9).Concat(Points(-3, 3)), x =>
    {
        Vector512<int> whole = LaneMath.ToInt(Vector512.Create(x));
        Assert.Equal(Vector512.Create((int)x), whole);
        Assert.Equal((int)x, LaneMath.ToDouble(whole)[6]);
        Assert.Equal((int)x, NarrowMath.ToDouble(Vector.Create((int)x))[1]);
    });

    // As text, so that the two zeros differ and all NaNs are alike.
    [Fact]
    public void MaxAndMinAreTheScalarOnes() => Assert.All(Specials, x => Assert.All(Specials, y =>
    {
        Lanes max = LaneMath.Max(Vector512.Create(x), Vector512.Create(y));
        Lanes min = LaneMath.Min(Vector512.Create(x), Vector512.Create(y));
        Assert.Equal($"{Math.Max(x, y)} {Math.Min(x, y)}", $"{max[1]} {min[6]}");
    }));

    // A small exponent skips its reduction only when its neighbours do.
    [Theory]
    [InlineData(0.1)]
    [InlineData(-3)]
    [InlineData(-720)]
    [InlineData(-1e4)]
    [InlineData(double.NaN)]
    public void ExpDoesNotDependOnTheOtherLanes(double other) => Assert.All(
        Points(-1, 1).Concat(Points(0.346, 0.347)).Concat(Points(-0.347, -0.346)).Concat(Specials),
        x => Assert.All(Enumerable.Range(0, Lanes.Count), lane =>
        {
            int place = lane % Vector<double>.Count;
            Vector<double> part = Vector.Create(other).WithElement(place, x);
            Assert.Equal(NarrowMath.Exp(Vector.Create(x))[0], NarrowMath.Exp(part)[place]);
            Assert.Equal(NarrowMath.Exp(Vector.Create(x))[0], NarrowMath.ExpApart(part)[place]);
            Assert.Equal(Apply(LaneMath.Exp, x), LaneMath.Exp(Vector512.Create(other).WithElement(lane, x))[lane]);
        }));

    [Fact]
    public void ExpOfAnyHugeNumberIsInfinityOrZero() => Assert.All(Points(6.62, 709.78).Select(Math.Exp), x =>
        Assert.Equal((double.PositiveInfinity, 0), (Apply(LaneMath.Exp, x), Apply(LaneMath.Exp, -x))));

    [Fact]
    public void WholePowersOfWholeNumbersAreExact() => Assert.Equal(
        Vector512.Create(1.0, 3, 9, 27, 81, 243, 729, 2187), LaneMath.Pow(Vector512.Create(3.0), Lanes.Indices));

    private static void AssertSame(double expected, double actual)
    {
        double tolerance = (1e-12 * Math.Abs(expected)) + double.Epsilon;
        bool isClose = double.IsFinite(expected) && Math.Abs(expected - actual) <= tolerance;
        Assert.True(expected.Equals(actual) || isClose, $"Expected {expected:R}, but got {actual:R}.");
    }

    private static double Pow(double x, double y) => LaneMath.Pow(Vector512.Create(x), Vector512.Create(y))[0];

    private static double Apply(Func<Lanes, Lanes> function, double x) => function(Vector512.Create(x))[7];

    private static IEnumerable<double> Points(double low, double high)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, 400).Select(_ => double.Lerp(low, high, random.NextDouble()))];
    }

    private static BigInteger Fixed(double x) =>
        x == 0 ? 0 : new BigInteger(Math.ScaleB(x, 52 - Math.ILogB(x))) << (Bits - 52 + Math.ILogB(x));

    private static BigInteger Exp(BigInteger x)
    {
        const int Halvings = 20;
        BigInteger sum = One, term = One;
        for (int k = 1; k < 14; k++)
        {
            term = ((term * x) >> (Bits + Halvings)) / k;
            sum += term;
        }

        return Enumerable.Range(0, Halvings).Aggregate(sum, (root, _) => (root * root) >> Bits);
    }

    private static double Ulps(double computed, BigInteger exact)
    {
        BigInteger ulp = Fixed(Math.BitIncrement(Math.Abs(computed)) - Math.Abs(computed));
        return (double)(BigInteger.Abs(Fixed(computed) - exact) * 1000 / ulp) / 1000;
    }
}
