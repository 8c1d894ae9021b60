using PayoffDsl.Contracts;
using static PayoffDsl.Tests.Models.Markets;

namespace PayoffDsl.Tests.Models;

public partial class UnderTests
{
    private static readonly Heston Stochastic = new(100, 0.05, 0.02, 0.04, 2, 0.05, 0.4, -0.6);
    private static readonly BlackScholes Pair = Many([100, 96], 0.05, [0, 0], [0.2, 0.3], 0.5);

    public static TheoryData<IModel> Models => [One(), Pair, Stochastic];

    [Theory]
    [MemberData(nameof(Models), DisableDiscoveryEnumeration = true)]
    public void TodayAndRepeatsTakeNoNormalsAndSpoilNoGreek(IModel model)
    {
        IPayoff plain = new Forward([0.5, 1], 1).Under(model);
        IPayoff padded = new Forward([0, 0, 0.5, 0.5, 1], 4).Under(model);
        Assert.Equal(plain.Dimension, padded.Dimension);
        Risk expected = MonteCarlo.Greeks(plain, Expect.Crude), found = MonteCarlo.Greeks(padded, Expect.Crude);
        Assert.Equal(expected.Warnings, found.Warnings);
        Assert.Equal(["Dates[4]"], found.Greeks.Keys.Where(name => name.StartsWith("Dates", StringComparison.Ordinal)));
        Assert.Equal(expected["Dates[1]"].Value, found["Dates[4]"].Value, 1e-9);
        Assert.All(
            expected.Greeks.Where(greek => greek.Key.StartsWith("Model", StringComparison.Ordinal)),
            greek => Assert.Equal(greek.Value.Value, found[greek.Key].Value, 1e-9));
    }

    [Theory]
    [MemberData(nameof(Models), DisableDiscoveryEnumeration = true)]
    public void AParameterThatMovesEqualDatesTogetherKeepsItsGreek(IModel model) =>
        Expect.GreeksOnCommonDraws(x => new Twice(x[0]).Under(model), ("Time", 0.4));

    [Theory]
    [MemberData(nameof(Models), DisableDiscoveryEnumeration = true)]
    public void AContractOnTodayAloneHasNoRandomDimension(IModel model)
    {
        IPayoff payoff = new BestOf(90, 0).Under(model);
        Risk risk = MonteCarlo.Greeks(payoff);
        Assert.Equal((0, 10, 0), (payoff.Dimension, risk.Price.Price, risk.Price.StandardError));
        Assert.Equal(-1, risk["Strike"].Value, 1e-12);
        Assert.Contains("today", Assert.Throws<NotSupportedException>(() => risk["Expiry"]).Message);
    }

    [Theory]
    [MemberData(nameof(Models), DisableDiscoveryEnumeration = true)]
    public void WarmCallsAllocateNothing(IModel model)
    {
        IPayoff payoff = new Forward(Steps(1, 12), 11).Under(model);
        double[] values = new double[100], draws = new double[values.Length * payoff.Dimension], gradients = [.. draws];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            payoff.EvaluateBatch(draws, values);
            payoff.ValueAndGradientBatch(draws, values, gradients);
            payoff.Evaluate(draws.AsSpan(0, payoff.Dimension));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    [Fact]
    public void MemoryGrowsLinearlyToTenYearsOfDatesOnFiftyAssets()
    {
        double[] ones = [.. Enumerable.Repeat(1.0, 50)];
        BlackScholes model = Many(ones, 0, new double[50], [.. ones.Select(_ => 0.2)], 0.3);
        long Allocated(int dates)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            IPayoff payoff = new Forward(Steps(10, dates), dates - 1, 49).Under(model);
            double value = payoff.ValueAndGradient(new double[payoff.Dimension], new double[payoff.Dimension]);
            Assert.Equal(Math.Exp(-0.2), value, 1e-9);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(2520), 0, 11 * Allocated(252));
    }

    [Fact]
    public void EveryMethodAndTheAnnealerWorkOnIt()
    {
        IPayoff payoff = new ForwardStart(0.5, 1).Under(One());
        Antithetic found = Annealer.Optimize(payoff, new AnnealingOptions { Seed = 1 }).Antithetic;
        double expected = Math.Exp(-0.01) * Formulas.Call(100, 0.5, 100, 0.05, 0.02, 0.25);
        Assert.All([Method.Auto, Method.Mirror, Method.ImportanceSampling, Method.Antithetic(found)], method =>
        {
            Estimate price = MonteCarlo.Price(payoff, Expect.Sobol with { Method = method });
            Expect.Near(expected, new Greek(price.Price, price.StandardError));
        });
    }

    [Theory]
    [InlineData(null, "Dates is missing")]
    [InlineData(new double[0], "Dates is missing or empty")]
    [InlineData(new[] { -0.5, 1 }, "Dates[0] is -0.5")]
    [InlineData(new[] { 1, double.NaN }, "Dates[1] is NaN")]
    [InlineData(new[] { 1, double.PositiveInfinity }, "Dates[1] is Infinity")]
    [InlineData(new[] { 1, 0.5 }, "Dates[1] is 0.5, but must be in order")]
    public void BadDatesAreRefused(double[]? dates, string words) =>
        Expect.Refused(() => new Forward(dates, 0).Under(One()), words);

    [Theory]
    [InlineData(2, 0, "index 2 of the scenario's list of dates")]
    [InlineData(-1, 0, "index -1 of the scenario's list of dates")]
    [InlineData(0, 2, "index 2 of the scenario's list of assets")]
    public void AskingForWhatTheScenarioLacksIsRefused(int date, int asset, string words) =>
        Expect.Refused(() => new Forward([1, 2], date, asset).Under(Pair), words);

    [Fact]
    public void ANaNInAUsersRecordIsNamed() =>
        Expect.Refused(() => new Forward([1], 0, 0, double.NaN).Under(One()), "Strike = NaN");

    [Fact]
    public void DatesThatChangeAfterUnderAreNotPriced()
    {
        double[] dates = [1];
        IPayoff payoff = new Forward(dates, 0).Under(One());
        dates[0] = 2;
        Assert.Contains(
            "Call Under again", Assert.Throws<InvalidOperationException>(() => MonteCarlo.Price(payoff)).Message);
    }

    [Payoff]
    internal readonly partial record struct Forward(double[] Dates, int Date, int Asset = 0, double Strike = 0)
    {
        public double Evaluate(Scenario s) => s.Discount(Date) * (s.Spot(Date, Asset) - Strike);
    }

    [Payoff]
    internal readonly partial record struct Twice(double Time)
    {
        public double[] Dates => [0, Time, Time, 1];

        public double Evaluate(Scenario s) => s.Discount(2) * s.Spot(1) * s.Spot(2) / s.Spot(3);
    }
}
