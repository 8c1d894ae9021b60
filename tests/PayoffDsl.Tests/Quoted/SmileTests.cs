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
