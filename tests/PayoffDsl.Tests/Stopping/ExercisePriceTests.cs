using PayoffDsl.Contracts;
using PayoffDsl.Markets;
using PayoffDsl.Tests.Models;
using static PayoffDsl.Tests.Stopping.ExerciseCases;

namespace PayoffDsl.Tests.Stopping;

public sealed class ExercisePriceTests
{
    private static readonly Lattice Share = new(100, 0.05, 0, 0.25);
    private static readonly DateOnly Today = new(2027, 1, 5);

    [Fact]
    public void TheLatticeMeetsQuadrature() =>
        Assert.Equal(All["put"].Low, Share.Bermudan(105, Dates(1, 12), -1), 1e-4);

    [Theory]
    [InlineData("put", BoundSide.Lower)]
    [InlineData("note", BoundSide.Upper)]
    [InlineData("heston", BoundSide.Lower)]
    [InlineData("best-of-2-100", BoundSide.Lower)]
    public void AKnownPriceIsMetFromItsSide(string name, BoundSide side)
    {
        Estimate found = Bounded.Near(All[name].Low, All[name].Payoff(), name == "note" ? 1e-4 : 1e-3);
        Assert.Equal(side, found.Bound);
        Assert.Contains(found.Notices, notice => notice is { Kind: NoticeKind.ExerciseBound, IsWarning: false });
    }

    [LongFact]
    public void FiveSharesAreInsideThePublishedInterval()
    {
        ExerciseCase known = All["best-of-5-110"];
        Assert.InRange(MonteCarlo.Price(known.Payoff(), new() { Samples = 1 << 17 }).Price, known.Low, known.High);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(16)]
    public void APutWithFiftyDatesMeetsTheLattice(int number)
    {
        (Lattice share, Bermudan put) = TwentyPuts.ElementAt(number);
        Bounded.Near(share.Bermudan(put.Strike, put.Dates, -1), put.Under(share.Model()));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(70)]
    public void AnAmericanPutIsTheLimitOfItsDates(double spot)
    {
        Lattice share = Share with { Spot = spot };
        Estimate found =
            Bounded.Near(share.American(105, 1, -1), new American(105, 1, OptionType.Put).Under(share.Model()));
        Assert.True(found.StepError > 0);
    }

    [Fact]
    public void AnAmericanCallWithNoDividendsIsTheEuropean()
    {
        Estimate found = Bounded.Near(Share.Bermudan(100, [1], 1), new American(100, 1).Under(Share.Model()), 1e-4);
        Assert.InRange(found.Exercises.SkipLast(1).Sum(each => each.Chance), 0, 0.005);
    }

    [Fact]
    public void ACallIsExercisedJustBeforeACashDividend()
    {
        DateOnly exDate = Today.AddDays(250);
        var asset = new Asset("A", 100, Surface.Flat(0.25)) { Dividends = [new(exDate, Cash: 6)] };
        var market = new Market(Today, Curve.Flat(0.05), [asset]);
        double time = market.Time(exDate), kept = 1 - (6 / (100 * Math.Exp(0.05 * time)));
        double expected = (Share with { Kept = at => at > time ? kept : 1, Step = 0.01 }).Bermudan(95, [time, 1], 1);
        Estimate found = Bounded.Near(expected, new American(95, 1).Under(market));
        Assert.Equal(time, found.Exercises.SkipLast(1).MaxBy(each => each.Chance).Time, 1e-5);
    }

    [Fact]
    public void NobodyStopsInThePastAndANoteNeedsNoFixings()
    {
        var market = new Market(Today, Curve.Flat(0.03), [new("A", 90, Surface.Flat(0.25))]);
        double[] dates = market.Times([.. Enumerable.Range(-3, 10).Select(i => Today.AddDays((91 * i) + 30))]);
        double expected = new Lattice(90, 0.03, 0, 0.25).Price(
            dates[3..], (date, spot, going) => 2.25 + (date == 6 ? Math.Min(100, spot / 0.8) : Math.Min(100, going)));
        Estimate found = Bounded.Near(expected, (Note with { Dates = dates }).Under(market), 1e-4);
        Assert.Equal(dates[3..^1], found.Exercises.Select(each => each.Time));
    }

    [Fact]
    public void APastFixingReachesTheRule()
    {
        var asset = new Asset("A", 100, Surface.Flat(0.25))
        {
            Fixings = new Dictionary<DateOnly, double> { [Today.AddDays(-30)] = 130 },
        };
        var market = new Market(Today, Curve.Flat(0.05), [asset]);
        double[] dates = market.Times(Today.AddDays(-30), Today.AddDays(120), Today.AddDays(240));
        double Going(double spot) =>
            (Share with { Spot = spot }).Bermudan(300 - 130 - spot, [dates[2] - dates[1]], 1) / 3;
        double expected = (Share with { Step = 0.1 })
            .Price([dates[1]], (_, spot, _) => Math.Max(Going(spot), ((130 + spot) / 2) - 100));
        Bounded.Near(expected, new Hawaiian(100, dates).Under(market));
    }

    [Fact]
    public void UnderASmileTheBoundsAreCloseAndAboveTheEuropean()
    {
        Market market =
            new(Today, Curve.Flat(0.05), [new("A", 100, Quoted.Surfaces.Grid([182, 365], [70, 85, 100, 115, 130]))]);
        double european = MonteCarlo.Price(new European(105, 1, OptionType.Put).Under(market), Expect.Auto).Price;
        Assert.True(Bounded.Between(0, 20, Put(105, 1, 6).Under(market), 1e-3).Lower.Price > european + 0.2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BothSidesMayStopANoteWithCouponsAndAKnockOut(bool inArrears)
    {
        var note = new Convertible(Dates(3, 6), 3, 95.03, 60.01, 112) { PaysInArrears = inArrears };
        var share = new Lattice(100, 0.03, 0.05, 0.3) { Step = 0.002 };
        double coupon = inArrears ? 3 * Math.Exp(-0.03 / 2) : 3;
        double expected = share.Price(note.Dates, (date, spot, going) => date == 5 ? Math.Max(100, spot)
            : spot <= note.Barrier ? 40
            : (spot >= note.CouponLevel ? coupon : 0) + Math.Max(spot, Math.Min(112, going)));
        Assert.Equal(BoundSide.Either, Bounded.Near(expected, note.Under(share.Model())).Bound);
        Bounded.Between(expected, expected, note.Under(share.Model()));
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void AUsersModelShowsItsStateOrItsVariances(bool setsState, bool setsVariances)
    {
        double At(double volatility) => new Lattice(100, TwoSpeeds.Rate, 0, volatility).Bermudan(105, Dates(1, 6), -1);
        double expected = (At(TwoSpeeds.Low) + At(TwoSpeeds.High)) / 2;
        Bounded.Between(expected, expected, Put(105, 1, 6).Under(new TwoSpeeds(setsState, setsVariances)));
    }

    [Theory]
    [InlineData(Asking.OnlyInTheMoney, 1)]
    [InlineData(Asking.WithIdleState, 1)]
    [InlineData(Asking.Plainly, 250)]
    internal void HowItIsAskedDoesNotMatter(Asking how, double notional) =>
        Bounded.Near(
            notional * All["put"].Low, new AskingPut(Dates(1, 12), how, Notional: notional).Under(Share.Model()));

    [Fact]
    public void ADiscountThatIsKnownMayBeOfALaterDate()
    {
        double expected = Share.Price(
            Dates(1, 4), (date, spot, going) => Math.Max(going, (105 - spot) * (date < 3 ? Math.Exp(-0.05 / 4) : 1)));
        Bounded.Near(expected, new AskingPut(Dates(1, 4), Asking.PaidLater).Under(Share.Model()));
    }

    [Fact]
    public void TheDateThatIsAskedAboutMayVaryByPath()
    {
        double[] dates = Dates(1, 3);
        double Held(int date, double spot) =>
            (Share with { Spot = spot, Step = 0.2 }).Bermudan(105, [1 - dates[date]], -1);
        double expected = (Share with { Step = 0.005 }).Price(dates, (date, spot, going) =>
            date == 2 ? Math.Max(0, 105 - spot) : spot < 90 ? Math.Max(105 - spot, Held(date, spot)) : going);
        Bounded.Near(expected, new FirstDip(dates, 90).Under(Share.Model()), 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e6)]
    public void AnOptionFarOutOfTheMoneyKeepsItsEarlyPremium(double notional)
    {
        Lattice share = Share with { Rate = 0.1 };
        IPayoff put = new AskingPut(Dates(1, 12), Asking.OnlyInTheMoney, 55, notional).Under(share.Model());
        double expected = notional * share.Bermudan(55, Dates(1, 12), -1);
        Bounded.Near(expected, put, 0.01);
        Bounded.Between(expected, expected, put, 0.05);
    }

    [Fact]
    public void ACouponThatFewPathsEarnIsNotDodgedByCalling()
    {
        var bond = new CallableBond(Dates(3, 36), 10, 120);
        var share = new Lattice(100, 0.03, 0.01, 0.25) { Step = 0.02 };
        double expected = share.Price(
            bond.Dates, (date, spot, going) => (spot > 120 ? 10 : 0) + (date == 35 ? 100 : Math.Min(100, going)));
        Bounded.Near(expected, bond.Under(share.Model()));
    }

    [Fact]
    public void AVolatileCallIsNotExercisedByChance()
    {
        Lattice share = Share with { Volatility = 0.6, Step = 0.002 };
        Bounded.Near(share.Bermudan(100, [5], 1), new Bermudan(100, Dates(5, 20)).Under(share.Model()), 1e-4);
    }

    [Theory]
    [InlineData(Asking.Plainly)]
    [InlineData(Asking.OnlyInTheMoney)]
    internal void ARightThatNoPathMetIsHeldToTheEndWithAWarning(Asking how)
    {
        Estimate found =
            Bounded.Near(Share.Bermudan(30, [1], -1), new AskingPut(Dates(1, 4), how, 30).Under(Share.Model()), 1e-3);
        Assert.Contains(found.Notices, notice => notice is { Kind: NoticeKind.RoughRule, IsWarning: true });
    }

    [Fact]
    public void WithNothingRandomTheBestDateIsTaken()
    {
        Estimate found =
            MonteCarlo.Price(new Bermudan(105, [0, 0.5, 1], OptionType.Put).Under(new BlackScholes(100, 0.05, 0, 0)));
        Assert.Equal(5, found.Price, 1e-12);
        Assert.Equal([1, 0, 0], found.Exercises.Select(each => each.Chance));
    }

    [Fact]
    public void EachLegOfAPortfolioHasItsOwnRule()
    {
        var book =
            new Portfolio((2, Put(105, 1, 12)), (-1, new Portfolio((1, Put(95, 0.6, 3)), (1, new European(100, 0.7)))));
        double expected = (2 * All["put"].Low) - Share.Bermudan(95, Dates(0.6, 3), -1) - Share.Bermudan(100, [0.7], 1);
        Assert.Equal(BoundSide.Either, Bounded.Near(expected, book.Under(Share.Model())).Bound);
        Bounded.Between(expected, expected, book.Under(Share.Model()));
        Assert.Contains(Expect.Values(book.Under(Share.Model())), value => value > 0);
    }

    [Fact]
    public void TheChancesOfExerciseMeetTheLattice()
    {
        double Going(double spot) => (Share with { Spot = spot, Step = 0.2 }).Bermudan(105, [0.5], -1);
        double early = (Share with { Step = 0.004 }).Price([0.5], (_, spot, _) => 105 - spot > Going(spot) ? 1 : 0);
        ExerciseChance found = MonteCarlo.Price(Put(105, 1, 2).Under(Share.Model()), Expect.Auto).Exercises[0];
        Assert.Equal((0.5, ExerciseParty.Holder), (found.Time, found.Party));
        Assert.Equal(early * Math.Exp(0.05 / 2), found.Chance, (4 * found.StandardError) + 0.02);
    }
}
