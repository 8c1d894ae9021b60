using MathNet.Numerics.Distributions;
using PayoffDsl.Contracts;
using PayoffDsl.Tests.Models;
using static PayoffDsl.Gaussian;

namespace PayoffDsl.Tests.Jumps;

/// <summary>Greeks across each way that the language has to jump, against closed forms.</summary>
public partial class JumpGreeksTests
{
    private const double A = 0.4, B = 0.9;

    private static readonly PricingOptions Options = new() { Samples = 1 << 14, Seed = 2, Threads = 1 };

    // With x = (z0 + z1) / sqrt 2 and y = z2, the price of each form as a function of A and B.
    private static readonly Dictionary<Form, Func<double, double, double>> Prices = new()
    {
        [Form.And] = (a, b) => Cdf(-a) * Cdf(b),
        [Form.Or] = (a, b) => 1 - (Cdf(a) * Cdf(-b)),
        [Form.TestedTwice] = (a, b) => (2 * Cdf(-a)) + (b * Cdf(a)),
        [Form.Floor] = (a, b) => Stairs(k => Cdf((a + k + 1) / b) - Cdf((a + k) / b), k => k * k),
        [Form.Cast] = (a, b) => Stairs(k => Cdf((a + k + 1) / b) - Cdf((a + k) / b), k => k < 0 ? k + 1 : k),
        [Form.Round] = (a, b) => Stairs(k => Cdf((a + k + 0.5) / b) - Cdf((a + k - 0.5) / b), k => Math.Abs(k)),
        [Form.Remainder] = (a, b) =>
            a + 9 - (b * Stairs(k => Cdf((b * (k + 1)) - a - 9) - Cdf((b * k) - a - 9), k => k)),
        [Form.Sign] = (a, b) => b * (1 - (2 * Cdf(a))),
        [Form.Plateau] = (a, b) => b * Cdf(-a),
        [Form.NarrowWindow] = (a, b) => 100 * (Cdf(a + (b / 100)) - Cdf(a - (b / 100))),
        [Form.RoundWindow] = (a, b) => Cdf(a + (b / 10)) - Cdf(a - (b / 10)),
        [Form.Sphere] = (a, b) => 1 - ChiSquared.CDF(3, (a + 3) / b),
        [Form.Ranking] = (a, b) => b * Math.Sqrt(2) * Pdf(a / Math.Sqrt(2)),
        [Form.Guarded] = (a, b) => (b * Cdf(-a)) + Pdf(a) - (a * Cdf(-a)),
        [Form.NearlyEqualLevels] = (a, b) => (1 + b) * Cdf(-a),
        [Form.BehindAKink] = (a, b) => Cdf(-b) * (Pdf(a) - (a * Cdf(-a))),
    };

    public enum Form
    {
        And, Or, TestedTwice, Floor, Cast, Round, Remainder, Sign, Plateau, NarrowWindow, RoundWindow, Sphere, Ranking,
        Guarded, BehindAKink, NearlyEqualLevels,
    }

    public static TheoryData<Form> Forms => [.. Enum.GetValues<Form>()];

    [Theory]
    [MemberData(nameof(Forms))]
    public void EveryFormOfJumpHasItsGreeks(Form form)
    {
        Risk risk = MonteCarlo.Greeks(new Jumper(form, A, B), Options);

        Assert.Empty(risk.Warnings);
        Assert.All(["A", "B"], (name, i) =>
        {
            double expected = Formulas.Slope(x => Prices[form](x[0], x[1]), [A, B], i);
            Expect.Near(expected, risk[name], 1e-5);

            // Where jumps go both up and down, a Greek is a small difference of large parts.
            bool cancels = form is Form.Remainder or Form.Round or Form.NarrowWindow;
            double usual = (0.05 * Math.Abs(expected)) + (cancels ? 1 : 0.05);
            Assert.InRange(risk[name].StandardError, 0, usual);
        });
    }

    [Fact]
    public void EveryMethodGivesADigitalsDelta() => Assert.All(
        [Method.Crude, Method.Mirror, Method.Sobol, Method.ImportanceSampling, Method.Dynamic, Method.Auto],
        method =>
        {
            // With one day left, a smoothing of 1% would be 15% off.
            double root = Math.Sqrt(1 / 365.0), d = (Math.Log(100.0 / 101) / (0.2 * root)) - (0.1 * root);
            IPayoff digital = new Digital(101, root * root).Under(new BlackScholes(100, 0, 0, 0.2));
            Risk risk = MonteCarlo.Greeks(digital, Options with { Method = method, SecondOrder = ["Model.Spot"] });

            double delta = Pdf(d) / (100 * 0.2 * root), gamma = -delta * (d + (0.2 * root)) / (100 * 0.2 * root);
            Assert.Empty(risk.Warnings);
            Assert.Equal(delta, risk["Model.Spot"].Value, 1e-5 * delta);
            Expect.Near(gamma, risk["Model.Spot", "Model.Spot"]);
            Assert.InRange(risk["Model.Spot", "Model.Spot"].StandardError, 0, 0.01 * gamma);
        });

    [Fact]
    public void LevelsThatAreEqualTodayKeepTheirOwnGreeks()
    {
        Risk risk = MonteCarlo.Greeks(new Strip([0.3, 0.3, 0.3, 0.8], [1, -1, 5, 2]), Options);
        Assert.All([-Pdf(0.3), Pdf(0.3), -5 * Pdf(0.3), -2 * Pdf(0.8)], (expected, i) =>
            Expect.Near(expected, risk[$"Levels[{i}]"], 1e-5));
        Assert.InRange(risk["Levels[0]"].StandardError, 0, 0.05);
    }

    [Fact]
    public void ThousandsOfJumpsGiveAnHonestGreekInBoundedWork()
    {
        // The stairs follow the square of x - A, plus a sawtooth whose mean is flat.
        Risk[] risks =
            [.. Enumerable.Range(0, 24).Select(seed => MonteCarlo.Greeks(new Fine(A), Options with { Seed = seed }))];

        int covered = risks.Count(risk => Math.Abs(risk["A"].Value - (2 * A)) < 2.1 * risk["A"].StandardError);
        Assert.InRange(covered, 20, 24);
        Assert.All(risks, risk => Assert.InRange(risk["A"].StandardError, 1e-3, 0.3));
        Assert.All(risks, risk => Assert.InRange(risk.Price.Evaluations, 0, 8 << 14));
    }

    [Fact]
    public void AJumpInsideAModelHasItsGreeks()
    {
        // The share halves where the second normal is below the threshold.
        Risk risk = Expect.GreeksOf(
            x => (Cdf(x[1]) * Digital(x[0] / 2, x[2])) + (Cdf(-x[1]) * Digital(x[0], x[2])),
            x => new Digital(x[2], 1).Under(new Crash(x[0], x[1])),
            [("Model.Spot", 100), ("Model.Threshold", -0.5), ("Strike", 80)],
            1e-5);

        Assert.Empty(risk.Warnings);
        Assert.Equal(2, risk.Notices.Count(notice => notice.Kind == NoticeKind.JumpIncluded));
        static double Digital(double spot, double strike) => Cdf(Math.Log(spot / strike) / 0.3);
    }

    [Fact]
    public void AMarginThatLeapsOverZeroIsAWarning()
    {
        Notice jump = Assert.Single(MonteCarlo.Greeks(new Leap(A), Options).Notices);
        Assert.Equal((NoticeKind.Jump, true), (jump.Kind, jump.IsWarning));
    }

    [Fact]
    public void ALevelFromUnseenCodeHasNoGreekRatherThanZero() => Assert.Contains(
        "Gamma",
        Assert.Throws<NotSupportedException>(() => MonteCarlo.Greeks(new Unseen(2.5), Options)["Shape"]).Message);

    [Fact]
    public void ASeedFixesTheBitsOnAnyThreads()
    {
        PricingOptions options = Options with { SecondOrder = ["Model.Spot"] };
        IPayoff phoenix = Samples.Jumping.All["phoenix"];
        Assert.Equal(MonteCarlo.Greeks(phoenix, options), MonteCarlo.Greeks(phoenix, options with { Threads = 3 }));
    }

    [Theory]
    [InlineData(OptionType.Call, 0.5)]
    [InlineData(OptionType.Put, -0.5)]
    public void AtTheStrikeOnExpiryTheDeltaIsHalfAndSaysSo(OptionType type, double delta)
    {
        var model = new BlackScholes(100, 0.03, 0, 0.2);
        Risk risk = MonteCarlo.Greeks(new European(100, 0, type).Under(model), Options);

        Assert.Equal(new Greek(delta, 0.5), risk["Model.Spot"]);
        Notice kink = Assert.Single(risk.Notices, notice => notice.Kind == NoticeKind.NoDerivative);
        Assert.Equal(["Strike", "Model.Spot"], kink.Parameters);
        Risk digital = MonteCarlo.Greeks(new Digital(100, 0, type).Under(model), Options);
        Assert.Equal(double.PositiveInfinity, digital["Strike"].StandardError);
        Assert.DoesNotContain(
            MonteCarlo.Greeks(new European(99, 0, type).Under(model), Options).Notices,
            notice => notice.Kind == NoticeKind.NoDerivative);
    }

    [Fact]
    public void ANoteWithNoInitialLevelsSaysWhyItHasNoDelta()
    {
        var note = new Autocallable([0.5, 1], Coupon: 0.04, Protection: 0.7);
        var model = new BlackScholes(100, 0.03, 0, 0.2);
        Risk risk = MonteCarlo.Greeks(note.Under(model), Options);

        Assert.Equal(0, risk["Model.Spot"].Value, 1e-12);
        Assert.Contains("InitialLevels", Assert.Single(risk.Warnings));
        Assert.Empty(MonteCarlo.Greeks((note with { InitialLevels = [100] }).Under(model), Options).Warnings);
    }

    private static double Stairs(Func<int, double> chance, Func<int, double> height) =>
        Enumerable.Range(-40, 81).Sum(k => chance(k) * height(k));

    [Payoff]
    internal readonly partial record struct Jumper(Form Form, double A, double B)
    {
        public int Dimension => 3;

        public double Evaluate(ReadOnlySpan<double> z)
        {
            double x = (z[0] + z[1]) / Math.Sqrt(2), y = z[2], stair = (B * x) - A;
            return Form switch
            {
                Form.And => x > A && y < B ? 1 : 0,
                Form.Or => x > A || y < B ? 1 : 0,
                Form.TestedTwice => (x > A ? 2 : 0) + (x <= A ? B : 0),
                Form.Floor => Math.Floor(stair) * Math.Floor(stair),
                Form.Cast => (int)stair,
                Form.Round => Math.Abs(Math.Round(stair)),
                Form.Remainder => (x + A + 9) % B,
                Form.Sign => B * Math.Sign(x - A),
                Form.Plateau => Math.Max(x - A, 0) == 0 ? 0 : B,
                Form.NarrowWindow => Math.Abs(x - A) < B / 100 ? 100 : 0,
                Form.RoundWindow => (x - A) * (x - A) < B * B / 100 ? 1 : 0,
                Form.Sphere => B * ((z[0] * z[0]) + (z[1] * z[1]) + (y * y)) > A + 3 ? 1 : 0,
                Form.Ranking => B * (Math.Max(x, y + A) == x ? x : y),
                Form.NearlyEqualLevels => (x > A ? 1 : 0) + (x > A + 3e-6 ? B : 0),
                Form.Guarded => x > A ? B + Math.Exp(Math.Log(x - A)) : 0,
                _ => x > A ? (y > B ? x - A : 0) : 0,
            };
        }
    }

    [Payoff]
    internal readonly partial record struct Strip(double[] Levels, double[] Amounts)
    {
        public int Dimension => 2;

        public double Evaluate(ReadOnlySpan<double> z)
        {
            double sum = 0;
            for (int i = 0; i < Levels.Length; i++)
            {
                sum += (0.6 * z[0]) + (0.8 * z[1]) > Levels[i] ? Amounts[i] : 0;
            }

            return sum;
        }
    }

    [Payoff]
    internal readonly partial record struct Fine(double A)
    {
        public int Dimension => 2;

        public double Evaluate(ReadOnlySpan<double> z) => Math.Pow(Math.Round(2000 * (z[0] - A)) / 2000, 2) + z[1];
    }

    [Payoff]
    internal readonly partial record struct Leap(double A)
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z) => Math.Atan(1 / (z[0] - A)) > 0 ? 1 : 0;
    }

    [Payoff]
    internal readonly partial record struct Unseen(double Shape)
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> z) => z[0] > MathNet.Numerics.SpecialFunctions.Gamma(Shape) ? 1 : 0;
    }

    [Model]
    internal readonly partial record struct Crash(double Spot, double Threshold)
    {
        public int Assets => 1;

        public int Dimension(ReadOnlySpan<double> dates) => 2;

        public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
        {
            scenario.SetSpot(0, 0, Spot * Math.Exp(0.3 * z[0]) * (z[1] < Threshold ? 0.5 : 1));
            scenario.SetDiscount(0, 1);
        }
    }
}
