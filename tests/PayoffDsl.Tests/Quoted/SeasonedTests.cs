using PayoffDsl.Contracts;
using PayoffDsl.Markets;
using PayoffDsl.Tests.Models;
using static PayoffDsl.Tests.Quoted.Surfaces;

namespace PayoffDsl.Tests.Quoted;

public class SeasonedTests
{
    private static readonly Dictionary<DateOnly, double> Past =
        new() { [Day(-200)] = 80, [Day(-100)] = 92, [Day(-30)] = 110, [Day(7)] = -1 };

    private static readonly Market Flat =
        new(
            Today,
            Curve.Flat(0.05),
            [new("ACME", 100, Surface.Flat(0.25)) { Yield = Curve.Flat(0.02), Fixings = Past }]);

    // With no volatility and no carry, every price to come is today's.
    private static readonly Market Still =
        new(Today, Curve.Flat(0), [new("ACME", 100, Surface.Flat(0)) { Fixings = Past }]);

    private static readonly double[] Dates = Flat.Times(Day(-200), Day(-100), Day(-30), Day(165));

    public static TheoryData<IContract, double> Begun => new()
    {
        { new Cliquet(Dates, LocalFloor: 0.01, LocalCap: 0.17), 0.15 + 0.17 + 0.01 },
        { new VarianceSwap(0, Dates), new[] { 92 / 80.0, 110 / 92.0, 1.1 }.Sum(rise => Math.Pow(Math.Log(rise), 2)) },
        { new Pagoda(Dates, Roof: 100), 80 * (0.15 + (18 / 92.0) - (1 / 11.0)) },
        { new ForwardStart(Dates[1], 1), 8 },
        { new DiscreteLookback(Dates), 20 },
        { new Asian(90, Dates), 5.5 },
        { new Everest(1) { InitialLevels = [80] }, 1.25 },
        { new DiscreteBarrier(BarrierKind.UpAndOut, 105, 90, Dates, Rebate: 3), 0 },
        { new DiscreteBarrier(BarrierKind.UpAndIn, 105, 90, Dates), 10 },
        { new ContinuousBarrier(BarrierKind.DownAndIn, 85, 90, 1) { HasTouched = true }, 10 },
        { new ContinuousBarrier(BarrierKind.DownAndOut, 85, 90, 1, Rebate: 3) { HasTouched = true }, 0 },
        { new ContinuousBarrier(BarrierKind.DownAndOut, 105, 90, -0.01, Rebate: 3), 0 },
        { new ContinuousLookback(-0.01), 0 },
        { new European(90, -0.01), 0 },
        { new Autocallable(Dates, 0.02, 0.6, InitialLevels: [115]), 1 },
        { new Portfolio((2, new Asian(90, Dates)), (1, new European(90, -0.01)), (1, new European(90, 0))), 21 },
    };

    [Theory]
    [MemberData(nameof(Begun))]
    public void AContractThatHasBegunReadsItsPast(IContract contract, double value)
    {
        Estimate found = MonteCarlo.Price(contract.Under(Still), Expect.Crude);
        Assert.Equal(value, found.Price, 1e-12);
    }

    [Fact]
    public void PastDatesAreAnAsiansPastFixings()
    {
        Risk found = MonteCarlo.Greeks(new Asian(95, [.. Dates, 1]).Under(Flat), Expect.Crude);
        Risk known = MonteCarlo.Greeks(
            new Asian(95, [Dates[3], 1], PastFixings: [80, 92, 110]).Under(Models.Markets.One()), Expect.Crude);
        Assert.Equal(known.Price.Price, found.Price.Price, 1e-10);
        Assert.Equal(known["Model.Spot"].Value, found["ACME.Spot"].Value, 1e-10);
        Assert.Equal(known.Notices, found.Notices);
    }

    [Fact]
    public void ANoteThatHasBeenCalledIsWorthNothingAndNeedsNoLaterFixings()
    {
        var note = new Autocallable(Flat.Times(Day(-200), Day(-100), Day(-9), Day(82)), 0.02, 0.6, InitialLevels: [90]);
        Risk risk = MonteCarlo.Greeks(note.Under(Flat), Expect.Auto);
        Assert.Equal((0, 0), (risk.Price.Price, risk.Price.StandardError));
        Assert.All(risk.Greeks.Values, greek => Assert.Equal(0, greek.Value));
        Assert.Empty(risk.Warnings);
        Expect.Refused(() => (note with { InitialLevels = [95] }).Under(Flat), "ACME", "2026-12-27");
    }

    [Fact]
    public void TodaysFixingIsReadIfThereIsOne()
    {
        var fixings = new Dictionary<DateOnly, double> { [Today] = 97 };
        Market fixedToday = Flat with { Assets = [Flat.Assets[0] with { Fixings = fixings }] };
        Assert.All([(Flat, 10.0, 1.0), (fixedToday, 7, 0)], each =>
        {
            Risk risk = MonteCarlo.Greeks(new European(90, 0).Under(each.Item1), Expect.Auto);
            Assert.Equal((each.Item2, each.Item3), (risk.Price.Price, risk["ACME.Spot"].Value));
        });
    }

    [Fact]
    public void NothingRestartsFromTodayInSilence()
    {
        double[] ahead = [0.5];
        IContract[] fresh =
        [
            new Cliquet(ahead), new VarianceSwap(0, ahead), new VarianceOption(0, ahead), new Pagoda(ahead, 1),
            new Everest(1), new Himalaya(0, ahead), new Autocallable(ahead, 0, 0), new Phoenix(ahead, 0, 0, 0, [1]),
            new ContinuousLookback(1), new Holding(new Cliquet(ahead)),
            new ContinuousBarrier(BarrierKind.DownAndOut, 80, 100, 1),
        ];
        Assert.All(fresh, contract => Assert.Contains(
            MonteCarlo.Price(contract.Under(Flat), Expect.Crude).Notices,
            notice => notice is { Kind: NoticeKind.Start, IsWarning: false }
                && notice.Finding.EndsWith("today.", StringComparison.Ordinal)));
        IContract[] begun =
            [new Autocallable(Dates, 0, 0), new Phoenix(Dates, 0, 0, 0, [9, 9, 9, 9]), new Himalaya(0, [Dates[0]])];
        Assert.All(begun, contract => Expect.Refused(() => contract.Under(Flat), "InitialLevels"));
        Assert.Contains(
            "InitialSpot", Assert.Single(MonteCarlo.Price(new SinceToday(Dates).Under(Flat), Expect.Crude).Warnings));
    }

    [Fact]
    public void OnlyAMarketHasAPast() =>
        Expect.Refused(
            () => new Portfolio((1, new SinceToday(Dates))).Under(Models.Markets.One()), "Dates[0]", "not negative");

    // A day's change is the cash paid, and what the Greeks of the two days say of the moves in the spot and in time.
    [Fact]
    public void APhoenixMovesFromDayToDayOnlyAsItsPaymentsAndFixingsExplain()
    {
        int[] days = [30, 60, 90, 120];
        double[] paid = [0, 4, 2, 102];
        double SpotOn(int day) =>
            day <= 30 ? 100 - (0.7 * day) : 79 + (0.25 * (day - 30)) - (0.0005 * (day - 30) * (day - 30));
        Risk On(int day)
        {
            var history = Enumerable.Range(0, day).ToDictionary(Day, SpotOn);
            var market = new Market(
                Day(day), Curve.Flat(0.03), [new("ACME", SpotOn(day), Surface.Flat(0.3)) { Fixings = history }]);
            var note = new Phoenix(
                market.Times(days.Select(Day)),
                0.02,
                0.83,
                0.7,
                [1.05, 1.05, 1.05, 1.05],
                Notional: 100,
                InitialLevels: [100]);
            return MonteCarlo.Greeks(note.Under(market), Expect.Auto with { Samples = 1 << 12 });
        }

        Risk[] life = [.. Enumerable.Range(0, 122).Select(On)];
        Assert.All(Enumerable.Range(0, 121), day =>
        {
            Greek Mean(string name) => Greek.Sum(life[day][name], life[day + 1][name]).Times(0.5);
            Greek Price(int on) => new(life[on].Price.Price, life[on].Price.StandardError);
            double cash = Array.IndexOf(days, day) is >= 0 and var date ? paid[date] : 0;
            Greek ofSpot = Mean("ACME.Spot").Times(SpotOn(day + 1) - SpotOn(day));
            Greek[] parts = [Price(day), Mean("Theta"), ofSpot, Price(day + 1).Times(-1)];
            Greek left = parts.Aggregate(Greek.Sum);

            // The mean of two slopes is good to a hundredth.
            Assert.Equal(cash, left.Value, (4 * left.StandardError) + 0.01);
        });
        Assert.Equal((102, 0), (life[120].Price.Price, life[121].Price.Price));
    }
}

[Payoff]
internal sealed partial record Holding(IContract Leg)
{
    public IReadOnlyList<double> Dates => Leg.Dates;

    public double Evaluate(Scenario s) => 2 * Leg.Evaluate(s);
}

[Payoff]
internal sealed partial record SinceToday(double[] Dates)
{
    public double Evaluate(Scenario s) => s.Discount(Dates.Length - 1) * s.Spot(Dates.Length - 1) / s.InitialSpot();
}
