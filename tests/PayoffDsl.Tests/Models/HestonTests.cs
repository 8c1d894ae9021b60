using PayoffDsl.Contracts;
using PayoffDsl.Tests.Contracts;
using PayoffDsl.Tests.Stepping;

namespace PayoffDsl.Tests.Models;

public partial class HestonTests
{
    [Fact]
    public void TheFourierFormulaGivesThePublishedPrices() => Assert.All(ReferenceCases.Hestons, reference =>
        Assert.Equal(1, Formulas.Price((European)reference.Contract, (Heston)reference.Model) / reference.Value, 1e-8));

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.04)]
    [InlineData(0.5)]
    [InlineData(4)]
    public void GreeksAreTheFourierPricesSlopes(double fellerRatio)
    {
        (European call, Heston model) = (new(1, 1), SteppedCases.AtFeller(fellerRatio));
        Risk risk = MonteCarlo.Greeks(call.Under(model), Expect.Auto with { Samples = 1 << 14 });
        double[] slopes = SteppedCases.Greeks(call, model);
        Assert.All(SteppedCases.GreekNames, (name, i) => Expect.Near(slopes[i], risk[name], 1e-6));
        Assert.DoesNotContain(risk.Notices, notice => notice.Place is not null);
    }

    [Fact]
    public void ASteepVarianceIsNotTakenForASteepPayoff()
    {
        var model = new Heston(1, 0, 0, 0.04, 0.125, 0.04, 1, -0.6, stepsPerYear: 128);
        IEnumerable<NoticeKind> Kinds(IContract contract, int seed) => MonteCarlo
            .Greeks(contract.Under(model), Expect.Crude with { Seed = seed }).Notices.Select(notice => notice.Kind);
        var spread = new Portfolio((1e6, new European(1, 1)), (-1e6, new European(1 + 1e-6, 1)));
        Assert.All([1, 2, 3, 4], seed => Assert.DoesNotContain(NoticeKind.SteepRise, Kinds(new European(1, 1), seed)));
        Assert.Contains(NoticeKind.SteepRise, Kinds(spread, 1));
    }

    [Fact]
    public void ABoundedPayoffIsNeverSaidToHaveNoVariance()
    {
        Estimate found = MonteCarlo.Price(new Digital(300, 1).Under(SteppedCases.Skewed), new() { Samples = 4096 });
        Assert.NotEmpty(found.Warnings);
        Assert.DoesNotContain(found.Warnings, warning => warning.Contains("infinite"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoWarningPointsIntoTheLibrary(bool isHeld)
    {
        IContract digital = new Digital(1, 1) { Smoothing = 1e-5 };
        IPayoff payoff = (isHeld ? new Twice(digital) : digital).Under(SteppedCases.AtFeller(4));
        Risk risk = MonteCarlo.Greeks(payoff, Expect.Crude);
        Assert.Contains(risk.Notices, notice => notice.Kind == NoticeKind.SteepRise);
        Assert.DoesNotContain(risk.Warnings, warning => warning.Contains(".cs"));
    }

    [Fact]
    public void TheVariancesGreeksHaveNoHeavyTailNearZero()
    {
        // On plain draws one path in thousands makes most of this Greek, and the errors differ tenfold by seed.
        IPayoff call = new European(1, 1).Under(new Heston(1, 0, 0, 0.04, 0.5, 0.04, 1, 0.1, stepsPerYear: 128));
        Greek[] found =
        [
            .. Enumerable.Range(1, 12).Select(seed =>
                MonteCarlo.Greeks(call, Expect.Crude with { Samples = 4096, Seed = seed })["Model.Variance"]),
        ];
        Assert.InRange(found.Max(each => each.StandardError) / found.Min(each => each.StandardError), 1, 3);
        Expect.Near(0.71447, found.Select(each => each.Times(1.0 / found.Length)).Aggregate(Greek.Sum));
    }

    [Fact]
    public void TheCorrelationsGreekHasNoHeavyTailInThePrice()
    {
        // The price barely has a variance here. With its own normal drawn plainly, the errors differ manyfold by seed.
        IPayoff call = new European(1, 1).Under(new Heston(1, 0, 0, 0.04, 0.5, 0.04, 2, 0.1, stepsPerYear: 64));
        Greek[] found =
        [
            .. Enumerable.Range(1, 24).Select(seed =>
                MonteCarlo.Greeks(call, Expect.Crude with { Samples = 4096, Seed = seed })["Model.Correlation"]),
        ];
        Assert.InRange(found.Max(each => each.StandardError) / found.Min(each => each.StandardError), 1, 2.5);
        double slope = SteppedCases.Greeks(new European(1, 1), SteppedCases.AtFeller(0.01))[7];
        Expect.Near(slope, found.Select(each => each.Times(1.0 / found.Length)).Aggregate(Greek.Sum));
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.3)]
    [InlineData(0.48)]
    [InlineData(0.7)]
    [InlineData(4)]
    public void AStepKeepsTheVarianceAboveZeroWithItsExactMoments(double fellerRatio)
    {
        const double Level = 0.04, Step = 0.1;
        double noise = 2 * Level / fellerRatio, decay = Math.Exp(-Step), weight = Math.Tanh(Step / 2);
        double[] grid = [.. Enumerable.Range(-800, 1601).Select(i => i / 100.0)];
        Assert.All(Enumerable.Range(-24, 32).Select(i => noise * Step * Math.Pow(2, i / 4.0)), start =>
        {
            IPayoff integral =
                new Realized(Step).Under(new Heston(1, 0, 0, start, 1, Level, Math.Sqrt(noise), 0, stepsPerYear: 10));
            double[] next =
                [.. grid.Select(z => ((integral.Evaluate([z, 0]) - (Level * Step)) / weight) + (2 * Level) - start)];
            double Moment(Func<double, double> of) => grid.Zip(next, (z, v) => Gaussian.Pdf(z) * of(v)).Sum() / 100;
            double mean = Level + ((start - Level) * decay);
            double spread = noise * (1 - decay) * ((start * decay) + (Level * (1 - decay) / 2));
            Assert.InRange(next.Min(), -1e-12, mean);
            Assert.Equal(1, Moment(v => v) / mean, 1e-3);

            // A blend of two draws has a little less spread than either.
            bool isBlended = spread / (mean * mean) is > 1 and < 1.5;
            Assert.Equal(1, Moment(v => (v - mean) * (v - mean)) / spread, isBlended ? 0.03 : 1e-3);
        });
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(2)]
    [InlineData(8)]
    public void AStepCurvesAsTheExactLawDoesAtAnyVariance(double fellerRatio) => Assert.All([0.04, 0.1, 1], start =>
    {
        // That law is a multiple of a noncentral chi-square. A curvature that varied would add a logarithm to the bias.
        const double Level = 0.04, Step = 0.1;
        double noise = 2 * Level / fellerRatio, multiple = noise * (1 - Math.Exp(-Step)) / 4;
        IPayoff integral =
            new Realized(Step).Under(new Heston(1, 0, 0, start, 1, Level, Math.Sqrt(noise), 0, stepsPerYear: 10));
        double bend = integral.Evaluate([1, 0]) + integral.Evaluate([-1, 0]) - (2 * integral.Evaluate([0, 0]));
        Assert.Equal(1, bend / (2 * Math.Tanh(Step / 2) * multiple), 1e-8);
    });

    [Theory]
    [InlineData(0.04, 1.5, 0.5, -0.7)]
    [InlineData(0.04, 20, 2, -0.9)]
    [InlineData(0.5, 0.5, 1, 0.9)]
    [InlineData(0.6, 0.5, 1, -0.5)]
    [InlineData(0.04, 0.1, 3, 1)]
    public void OneLongStepKeepsTheForward(double variance, double reversion, double volatility, double correlation)
    {
        var model = new Heston(100, 0, 0, variance, reversion, 0.04, volatility, correlation, stepsPerYear: 1);
        IPayoff forward = new European(0, 1).Under(model);
        double Given(double z) => MathNet.Numerics.Integration.GaussLegendreRule.Integrate(
            last => forward.Evaluate([z, last]) * Gaussian.Pdf(last), -10, 20, 96);
        double mean = Enumerable.Range(-900, 2200).Sum(i => Given(i / 100.0) * Gaussian.Pdf(i / 100.0)) / 100;
        Assert.Equal(100, mean, 2e-4);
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
        [
            .. SteppedCases.GreekNames[..9].Append("Fixings[3]")
                .Zip([100, 0.03, 0.01, 0.05, 1.5, 0.04, 0.42, -0.6, 100, 0.61]),
        ]);

    [Fact]
    public void ATenYearOptionWithAWildVarianceHasItsFourierPrice()
    {
        var model = new Heston(100, 0, 0, 0.04, 0.5, 0.04, 2, -0.9);
        var put = new European(100, 10, OptionType.Put);
        Estimate found = MonteCarlo.Price(put.Under(model), Expect.Auto with { Samples = 4096 });
        Expect.Near(Formulas.Price(put, model), found);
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

    [Payoff]
    internal sealed partial record Twice(IContract Leg)
    {
        public IReadOnlyList<double> Dates => Leg.Dates;

        public double Evaluate(Scenario s) => 2 * Leg.Evaluate(s);
    }

    [Payoff]
    internal sealed partial record Realized(double Expiry)
    {
        public double[] Dates => [Expiry];

        public double Evaluate(Scenario s) => s.Variance(0);
    }
}
