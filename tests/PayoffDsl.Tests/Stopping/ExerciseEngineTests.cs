using PayoffDsl.Contracts;
using PayoffDsl.Markets;
using PayoffDsl.Tests.Models;
using static PayoffDsl.Tests.Stopping.ExerciseCases;

namespace PayoffDsl.Tests.Stopping;

public sealed class ExerciseEngineTests
{
    private static readonly Lattice Share = new(100, 0.05, 0, 0.25);
    private static readonly IPayoff Monthly = All["put"].Payoff();

    [Theory]
    [InlineData("put")]
    [InlineData("note")]
    public void TheGreeksMeetQuadrature(string name)
    {
        Risk risk = MonteCarlo.Greeks(All[name].Payoff(), Expect.Auto with { SecondOrder = ["Model.Spot"] });
        Greek[] found = [risk["Model.Spot"], risk["Model.Spot", "Model.Spot"], risk["Model.Volatility"]];
        Assert.All(All[name].Greeks, (expected, i) => Expect.Near(expected, found[i], 1e-3));
        Assert.DoesNotContain(risk.Notices, notice => notice.Kind is NoticeKind.Jump or NoticeKind.SteepRise);
    }

    [Fact]
    public void TheRuleAddsNoGreeks() => Assert.Equal(
        MonteCarlo.Greeks(new European(105, 1).Under(Share.Model()), Expect.Crude).Greeks.Keys
            .Select(name => name.Replace("Expiry", "Dates[0]", StringComparison.Ordinal)),
        MonteCarlo.Greeks(Put(105, 1, 1).Under(Share.Model()), Expect.Crude).Greeks.Keys);

    [Fact]
    public void ASecondOrderGreekMovesTheRuleToo()
    {
        double At(double strike) => (Share with { Rate = 0.12, Step = 0.01 }).Bermudan(strike, Dates(1, 4), -1);
        IPayoff put = Put(105, 1, 4).Under((Share with { Rate = 0.12 }).Model());
        Risk risk = MonteCarlo.Greeks(put, new() { Samples = 1 << 17, SecondOrder = ["Strike"] });
        Expect.Near(At(106) - (2 * At(105)) + At(104), risk["Strike", "Strike"], 0.02);
        Assert.InRange(risk["Strike", "Strike"].StandardError, 0, 0.001);
    }

    [Fact]
    public void TheGreeksIncludeTheContractsOwnJumps()
    {
        var note = new Convertible(Dates(1.5, 3), 3, 95, 75, 112);
        double At(double barrier) =>
            new Lattice(100, 0.03, 0.05, 0.3) { Step = 0.002 }.Price(note.Dates, (date, spot, going) =>
            date == 2 ? Math.Max(100, spot)
            : spot <= barrier ? 40
            : (spot >= 95 ? 3 : 0) + Math.Max(spot, Math.Min(112, going)));
        Risk risk = MonteCarlo.Greeks(note.Under(new BlackScholes(100, 0.03, 0.05, 0.3)), Expect.Auto);
        Expect.Near((At(77) - At(73)) / 4, risk["Barrier"], 0.02);
        Assert.DoesNotContain(risk.Notices, notice => notice.Kind is NoticeKind.Jump or NoticeKind.SteepRise);
    }

    [Fact]
    public void TheCashFlowsFollowTheCalls()
    {
        CashFlowSchedule flows = MonteCarlo.CashFlows(All["note"].Payoff(), Expect.Auto);
        Assert.Equal(All["note"].Low, flows.Sum(flow => flow.PresentValue), 0.1);
        ExerciseChance called = flows.Price.Exercises[0];
        Assert.Equal(
            Math.Exp(-0.03 / 4) * (2.25 + (100 * called.Chance)), flows[0].PresentValue, 400 * called.StandardError);
    }

    [Theory]
    [InlineData("put")]
    [InlineData("note")]
    [InlineData("best-of-2-100")]
    public void TheBoundsHoldTheTruePrice(string name) =>
        Bounded.Between(All[name].Low, All[name].High, All[name].Payoff());

    [Fact]
    public void TheBoundsShowWhatARuleLosesByStateThatItCannotSee()
    {
        var model = new BlackScholes(100, 0.02, 0, 0.2);
        Bounded.Between(7, 7, new Lottery([0.01, 10], Tells: true).Under(model), 1e-3);
        (Estimate lower, Estimate upper) =
            Bounded.Between(7, 7, new Lottery([0.01, 10], Tells: false).Under(model), 0.4);
        Assert.InRange(lower.Price, 4.8, 5.3);
        Assert.InRange(upper.Price, 6.5, 7.5);
    }

    [Theory]
    [InlineData(true, 1e-3)]
    [InlineData(false, 0.02)]
    public void TheBoundsAllowForARateThatIsKnownBeforeItShows(bool setsState, double apart)
    {
        // After a year the issuer owes the lesser of 100 and a lognormal amount.
        double forward = 104 * Math.Exp(-0.04 + (0.02 * 0.02 / 2)), d = (Math.Log(forward / 100) / 0.02) + 0.01;
        double expected = Math.Exp(-0.04) * (4 + (forward * Gaussian.Cdf(-d)) + (100 * Gaussian.Cdf(d - 0.02)));
        Bounded.Between(expected, expected, new CallableBond([1, 2], 4).Under(new ShortRate(setsState)), apart);
    }

    [Fact]
    public void AnAmericanThatIsExercisedAtOnceHasNoTheta()
    {
        var market = new Market(
            new(2027, 1, 5), Curve.Flat(0.05), [new("A", 100, Surface.Flat(0.25))]);
        Risk risk = MonteCarlo.Greeks(new American(160, 1, OptionType.Put).Under(market), new() { Samples = 1 << 12 });
        Assert.Equal(0, risk["Theta"].Value, 1e-3);
        Assert.DoesNotContain(risk.Greeks.Keys, name => name.Contains("Today", StringComparison.Ordinal));
    }

    [Fact]
    public void AnAverageIsSeenThroughTheProceedsIfItIsNotPassed()
    {
        Estimate upper = Bounded.Between(0, 10, new Hawaiian(100, Dates(1, 8)).Under(Share.Model())).Upper;
        Bounded.Near(upper.Price, new Hawaiian(100, Dates(1, 8), Hides: true).Under(Share.Model()), 5e-3);
    }

    [Fact]
    public void WithNoRightBothBoundsAreThePrice()
    {
        IPayoff european = new European(100, 1).Under(Share.Model());
        Estimate price = MonteCarlo.Price(european, Expect.Auto);
        Assert.Equal((price, price), MonteCarlo.Bounds(european, Expect.Auto));
        Assert.Equal(BoundSide.None, price.Bound);
    }

    [Fact]
    public void ASeedFixesTheBitsOnAnyThreads()
    {
        (Risk, (Estimate, Estimate)) On(int threads)
        {
            PricingOptions options = new() { Samples = 1 << 13, Threads = threads, SecondOrder = ["Strike"] };
            return (MonteCarlo.Greeks(BestOf(2, 100, 3), options), MonteCarlo.Bounds(BestOf(2, 100, 3), options));
        }

        Assert.Equal(On(1), On(3));
    }

    [Fact]
    public void AReusedPlanLearnsTheRuleOfItsOwnPayoff()
    {
        Estimate first = MonteCarlo.Price(Monthly, Expect.Auto);
        PricingOptions again = Expect.Auto with { Method = first.Plan };
        Assert.Equal(first.Price, MonteCarlo.Price(Monthly, again).Price);
        Estimate other = MonteCarlo.Price(Put(130, 1, 12).Under(Share.Model()), again);
        Expect.Near(Share.Bermudan(130, Dates(1, 12), -1), new Greek(other.Price, other.StandardError), 5e-4);
    }

    [Fact]
    public void TheAnnealerPairsItsPaths()
    {
        IPayoff put = Put(105, 1, 4).Under(Share.Model());
        Method paired = Method.Antithetic(Annealer.Optimize(put).Antithetic);
        Estimate found = MonteCarlo.Price(put, Expect.Auto with { Method = paired });
        Expect.Near(Share.Bermudan(105, Dates(1, 4), -1), new Greek(found.Price, found.StandardError), 5e-4);
        Assert.InRange(found.Variance, 0, found.CrudeVariance / 4);
    }

    [Fact]
    public void ItsOwnMethodFollowsTheSameRuleAsItsKernel()
    {
        Assert.Contains(Expect.Values(All["heston"].Payoff()), value => value > 0);
        Assert.Contains(Expect.Values(Put(105, 1, 3).Under(new TwoSpeeds(false, true))), value => value > 0);
    }

    [Fact]
    public void TheRuleGrowsWithTheBudget()
    {
        IPayoff put = Put(105, 1, 3).Under(Share.Model());
        long Learned(long samples) =>
            MonteCarlo.Price(put, Expect.Crude with { Samples = samples }).Evaluations - samples;
        Assert.Equal(4 * Learned(1 << 16), Learned(1 << 18));
    }

    [Fact]
    public void AToleranceThatTheRuleCannotSupportGivesAWarning()
    {
        bool Warns(double tolerance) =>
            MonteCarlo.Price(BestOf(2, 100), Expect.Auto with { Tolerance = tolerance }).Notices
                .Any(notice => notice is { Kind: NoticeKind.RoughRule, IsWarning: true });
        Assert.Equal((false, true), (Warns(0.1), Warns(1e-4)));
    }

    [Fact]
    public void AScenarioMadeByHandStopsOnlyWhereItIsTold()
    {
        double[] spots = [90, 80, 95], discounts = [1, 0.5, 0.25];
        Bermudan put = Put(100, 1, 3);
        Assert.Equal(0, put.Evaluate(new Scenario(spots, discounts)));
        Assert.Equal(10, put.Evaluate(new Scenario(spots, discounts) { StopDate = 1 }));
        Assert.Equal(20, new Portfolio((2, put)).Evaluate(new Scenario(spots, discounts) { StopDate = 1 }));
    }

    [Theory]
    [InlineData(Asking.WithLaterProceeds, "proceeds at", "a later date")]
    [InlineData(Asking.WithLaterState, "State 1 at", "a later date")]
    [InlineData(Asking.AfterPeeking, "Whether the question is asked", "a later date")]
    [InlineData(Asking.Backwards, "for date 2 after one for date 3", "in the order")]
    [InlineData(Asking.Twice, "proceeds / 2", "twice")]
    [InlineData(Asking.AgainAfterYes, "after a yes", "must end the contract")]
    [InlineData(Asking.WithBadState, "State 0 at", "NaN or infinite")]
    [InlineData(Asking.WithBadProceeds, "Math.Sqrt(150 - spot)", "NaN or infinite")]
    [InlineData(Asking.WithTooMuchState, "passes 9 numbers", "the limit is 8")]
    internal void AQuestionThatNoRuleCouldAnswerIsRefusedAtItsPlace(Asking how, string finding, string cause)
    {
        IPayoff payoff = new AskingPut(Dates(1, 4), how).Under(Share.Model());
        string message = Assert.Throws<InvalidOperationException>(() => MonteCarlo.Price(payoff, Expect.Crude)).Message;
        Assert.All([finding, cause], words => Assert.Contains(words, message, StringComparison.Ordinal));
        Assert.Matches(@"Callables\.cs:\d+: s\.HolderExercises\(date", message);
    }

    [Fact]
    public void WhatCannotHaveARuleIsRefusedWithTheWayOut()
    {
        string Refusal(IPayoff payoff) =>
            Assert.Throws<InvalidOperationException>(() => MonteCarlo.Price(payoff, Expect.Crude)).Message;
        Assert.Contains(
            "negative weight",
            Refusal(new AskingPut([0.5, 1], Notional: -1).Under(Share.Model())),
            StringComparison.Ordinal);
        Expect.Refused(() => new Doubled(Put(100, 1, 2)).Under(Share.Model()), "Doubled calls a Bermudan", "Portfolio");
        Expect.Refused(() => Put(100, 1, 2).Under(Independent(2, 100)), "On is One", "Best or Worst");
    }
}
