using PayoffDsl.Contracts;
using PayoffDsl.Markets;
using PayoffDsl.Tests.Models;
using static PayoffDsl.Tests.Quoted.Surfaces;

namespace PayoffDsl.Tests.Quoted;

public class MarketRiskTests
{
    private static readonly Asset Share = new("A", 100, Surface.Flat(0.25))
    {
        Yield = new Curve([new(Day(200), 0.004), new(Day(600), 0.009)]),
        Dividends =
            [new(Day(400), Cash: 2, Proportion: 0.01), new(Day(100), Cash: 3, Proportion: 0.005), new(Day(-5), 9, 0.1)],
    };

    private static readonly Market Carried =
        new(Today, new Curve([new(Day(90), 0.02), new(Day(300), 0.03), new(Day(450), 0.035)]), [Share]);

    private static readonly Quanto Abroad = new(new Curve([new(Day(250), 0.06), new(Day(900), 0.05)]), 0.15, -0.4);

    private static readonly Surface Smile = Grid([91, 365, 730], [70, 85, 100, 115, 135]);

    [Theory]
    [InlineData(99, false)]
    [InlineData(100, false)]
    [InlineData(700, false)]
    [InlineData(420, true)]
    public void AFlatSurfaceHasBlacksPriceAndEveryOneOfItsSlopes(int day, bool isQuanto)
    {
        Market market = Carried with { Assets = [Share with { Quanto = isQuanto ? Abroad : null }] };
        IPayoff call = new European(95, day / 365.0).Under(market);
        Risk risk = MonteCarlo.Greeks(call, Expect.Auto);
        double Black(Market moved) =>
            Vanillas.Call(moved, new(Day(day), 95, moved.Assets[0].Volatility.Quotes[0].Volatility));
        Expect.Near(Black(market), risk.Price);
        Assert.Equal((1, 0), (call.Dimension, risk.Price.StepError));
        Assert.Empty(risk.Warnings);
        Assert.All(risk.Greeks.Where(greek => greek.Key is not ("Strike" or "Expiry")), greek =>
        {
            double step = greek.Key == "Theta" ? 1 : 1e-5;
            double At(double move) => Black(Vanillas.Bump(market, greek.Key, move));
            double slope = (At(step) - At(-step)) / (2 * step);
            Expect.Near(slope, greek.Value, 1e-4);
        });
        Assert.Equal(isQuanto ? 19 : 15, risk.Greeks.Keys.Count(name => name != "Expiry"));
    }

    [Fact]
    public void AFlatMarketIsBlackAndScholesOnTheSameDraws()
    {
        double[,] correlation = { { 1, 0.5 }, { 0.5, 1 } };
        Asset[] assets = [new("Big Co", 100, Surface.Flat(0.2)), new("B", 90, Surface.Flat(0.3))];
        var market = new Market(Today, Curve.Flat(0.03), assets, correlation);
        var note = new Autocallable([0.5, 1, 1.5], 0.03, 0.7, InitialLevels: [100, 95]);
        Risk found = MonteCarlo.Greeks(note.Under(market), Expect.Auto);
        Risk known = MonteCarlo.Greeks(
            note.Under(new BlackScholes([100, 90], 0.03, [0, 0], [0.2, 0.3], correlation)), Expect.Auto);
        Assert.Equal(known.Price.Plan.ToString(), found.Price.Plan.ToString());
        Assert.Equal(known.Price.Price, found.Price.Price, 1e-9);
        Assert.All(
            [
                ("Spots[0]", "Big Co.Spot"), ("Volatilities[1]", "B.Volatility"), ("Rate", "Rates[0]"),
                ("Correlation[0,1]", "Correlation[1,0]"),
            ],
            pair => Assert.Equal(known["Model." + pair.Item1].Value, found[pair.Item2].Value, 1e-7));
    }

    [Theory]
    [InlineData(50)]
    [InlineData(365)]
    [InlineData(2000)]
    public void ForwardsAreExactUnderASmile(int day)
    {
        Market market = Carried with { Assets = [Share with { Volatility = Smile }] };
        double forward = Vanillas.Forward(market, Share, Day(day)) * Vanillas.Discount(market, market.Rates, Day(day));
        Expect.Near(forward, MonteCarlo.Price(new European(0, day / 365.0).Under(market), Expect.Auto));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(13)]
    public void AVanillaHasBlacksGreeksAndItsVegaIsOnItsOwnQuote(int own)
    {
        Market market = Carried with { Assets = [Share with { Volatility = Smile }] };
        Quote quote = Smile.Quotes[own];
        IPayoff call = new European(quote.Strike, market.Time(quote.Expiry)).Under(market);
        Risk risk = MonteCarlo.Greeks(call, Expect.Auto with { SecondOrder = ["A.Spot"] });
        double Black(string name, double step) =>
            Vanillas.Bump(market, name, step) is var moved
                ? Vanillas.Call(moved, moved.Assets[0].Volatility.Quotes[own])
                : 0;
        Assert.Empty(risk.Warnings);
        Assert.All(risk.Greeks.Where(greek => greek.Key != "Strike"), greek =>
        {
            double step = greek.Key == "Theta" ? 1 : 1e-5;
            double slope = (Black(greek.Key, step) - Black(greek.Key, -step)) / (2 * step);
            Expect.Near(slope, greek.Value with { StandardError = greek.Value.StandardError + 1e-5 }, 1e-3);
        });
        Assert.InRange(risk[$"A.Volatility[{own}]"].StandardError, 0, 0.2);
        Expect.Near(
            (Black("A.Spot", 0.1) - (2 * Black("", 0)) + Black("A.Spot", -0.1)) / 0.01, risk["A.Spot", "A.Spot"], 1e-3);
    }

    [Fact]
    public void EachGreekIsTheSlopeOfThePriceWhenTheMarketIsFittedAgain()
    {
        Quote[] gappy =
            [.. Grid([60, 300, 500], [80, 90, 100, 110, 125]).Quotes.Where((_, i) => i is not (0 or 8 or 9))];
        gappy[8] = gappy[8] with { Volatility = gappy[8].Volatility + 0.02 };
        Market market = Carried with
        {
            Assets =
            [
                Share with { Volatility = Smile }, new("B", 97, new(gappy)) { Quanto = Abroad },
                new("C", 105, Surface.Flat(0.2)),
            ],
            Correlation = Models.Markets.Matrix(3, 0.5, 0.3, -0.2),
        };
        Assert.Contains(market.Fit().Notices, notice => notice.Kind == NoticeKind.QuoteMissed);
        IPayoff Under(Market moved) => new Wavy(moved.Times(Day(40), Day(300), Day(620), Day(1300))).Under(moved);
        PricingOptions few = Expect.Crude with { Samples = 64 };
        Risk risk = MonteCarlo.Greeks(Under(market), few);
        Assert.All(risk.Greeks.Where(greek => !greek.Key.StartsWith("Dates", StringComparison.Ordinal)), greek =>
        {
            double step = greek.Key == "Theta" ? 1 : greek.Key.EndsWith("Spot", StringComparison.Ordinal) ? 1e-3 : 1e-5;
            double Price(double move) => MonteCarlo.Price(Under(Vanillas.Bump(market, greek.Key, move)), few).Price;
            double slope = (Price(step) - Price(-step)) / (2 * step);
            Assert.True(
                Math.Abs(slope - greek.Value.Value) < (step == 1 ? 0.05 : 0.003) * (Math.Abs(slope) + 0.01),
                $"{greek}: {slope}");
        });
    }

    [LongFact]
    public void AnAutocallablesGreeksMatchBumpedQuotes()
    {
        Market market = Carried with { Assets = [Share with { Volatility = Smile }] };
        var note = new Autocallable([0.5, 1, 1.5, 2], 0.04, 0.7, Notional: 100, InitialLevels: [100]);
        Risk risk = MonteCarlo.Greeks(note.Under(market), Expect.Auto with { Samples = 1 << 16 });
        Assert.Empty(risk.Warnings);
        (string, double)[] bumps =
            [("A.Spot", 1), ("A.Volatility[10]", 0.003), ("A.Volatility[11]", 0.003), ("A.Volatility[7]", 0.003)];
        Assert.All(bumps, bump =>
        {
            Estimate Price(int side) => MonteCarlo.Price(
                note.Under(Vanillas.Bump(market, bump.Item1, side * bump.Item2)),
                Expect.Auto with { Method = risk.Price.Plan, Samples = 1 << 17 });
            (Estimate up, Estimate down) = (Price(1), Price(-1));
            var noise = new Greek(0, double.Hypot(up.StandardError, down.StandardError) / (2 * bump.Item2));
            Expect.Near((up.Price - down.Price) / (2 * bump.Item2), Greek.Sum(risk[bump.Item1], noise));
        });
    }

    [Fact]
    public void TheSecondOrderInASmallDividendIsRightAndThatInThetaIsRefused()
    {
        Market market = Carried with { Assets = [Share with { Dividends = [new(Day(50), Cash: 0.05)] }] };
        const string Cash = "A.Dividends[0].Cash";
        Risk risk = MonteCarlo.Greeks(
            new European(100, 1).Under(market), Expect.Auto with { SecondOrder = [Cash, "Theta"] });
        double Black(double step) => Vanillas.Call(Vanillas.Bump(market, Cash, step), new(Day(365), 100, 0.25));
        Expect.Near((Black(0.04) - (2 * Black(0)) + Black(-0.04)) / 0.0016, risk[Cash, Cash], 1e-4);
        Assert.InRange(risk[Cash, Cash].StandardError, 0, 0.002);
        Assert.Throws<NotSupportedException>(() => risk["Theta", "A.Spot"]);
    }

    [Fact]
    public void AContractsParameterGivesWayToTheMarketsName()
    {
        Risk risk = MonteCarlo.Greeks(new Clashing(Rates: [2], Theta: 3, Dates: [1]).Under(Carried), Expect.Crude);
        Assert.Equal(risk.Price.Price / 2, risk["Contract.Rates[0]"].Value, 1e-12);
        Assert.Equal(risk.Price.Price / 3, risk["Contract.Theta"].Value, 1e-12);
        Assert.Equal(0, risk["Rates[0]"].Value);
    }

    [Fact]
    public void ASeedFixesTheRiskOnAnyNumberOfThreads()
    {
        IPayoff digital = new Digital(4400, 0.15).Under(Dax());
        PricingOptions options = Expect.Auto with { Samples = 1 << 12, SecondOrder = ["DAX.Spot"] };
        Assert.Equal(
            MonteCarlo.Greeks(digital, options with { Threads = 1 }),
            MonteCarlo.Greeks(digital, options with { Threads = 3 }));
    }
}

[Payoff]
internal sealed partial record Wavy(double[] Dates)
{
    public double Evaluate(Scenario s)
    {
        double sum = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            sum += s.Discount(date) * Math.Sin(0.01 * s.Spot(date, 0)) * s.Spot(date, 1) * Math.Log(s.Spot(date, 2));
        }

        return sum;
    }
}

[Payoff]
internal sealed partial record Clashing(double[] Rates, double Theta, double[] Dates)
{
    public double Evaluate(Scenario s) => s.Discount(0) * Rates[0] * Theta;
}
