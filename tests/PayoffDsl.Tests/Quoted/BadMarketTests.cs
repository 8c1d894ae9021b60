using PayoffDsl.Contracts;
using PayoffDsl.Markets;
using PayoffDsl.Tests.Models;
using static PayoffDsl.Tests.Quoted.Surfaces;

namespace PayoffDsl.Tests.Quoted;

public class BadMarketTests
{
    private static readonly Asset Share = new("ACME", 100, Surface.Flat(0.2));
    private static readonly Market Good = new(Today, Curve.Flat(0.03), [Share]);
    private static readonly Quote Near = new(Day(30), 100, 0.2);

    public static TheoryData<Asset, string[]> BadAssets => new()
    {
        { Share with { Spot = -1 }, ["ACME.Spot"] },
        { Share with { Name = " " }, ["Assets[0]", "name"] },
        { Quoting(), ["ACME", "no quotes"] },
        { Quoting(Near, Near with { Volatility = 0.21 }), ["ACME.Volatility[1]", "2027-02-04", "repeats"] },
        { Quoting(Near, Near with { Expiry = Today }), ["ACME.Volatility[1]", "2027-01-05", "expired"] },
        { Quoting(Near with { Volatility = -0.2 }), ["ACME.Volatility[0]", "2027-02-04", "-0.2"] },
        { Quoting(Near with { Strike = double.NaN }), ["ACME.Volatility[0]", "strike"] },
        { Quoting(Near with { Strike = 0.9 }, Near with { Strike = 1 }), ["ACME", "strikes are prices"] },
        { Share with { Yield = new([new(Day(9), 0), new(Day(8), 0)]) }, ["ACME.Yield[1]", "2027-01-13", "order"] },
        { Share with { Yield = new([new(Day(-9), 0)]) }, ["ACME.Yield", "no pillar after today"] },
        { Share with { Dividends = [new(Day(9), 60), new(Day(99), 60)] }, ["ACME", "2027-04-14", "dividends"] },
        { Share with { Dividends = [new(Day(9), Proportion: 2)] }, ["ACME.Dividends[0].Proportion", "2027-01-14"] },
        { Share with { Quanto = new(Curve.Flat(0), 0.1, -30) }, ["ACME.Quanto.Correlation"] },
    };

    [Theory]
    [MemberData(nameof(BadAssets))]
    public void ABadAssetIsRefusedByName(Asset asset, string[] words) =>
        Expect.Refused(() => new European(100, 1).Under(Good with { Assets = [asset] }), words);

    [Fact]
    public void AMissingOrBadFixingNamesTheAssetAndTheDate()
    {
        var asian = new Asian(100, Good.Times(Day(-3), Day(30)));
        Expect.Refused(() => asian.Under(Good), "ACME", "no fixing", "2027-01-02");
        var zero = new Dictionary<DateOnly, double> { [Day(-3)] = 0 };
        Market bad = Good with { Assets = [Share with { Fixings = zero }] };
        Expect.Refused(() => asian.Under(bad), "ACME", "2027-01-02", "positive");
    }

    [Fact]
    public void PercentagesGetAWarning() => Assert.All(
        [
            (Good with { Rates = Curve.Flat(3) }, "Rates[0]"),
            (Good with { Assets = [Share with { Volatility = Surface.Flat(20) }] }, "ACME.Volatility[0]"),
            (Good with { Assets = [Quoting(new(Day(30), 100, 20), new(Day(365), 110, 19))] }, "ACME.Volatility[0]"),
            (Good with { Assets = [Quoting(Near with { Strike = 95 }, new(Day(30), 100, 20))] }, "ACME.Volatility[1]"),
        ],
        each => Assert.Contains(
            MonteCarlo.Price(new European(100, 0.05, OptionType.Put).Under(each.Item1), Expect.Crude).Notices,
            notice => notice is { Kind: NoticeKind.LooksLikePercentage, IsWarning: true }
                && notice.Parameters[0] == each.Item2));

    [Fact]
    public void ARoundedCorrelationIsRepairedAndAWorseOneRefused()
    {
        Market Three(params double[] correlations) => Good with
        {
            Assets = [Share, Share with { Name = "B" }, Share with { Name = "C" }],
            Correlation = correlations is [] ? null : Models.Markets.Matrix(3, correlations),
        };

        // Two independent shares and their mean have a correlation of 0.7071 with it.
        var best = new BestOf(100, 1);
        Estimate found = MonteCarlo.Price(best.Under(Three(0, 0.71, 0.71)), Expect.Crude);
        Estimate exact = MonteCarlo.Price(best.Under(Three(0, Math.Sqrt(0.5), Math.Sqrt(0.5))), Expect.Crude);
        Assert.Equal(exact.Price, found.Price, 0.02);
        Assert.Equal((NoticeKind.MarketAmended, 0), (Assert.Single(found.Notices).Kind, found.Warnings.Count));
        Assert.Empty(exact.Notices);
        Expect.Refused(() => Three(0.9, 0.9, -0.9).Fit(), "positive semi-definite", "by 0.555");
        Assert.Empty(Three(0.9 * 0.555, 0.9 * 0.555, -0.9 * 0.555).Fit().Notices);
        Expect.Refused(() => Three(50).Fit(), "Correlation[0,1]", "50%");
        Expect.Refused(() => Three().Fit(), "Correlation is missing");
    }

    [Fact]
    public void AMarketKeepsItsOwnCopiesAndComparesByValue()
    {
        List<Quote> quotes = [Near];
        (double[,] matrix, Dictionary<DateOnly, double> fixings) = (new double[,] { { 1 } }, new() { [Day(-1)] = 99 });
        Market Make() => new(Today, Curve.Flat(0.03), [new("A", 100, new(quotes)) { Fixings = fixings }], matrix);
        (Market first, Market second) = (Make(), Make());
        first.Correlation[0, 0] = 7;
        Assert.Equal((first, first.GetHashCode()), (second, second.GetHashCode()));
        (quotes[0], matrix[0, 0], fixings[Day(-1)]) = (null, 2, 1);
        Assert.Equal(
            (Near, 1, 99),
            (first.Assets[0].Volatility.Quotes[0], first.Correlation[0, 0], first.Assets[0].Fixings[Day(-1)]));
        Assert.NotEqual(first, first with { Assets = [first.Assets[0] with { Fixings = fixings }] });
    }

    private static Asset Quoting(params Quote[] quotes) => Share with { Volatility = new(quotes) };
}
