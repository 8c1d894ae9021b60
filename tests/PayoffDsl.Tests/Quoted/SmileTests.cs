using MathNet.Numerics.Integration;
using PayoffDsl.Contracts;
using PayoffDsl.Markets;
using PayoffDsl.Tests.Models;
using static PayoffDsl.Tests.Quoted.Surfaces;

namespace PayoffDsl.Tests.Quoted;

public class SmileTests
{
    private static readonly int[] Days = [14, 45, 91, 182, 365, 550, 730];
    private static readonly double[] Strikes = [60, 70, 80, 85, 90, 95, 100, 105, 110, 115, 120, 130, 145];

    // In points. The DAX's limits are QuantLib's own misses.
    [Theory]
    [InlineData("DAX", 99, 0.089, 0.62)]
    [InlineData("SX5E", 148, 0.03, 0.15)]
    public void RealSurfacesAreMetWithinTwoDeviations(string name, int count, double mean, double worst)
    {
        Market market = name == "DAX" ? Dax() : Stoxx();
        double[] misses = [.. Misses(market).Where(each => each.Far <= 2).Select(each => each.Points)];
        Assert.Equal(count, misses.Length);
        Assert.InRange(misses.Average(), 0, mean);
        Assert.InRange(misses.Max(), 0, worst);
    }

    [Theory]
    [InlineData("DAX")]
    [InlineData("SX5E")]
    public void SimulationGivesTheFittedVolatilities(string name)
    {
        Market market = name == "DAX" ? Dax() : Stoxx();
        Assert.All(market.Assets[0].Volatility.Quotes.Index().Where(each => each.Index % 17 == 1), each =>
            Expect.Near(
                market.Fit().Volatilities[name][each.Index], Vanillas.Simulated(market, each.Item, 1 << 13), 2e-5));
    }

    [Fact]
    public void ACleanSurfaceIsMetWhateverItsGaps() => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        var random = new Random(seed);
        double kept = 0.3 + (0.06 * seed);
        Quote[] quotes =
            [.. Grid(Days, Strikes).Quotes.Where(_ => random.NextDouble() < kept).OrderBy(_ => random.Next())];
        double[] misses = [.. Misses(One(new(quotes))).Where(each => each.Far < 4).Select(each => each.Points)];
        Assert.InRange(misses.Average(), 0, 0.03);
        Assert.InRange(misses.Max(), 0, 0.15);
    });

    [Theory]
    [InlineData(20)]
    [InlineData(60)]
    public void QuotesThatEachHaveTheirOwnExpiryAreMet(int count)
    {
        var random = new Random(count);
        Quote[] quotes =
        [
            .. from day in Enumerable.Range(20, 700).OrderBy(_ => random.Next()).Take(count)
               let strike = 100 * Math.Exp(0.22 * Math.Sqrt(day / 365.0) * ((3.5 * random.NextDouble()) - 2))
               select new Quote(Day(day), strike, Clean(day, strike)),
        ];
        Market market = One(new(quotes));
        Assert.InRange(Misses(market).Average(each => each.Points), 0, 0.03);
        Assert.InRange(Misses(market).Max(each => each.Points), 0, 0.15);
        Quote last = quotes.MaxBy(quote => quote.Expiry);
        Expect.Near(last.Volatility, Vanillas.Simulated(market, last, 1 << 13));
    }

    [Theory]
    [InlineData(0.17, 0.2)]
    [InlineData(0.4, 0.2)]
    [InlineData(0.17, 0.3)]
    public void AnOddQuoteDoesNotCarryPastTheLastExpiry(double outer, double earlier)
    {
        Market market = One(new(
        [
            new(Day(182), 100, earlier), new(Day(365), 80, 0.25), new(Day(365), 100, 0.2), new(Day(365), 120, 0.17),
            new(Day(365), 140, outer),
        ]));

        // The odd quote's neighbours share its miss, so the last volatility at the money is the fitted one.
        double last = market.Fit().Volatilities["A"][2];
        Assert.Equal(last, Vanillas.Simulated(market, new(Day(1825), 100, 0.2), 1 << 13).Value, 0.025);
    }

    // A put that ends at a barrier above, on a share that drops on day 3, is worth a mean of plain barriers then.
    [Fact]
    public void ADividendWithinTheFirstStepIsNotSmeared()
    {
        const double Early = 3 / 365.0, Barrier = 103, Variance = 0.04;
        double Put(double spot) => Formulas.Black(spot, 100, Variance * (1 - Early)) - spot + 100;
        double Later(double spot) => Put(spot) - (spot / Barrier * Put(Barrier * Barrier / spot));
        double deviation = Math.Sqrt(Variance * Early), level = Math.Log(Barrier / 100);
        double expected = GaussLegendreRule.Integrate(
            x => Gaussian.Pdf((x / deviation) + (deviation / 2)) / deviation
                * (1 - Math.Exp(-2 * level * (level - x) / (deviation * deviation))) * Later(97 * Math.Exp(x)),
            -8 * deviation,
            level,
            64);
        Market market = One(Surface.Flat(0.2));
        market = market with { Assets = [market.Assets[0] with { Dividends = [new(Day(3), Cash: 3)] }] };
        var put = new ContinuousBarrier(BarrierKind.UpAndOut, Barrier, 100, 1, OptionType.Put, Steps: 12);
        Assert.All([put, (IContract)new Portfolio((1, put))], contract =>
        {
            Risk risk = MonteCarlo.Greeks(contract.Under(market), Expect.Auto with { Samples = 1 << 14 });
            Expect.Near(expected, risk.Price);
            Assert.InRange(risk.Price.StandardError, 0, 0.05);
            Assert.Empty(risk.Warnings);
        });
        Expect.Price(expected, put.Under(market));
        Assert.Equal(12, MonteCarlo.CashFlows(put.Under(market), Expect.Crude).Count);
    }

    [Fact]
    public void ASurfaceOfHundredsOfStrikesIsMet()
    {
        Market market = One(Grid([91, 365], [.. Enumerable.Range(0, 161).Select(i => 70 + (i / 2.0))]));
        Assert.InRange(Misses(market).Where(each => each.Far < 4).Max(each => each.Points), 0, 0.05);
    }

    [Theory]
    [InlineData(120, 92.5, 0.25)]
    [InlineData(270, 107, 0.25)]
    [InlineData(365, 75, 0.03)]
    [InlineData(365, 50, 1)]
    [InlineData(1500, 100, 1.5)]
    [InlineData(5, 100, 1)]
    public void OtherStrikesAndExpiriesStayNearTheSurface(int day, double strike, double points)
    {
        var quote = new Quote(Day(day), strike, Clean(day, strike));
        Expect.Near(
            quote.Volatility,
            Vanillas.Simulated(One(Grid(Days, Strikes)), quote, 1 << 14),
            points / 100 / quote.Volatility);
    }

    [Fact]
    public void NoiseAndArbitrageAreSurvivedAndReported() => Assert.All(Enumerable.Range(0, 8), seed =>
    {
        var random = new Random(seed);
        Quote[] quotes = [.. Grid(Days, Strikes).Quotes.Select(quote =>
            quote with { Volatility = quote.Volatility * (1 + (0.02 * (seed + 1) * (random.NextDouble() - 0.5))) })];
        quotes[58] = quotes[58] with { Volatility = seed % 2 == 0 ? 0.3 : 0.12 };
        Market market = One(new(quotes));
        Estimate share = MonteCarlo.Price(new European(0, 3).Under(market), Expect.Auto with { Samples = 1 << 13 });
        Expect.Near(100, share);
        Notice warning = Assert.Single(share.Notices, notice => notice.IsWarning);
        Assert.Equal(NoticeKind.QuoteMissed, warning.Kind);
        Assert.Contains("A.Volatility[58]", warning.Parameters);
        Assert.All(Misses(market).Index().Where(each => each.Item.Points > 0.01), each => Assert.Contains(
            share.Notices, notice =>
                notice.Message.Contains($"A.Volatility[{each.Index}], for 202", StringComparison.Ordinal)));
    });

    [Fact]
    public void AGridOfEqualQuotesIsBlackAndScholes()
    {
        Market market =
            One(new([.. Grid([91, 365], [90, 100, 110]).Quotes.Select(quote => quote with { Volatility = 0.2 })]));
        Assert.All([new Quote(Day(30), 100, 0.2), new Quote(Day(200), 70, 0.2), new Quote(Day(900), 150, 0.2)], quote =>
            Expect.Near(0.2, Vanillas.Simulated(market, quote, 1 << 14), 1e-6));
    }

    [Fact]
    public void ABarrierMatchesThePdeOfTheVolatilityThatMadeTheQuotes()
    {
        var flat = new Market(Today, Curve.Flat(LocalPde.Rate), [new Asset("A", 100, Surface.Flat(0.2))]);
        Quote[] quotes =
        [
            .. from day in (int[])[36, 73, 146, 219, 292, 365]
               from step in Enumerable.Range(-6, 11)
               let quote = new Quote(Day(day), 100 * Math.Exp(0.1 * step * Math.Sqrt(day / 365.0)), 0)
               let call = LocalPde.DownAndOutCall(quote.Strike, day / 365.0)
               select quote with { Volatility = Vanillas.Implied(flat, quote, call) },
        ];
        Market market = flat with { Assets = [new Asset("A", 100, new Surface(quotes))] };
        IPayoff barrier = new ContinuousBarrier(BarrierKind.DownAndOut, 90, 100, 1).Under(market);
        Estimate found = MonteCarlo.Price(barrier, Expect.Auto with { Samples = 1 << 14 });
        Expect.Near(LocalPde.DownAndOutCall(100, 1, barrier: 90), found);
        Assert.InRange(found.StepError, 1e-6, 0.03);
        Assert.InRange(found.StandardError, 0, 0.03);
        Assert.Empty(found.Warnings);
    }

    [Fact]
    public void AFitIsSharedButNotCopiedToAnotherMarket()
    {
        Market market = One(Grid([91], [90, 100, 110])), other = Vanillas.Bump(market, "A.Volatility[1]", 0.001);
        Assert.Same(market.Fit(), market.Fit());
        Assert.Equal(market.Fit().Volatilities["A"][1] + 0.001, other.Fit().Volatilities["A"][1], 1e-5);
    }

    private static Market One(Surface surface) => new(Today, Curve.Flat(0), [new Asset("A", 100, surface)]);

    private static IEnumerable<(double Far, double Points)> Misses(Market market) =>
        market.Assets[0].Volatility.Quotes.Zip(market.Fit().Volatilities[market.Assets[0].Name], (quote, fitted) =>
            (Math.Abs(Vanillas.Deviations(market, quote)), 100 * Math.Abs(fitted - quote.Volatility)));
}
