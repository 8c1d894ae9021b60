using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PayoffDsl.Tests.Pricing;

/// <summary>Prices and Greeks that arise where a run's paths seldom go must be right, or carry a warning.</summary>
public partial class HiddenRegionTests
{
    private const double Volatility = 0.2;

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.1)]
    public void RobbinsMonroKeepsBothLegsInView(double puts)
    {
        double price = Black(160, 1) + (puts * Black(80, -1));
        Assert.All(Seeds(Method.RobbinsMonroImportanceSampling, 1 << 16), options =>
        {
            Estimate estimate = MonteCarlo.Price(new TwoLegs(puts), options);
            bool isRight = Math.Abs(estimate.Price - price) < 4.5 * estimate.StandardError;
            Assert.True(isRight || estimate.Warnings.Count > 0, $"{estimate}");
        });
    }

    [Fact]
    public void AutoFindsTheGreekOfALegOfNoSize() => Assert.All(Seeds(Method.Auto, 1 << 14), options =>
    {
        Greek greek = MonteCarlo.Greeks(new TwoLegs(0), options)["Puts"];
        Assert.Equal(Black(80, -1), greek.Value, 0.6);
    });

    [Fact]
    public void AShiftThatMissesAGreekSaysSo() => Assert.All(Seeds(Method.ImportanceSampling, 1 << 14), options =>
    {
        Risk risk = MonteCarlo.Greeks(new TwoLegs(0), options);
        bool isRight = Math.Abs(risk["Puts"].Value - Black(80, -1)) < 0.6 + (5 * risk["Puts"].StandardError);
        Assert.True(isRight || risk.Warnings.Any(warning => warning.Contains("Puts is unreliable")), $"{risk}");
    });

    [Fact]
    public void ARareJumpThatAutoFindsHasItsGreek() => Assert.All(Seeds(Method.Auto, 1 << 16), options =>
    {
        double density = Normal.PDF(0, 1, (Math.Log(4) + 0.02) / 0.2) / (0.2 * 400);
        Assert.Equal(-density, MonteCarlo.Greeks(new Ramp(400, 0), options)["Strike"].Value, 1e-4 * density);
    });

    [Fact]
    public void ASmoothedStepThatIsTooNarrowIsReported() => Assert.All(Seeds(Method.Crude, 1 << 14), options =>
    {
        string warning = Assert.Single(Warnings(new Ramp(100, 0.001), options));
        Assert.Contains("so steeply at HiddenRegionTests.cs", warning);
    });

    [Fact]
    public void ASmoothedStepThatIsWideEnoughIsNotReported() => Assert.All(
        Seeds(Method.Crude, 1 << 14),
        options => Assert.Empty(Warnings(new Ramp(100, 2), options)));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AJumpWithNoComparisonInItHasItsGreek(bool byAngle)
    {
        // The angle falls at the rate 1 / (1 + x^2), and jumps up by a whole turn.
        double slope = byAngle ? Integrate.OnClosedInterval(x => Normal.PDF(0, 1, x + 0.3) / (1 + (x * x)), -9, 9) : 0;
        double expected = slope - ((byAngle ? 2 * Math.PI : 2) * Normal.PDF(0, 1, 0.3));
        Risk risk = MonteCarlo.Greeks(new SignOf(0.3, byAngle), new() { Samples = 4096 });

        Assert.Equal(expected, risk["Level"].Value, 1e-3);
        Assert.Empty(risk.Warnings);
    }

    [Fact]
    public void ASmallSobolRunOfADigitalHasAnHonestErrorBar()
    {
        int covered = Enumerable.Range(0, 400).Count(seed =>
        {
            double level = -1 + (seed % 7 * 0.3), price = Normal.CDF(0, 1, -level);
            Estimate estimate = MonteCarlo.Price(new TiltedDigital(level), new() { Samples = 128, Seed = seed });
            (double low, double high) = estimate.ConfidenceInterval();
            return low < price && price < high;
        });
        Assert.InRange(covered, 0.92 * 400, 400);
    }

    private static IEnumerable<PricingOptions> Seeds(Method method, long samples) => Enumerable.Range(0, 20)
        .Select(seed => new PricingOptions { Method = method, Samples = samples, Seed = seed, Threads = 1 });

    private static IReadOnlyList<string> Warnings(IPayoff payoff, PricingOptions options) =>
        MonteCarlo.Greeks(payoff, options).Warnings;

    /// <summary>Black's formula at a forward of 100, for a call when the sign is 1 and a put when it is -1.</summary>
    private static double Black(double strike, int sign)
    {
        double d = (Math.Log(100 / strike) / Volatility) + (Volatility / 2);
        return sign * ((100 * Normal.CDF(0, 1, sign * d)) - (strike * Normal.CDF(0, 1, sign * (d - Volatility))));
    }

    [Payoff]
    internal readonly partial record struct TwoLegs(double Puts)
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z)
        {
            double spot = 100 * Math.Exp((0.2 * z[0]) - 0.02);
            return Math.Max(spot - 160, 0) + (Puts * Math.Max(80 - spot, 0));
        }
    }

    [Payoff]
    internal readonly partial record struct Ramp(double Strike, double Width)
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z)
        {
            double spot = 100 * Math.Exp((0.2 * z[0]) - 0.02);
            return Width > 0 ? Smooth.Step(spot - Strike, Width) : spot > Strike ? 1 : 0;
        }
    }

    [Payoff]
    internal readonly partial record struct SignOf(double Level, bool ByAngle)
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z) =>
            ByAngle ? Math.Atan2(z[0] - Level, -1) : (z[0] - Level) / Math.Abs(z[0] - Level);
    }

    [Payoff]
    internal readonly partial record struct TiltedDigital(double Level)
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z) => (0.002 * z[0]) + (z[0] > Level ? 1 : 0);
    }
}
