using PayoffDsl.Conditioning;
using PayoffDsl.Contracts;
using PayoffDsl.Sampling;
using PayoffDsl.Tests.Models;

namespace PayoffDsl.Tests.Jumps;

public partial class ConditioningTests
{
    private static readonly double[] Dates = [0.25, 0.5, 0.75, 1, 1.25];
    private static readonly PricingOptions Options = new() { Samples = 1 << 15, Seed = 3 };
    private static readonly BlackScholes One = new(100, 0.03, 0.01, 0.25);

    private static readonly BlackScholes Pieces = new(
        [100, 90], [0.4, 0.8, 2], [0.02, 0.03, 0.04], new double[2, 3],
        new[,] { { 0.2, 0.3, 0.25 }, { 0.35, 0.2, 0.3 } }, new[,] { { 1, 0.4 }, { 0.4, 1 } });

    public enum Style
    {
        Return, Break, Flag, Weight, BothSides, BestOf, Moving, PaysThePath,
    }

    public static TheoryData<Style> Styles => [.. Enum.GetValues<Style>()];

    [Theory]
    [MemberData(nameof(Styles))]
    public void AnEndingIsFoundHoweverItIsWritten(Style style) => Assert.All<IModel>(
        [One, Pieces, new Heston(100, 0.03, 0, 0.04, 1.5, 0.05, 0.3, -0.6, 8)],
        model =>
        {
            IPayoff payoff = new Note(style, 105, 70, Dates).Under(model);
            Estimate found = MonteCarlo.Price(payoff, Options), plain = MonteCarlo.Price(payoff, Expect.Sobol);
            if (style == Style.PaysThePath)
            {
                // Auto may find that it does not pay, so it gets another note's plan.
                Method plan = MonteCarlo.Price(new Note(Style.Return, 105, 70, Dates).Under(model), Options).Plan;
                Assert.NotNull(Conditioner.For(payoff, false, null, 0));
                found = MonteCarlo.Price(payoff, Options with { Method = plan });
            }

            Assert.Contains("conditioned", found.Plan.ToString());
            Expect.Near(plain.Price, new Greek(found.Price, double.Hypot(found.StandardError, plain.StandardError)));
            Assert.InRange(found.StandardError, 0, plain.StandardError);
            Assert.Equal(plain.CrudeVariance, found.CrudeVariance, 0.3 * plain.CrudeVariance);
        });

    [Theory]
    [MemberData(nameof(Styles))]
    public void TheConditionedKernelsDerivativesAreThoseOfItsValues(Style style)
    {
        const double Step = 1e-6;
        Conditioner conditioner = Conditioner.For(new Note(style, 105, 70, Dates).Under(Pieces), true, null, 0);
        PayoffKernel kernel = conditioner.NewKernel();
        Lanes[] z = new Lanes[kernel.Dimension], gradient = new Lanes[z.Length], value = new Lanes[1];
        Lanes[] greeks = new Lanes[kernel.DescribeParameters().Count];
        new NormalStream(1, StreamPurpose.Pricing).Fill(0, z);
        kernel.Differentiate(z, value, gradient);
        kernel.AccumulateGreeks(z, [Lanes.One], value);
        kernel.CollectGreeks(greeks);

        Assert.All(gradient, (slope, i) =>
            AssertSlope(slope, step => Value(kernel, [.. z[..i], z[i] + Vector512.Create(step), .. z[(i + 1)..]])));
        Assert.All(greeks, (slope, i) =>
            AssertSlope(slope, step => Value(conditioner.NewKernel().Moved(i, step, out _), z)));

        static void AssertSlope(Lanes slope, Func<double, Lanes> value) => Assert.All(
            Enumerable.Range(0, Lanes.Count).Zip(Enumerable.Repeat((value(Step) - value(-Step)) / (2 * Step), 8)),
            lane => Assert.Equal(lane.Second[lane.First], slope[lane.First], 1e-5 * (1 + Math.Abs(slope[lane.First]))));
    }

    [Fact]
    public void GroupsThatAreSteeredTogetherKeepTheirOwnVariancesAndNormals()
    {
        const int Groups = 7;
        IPayoff payoff = new NoisyNote(105, Dates).Under(new Heston(100, 0.03, 0, 0.04, 1.5, 0.05, 0.3, -0.6, 8));
        PayoffKernel kernel = Conditioner.For(payoff, true, null, 0).NewKernel();
        Lanes[] z = new Lanes[Groups * kernel.Dimension], values = new Lanes[Groups], gradients = new Lanes[z.Length];
        new NormalStream(1, StreamPurpose.Pricing).Fill(0, z);
        kernel.Differentiate(z, values, gradients);

        Assert.All(z.Chunk(kernel.Dimension), (alone, group) =>
        {
            Lanes[] value = new Lanes[1], gradient = new Lanes[alone.Length];
            kernel.Differentiate(alone, value, gradient);
            Assert.Equal(value[0], values[group]);
            Assert.Equal(gradient, gradients.Chunk(alone.Length).ElementAt(group));
        });
    }

    [Fact]
    public void ADigitalIsExactWithNoWarning()
    {
        Estimate found = MonteCarlo.Price(new Digital(110, 1).Under(One), new PricingOptions { Tolerance = 1e-8 });

        double expected = Math.Exp(-0.03) * Gaussian.Cdf(((Math.Log(100.0 / 110) + 0.02) / 0.25) - 0.125);
        Assert.Equal(expected, found.Price, found.StandardError);
        Assert.InRange(found.StandardError, 1e-12, 1e-9);
        Assert.InRange(found.Samples, 1, 1 << 13);
        Assert.Empty(found.Notices);
    }

    [Fact]
    public void APlanFindsTheLevelsOfThePayoffThatReusesIt()
    {
        var note = new Note(Style.Return, 105, 70, Dates);
        PricingOptions reused = Options with { Method = MonteCarlo.Price(note.Under(One), Options).Plan };
        double Price(double level) => MonteCarlo.Price((note with { Level = level }).Under(One), reused).Price;

        // So short a step that no path passes a kink within it.
        double slope = (Price(105 + 1e-6) - Price(105 - 1e-6)) / 2e-6;
        Assert.Equal(slope, MonteCarlo.Greeks(note.Under(One), reused)["Level"].Value, 1e-6);

        // A payoff with no ending, of the same dimension, is still priced.
        Estimate asian = MonteCarlo.Price(new Asian(100, Dates).Under(One), reused);
        Assert.Equal(MonteCarlo.Price(new Asian(100, Dates).Under(One), Options).Price, asian.Price, 0.02);
    }

    [Fact]
    public void TwoLevelsThatAreEqualTodayAreNotFollowedAsOne()
    {
        IPayoff payoff = new CouponAndCall(Coupon: 100, Call: 100, Dates[..2]).Under(One);
        Risk conditioned = MonteCarlo.Greeks(payoff, Options), plain = MonteCarlo.Greeks(payoff, Expect.Sobol);

        Assert.InRange(plain["Coupon"].Value, -1, -0.05);
        Assert.All(["Coupon", "Call", "Model.Spot"], name =>
            Expect.Near(plain[name].Value, Greek.Sum(conditioned[name], plain[name] with { Value = 0 })));
    }

    [Fact]
    public void TheInverseNormalOfTwoChancesHoldsInTheTails() => Assert.All(
        [-37, -20, -11, -3.3, -3.2, -0.4, 2, 3.25, 4.5, 9],
        x =>
        {
            Lanes[] below = [Vector512.Create(Gaussian.Cdf(x))], above = [Vector512.Create(Gaussian.Cdf(-x))];
            var found = new Lanes[1];
            PayoffDsl.Simd.InverseNormal.Of(below, above, found);
            Assert.Equal(x, found[0][0], 1e-12);
            Assert.Equal(x, PayoffDsl.Simd.InverseNormal.Of(below[0], above[0])[0], 1e-12);
        });

    private static Lanes Value(PayoffKernel kernel, Lanes[] z)
    {
        var value = new Lanes[1];
        kernel.Evaluate(z, value);
        return value[0];
    }

    [Fact]
    public void AContractNeedNotBeDefinedOnItsLevel()
    {
        IPayoff digital = new SignDigital(100, [1]).Under(new BlackScholes(100, 0, 0, 0.2));
        Models.Expect.Near(Gaussian.Cdf(-0.1), MonteCarlo.Price(digital, Models.Expect.Auto));
    }

    [Payoff]
    internal sealed partial record SignDigital(double Strike, double[] Dates)
    {
        public double Evaluate(Scenario s) => 0.5 + (0.5 * (s.Spot(0) - Strike) / Math.Abs(s.Spot(0) - Strike));
    }

    [Payoff]
    internal sealed partial record NoisyNote(double Level, double[] Dates, int ExtraNormals = 1)
    {
        public double Evaluate(Scenario s) =>
            s.Spot(0) >= Level ? 100 : (s.Spot(3) * s.Variance(3, 0)) + s.Normal(0);
    }

    /// <summary>A note that is called on the worst of its assets, but for the styles that say otherwise.</summary>
    [Payoff]
    internal sealed partial record Note(Style Style, double Level, double Floor, double[] Dates)
    {
        public double Evaluate(Scenario s)
        {
            (double paid, double alive, double worst, double sum, bool isCalled) = (0, 1, 0, 0, false);
            for (int date = 0; date < Dates.Length; date++)
            {
                (worst, double best, bool allAbove) = (s.Spot(date), s.Spot(date), true);
                for (int asset = 0; asset < s.Assets; asset++)
                {
                    (worst, best) = (Math.Min(worst, s.Spot(date, asset)), Math.Max(best, s.Spot(date, asset)));
                    allAbove = allAbove && Style == Style.Flag && s.Spot(date, asset) >= Level;
                }

                double redemption = s.Discount(date) * (100 + (5 * date));
                sum += worst;
                switch (Style)
                {
                    case Style.Return when worst >= Level:
                    case Style.BestOf when Math.Log(best / Level) > 0.1:
                    case Style.Moving when worst > Level * (s.InitialSpot() / 100) * (1 - (0.02 * date)):
                        return redemption;
                    case Style.BothSides when worst >= Level || worst < Floor:
                        return worst < Floor ? 40 : redemption;
                    case Style.PaysThePath when worst >= Level:
                        return redemption + (0.02 * sum);
                    case Style.Flag when allAbove && !isCalled:
                        (paid, isCalled) = (redemption, true);
                        break;
                    case Style.Weight:
                        double ends = Level - worst <= 0 ? 1 : 0;
                        (paid, alive) = (paid + (alive * ends * redemption), alive * (1 - ends));
                        break;
                }

                if (Style == Style.Break && worst >= Level)
                {
                    (paid, isCalled) = (redemption, true);
                    break;
                }
            }

            return paid + (isCalled ? 0 : alive * s.Discount(Dates.Length - 1) * Math.Min(worst, 100));
        }
    }

    [Payoff]
    internal sealed partial record CouponAndCall(double Coupon, double Call, double[] Dates)
    {
        public double Evaluate(Scenario s)
        {
            double paid = s.Spot(0) >= Coupon ? 5 : 0;
            return paid + (s.Spot(0) >= Call ? 100 : Math.Min(s.Spot(1), 100));
        }
    }
}
