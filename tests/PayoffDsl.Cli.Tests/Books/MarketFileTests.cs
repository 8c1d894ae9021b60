using System.Text.Json;
using PayoffDsl.Contracts;
using PayoffDsl.Markets;

namespace PayoffDsl.Cli.Tests.Books;

public sealed class MarketFileTests : BookTest
{
    private const string Book =
        "Product,Underlying,Quantity,Strike,Expiry,Fixings\nAsian,a,10,100,,2026-12-15; 1Y\nSpread,A/B,-2,50,1Y,\n" +
        "Spread,C+A,3,-80,1Y,\n";

    private static readonly string Stored = Path.Combine(Root, "tests/PayoffDsl.Cli.Tests/Fixtures/market-version-1");
    private static readonly DateOnly Today = new(2027, 1, 5), InAYear = new(2028, 1, 5), Past = new(2026, 12, 15);
    private static readonly Curve Rates = new([new(new(2027, 7, 5), 0.02), new(new(2029, 1, 5), 0.03)]);

    private static readonly Asset[] Assets =
    [
        new("A", 100, new Surface([new(InAYear, 80, 0.25), new(InAYear, 100, 0.2), new(InAYear, 120, 0.18)]))
        {
            Yield = Curve.Flat(0.01),
            Fixings = new Dictionary<DateOnly, double> { [Past] = 97.5 },
        },
        new("B", 50, Surface.Flat(0.3))
        {
            Dividends = [new(new(2027, 5, 14), Cash: 1.5), new(new(2027, 11, 15), Proportion: 0.02)],
            Fixings = new Dictionary<DateOnly, double> { [Past] = 51 },
            Quanto = new(Curve.Flat(0.04), 0.1, -0.2),
        },
        new("C", 20, Surface.Flat(0.25)) { Yield = new([new(InAYear, 0.015), new(new(2029, 1, 5), 0.02)]) },
    ];

    public MarketFileTests()
    {
        Directory.CreateDirectory(PathOf("market"));
        Array.ForEach(Directory.GetFiles(Stored), file => File.Copy(file, PathOf("market/" + Path.GetFileName(file))));
    }

    [Theory]
    [InlineData("")]
    [InlineData(".xlsx")]
    public void AFileOfVersion1IsTheMarketThatItDescribes(string ending) => AssertIsTheMarket(Stored + ending);

    [Theory]
    [InlineData("Volatilities", "Vol A", "Expiry,80,100,120\n1Y,25%,20%,18%")]
    [InlineData("Volatilities", "a_surface", "Strike;05 Jan 2028\n80;0,25\n100;0,2\n120;0,18")]
    [InlineData("Volatilities", "Volatilities A", ",80%,ATM,120%,140%\n2028-01-05,0.25,0.2,0.18,")]
    [InlineData("Volatilities", "Vols", "Close\n\nTicker,Tenor,80,100\nA,1Y,0.25,0.2\nTicker,Tenor,120\n,12M,0.18")]
    [InlineData("Volatilities", "Surfaces", "Asset,Maturity,Strike (%),IV (%)\nA,46757,80,25\n,1,100,20\n,1Y,120,18")]
    [InlineData("Rates", "Curve", "Tenor\tRate (bp)\n2Y\t300\n6M\t200")]
    [InlineData("Fixings", "Fixings", "Date,B,A\n15/12/2026,51,97.5\n14/12/2026,n/a,")]
    [InlineData("Correlations", "Corr", "First,Second,Correlation\nB,A,0.5\nA,C,30%\nB,C,0.1")]
    [InlineData("Correlations", "Correlations", "1\n0.5,1\n0.3,0.1,1")]
    [InlineData("Correlations", "Correlations", "correlation,a,b,c\nA,1,,\nB,0.5,1,\nC,0.3,0.1,1")]
    [InlineData("Market", "Market", "As of;Version\n5 January 2027;1")]
    public void ATableMayBeLaidOutInAnyUsualWay(string table, string name, string text)
    {
        File.Delete(PathOf($"market/{table}.csv"));
        Write($"market/{name}.csv", text);
        AssertIsTheMarket(PathOf("market"));
    }

    [Theory]
    [InlineData("Market", "Format version,2\nToday,2027-01-05", "line 1: the format's version is '2'")]
    [InlineData("Market", "Format version,1", "--today")]
    [InlineData("Assets", "Underlying,Spot,Yeild\nA,100,0.01", "Did you mean Yield?")]
    [InlineData("Dividens", "Underlying,Date,Cash\nA,1Y,1", "Did you mean Dividends?")]
    [InlineData("Dividends", "Underlying,Date,Cash\nB,1Y,2%", "line 2, column 3 (Cash): A share")]
    [InlineData("Dividends", "Underlying,Date,Cash\nD,1Y,2", "column 1 (Underlying): The table Assets has no asset")]
    [InlineData("Rates", "Date,Rate\n1Y,0.02\n12M,0.03", "line 3, column 2 (Rate): This date already has 0.02")]
    [InlineData("Rates", "Date,Rate\n1Y,0,02", "The row has 3 cells")]
    [InlineData("Rates", "Ccy,Date,Rate\nEUR,1Y,0.02\nUSD,2Y,0.03", "one currency")]
    [InlineData("Volatilities", "Underlying,Expiry,100\nA,2027-01-05,0.2", "line 2, column 2 (Expiry): It has expired")]
    [InlineData("Volatilities", "Underlying,Expiry,100\nB,1Y,0.2", "A has no volatility")]
    [InlineData("Volatilities", "Underlying,Expiry,n/a,100\nA,1Y,0.3,0.2", "'n/a' is not a number")]
    [InlineData("Correlations", ",A,B\nA,1,50\nB,50,1", "A with B is 50")]
    [InlineData("Correlations", ",A,B\nA,1,0.5\nB,0.4,1", "also given as 0.5")]
    public void ABadMarketIsRefusedBeforeAnyPricing(string table, string text, string cause)
    {
        Write($"market/{table}.csv", text);
        Assert.Empty(Price(Book, "--market market").Ended(2, cause).Out);
    }

    [Fact]
    public void EachTradeIsPricedOnItsOwnAssetsAndGreeksAddUpByQuote()
    {
        Write("book.csv", Book);
        RunResult result = Run($"greeks --book book.csv --market market {Few} --json --totals sums.json").Succeeded();
        Market Pair(int first, int second, double rho) =>
            new(Today, Rates, [Assets[first], Assets[second]], new[,] { { 1, rho }, { rho, 1 } });
        Risk[] risks =
        [
            MonteCarlo.Greeks(
                new Contracts.Asian(100, [-21 / 365.0, 1]).Under(new Market(Today, Rates, [Assets[0]])), FewSamples),
            MonteCarlo.Greeks(new Spread(50, 1).Under(Pair(0, 1, 0.5)), FewSamples),
            MonteCarlo.Greeks(new Spread(-80, 1).Under(Pair(2, 0, 0.3)), FewSamples),
        ];
        Assert.Equal(risks.Select(risk => risk.Price.Price), Numbers(result));

        var sums = ReadJson("sums.json").GetProperty("greeks").EnumerateArray()
            .ToDictionary(sum => sum.GetProperty("name").GetString()!);
        foreach (string name in (string[])["A.Spot", "A.Volatility[2]", "Rates[1]", "Theta"])
        {
            double expected = (10 * risks[0][name].Value) - (2 * risks[1][name].Value) + (3 * risks[2][name].Value);
            Assert.Equal(expected, sums[name].GetProperty("value").GetDouble());
        }

        JsonElement vega = sums["A.Volatility[2]"];
        Assert.Equal(
            ("2028-01-05", 120), (vega.GetProperty("date").GetString(), vega.GetProperty("strike").GetDouble()));
        Assert.Equal(3 * risks[2]["Correlation[0,1]"].Value, sums["Correlation[A,C]"].GetProperty("value").GetDouble());
        Assert.DoesNotContain("Strike", sums.Keys);
    }

    [Fact]
    public void WhatTheMarketLacksFailsOnlyTheTradesThatNeedIt()
    {
        Write("market/Correlations.csv", ",A,B\nA,1,0.5\nB,0.5,1");
        Price(Book + "European,Z,1,100,1,\nAsian,C,1,20,,2026-12-15; 1Y\n", "--market market").Ended(
            1,
            "line 4, column 2 (Underlying): The market has no correlation of C with A",
            "line 5, column 2 (Underlying): The market has no asset named 'Z'",
            "C has no fixing on 2026-12-15",
            "leave out 3 trades with no value: lines 4, 5, 6.");
    }

    [Fact]
    public void ATradeThatTheMarketDoesNotMoveGetsAWarning() =>
        Price("Product,Underlying,Strike,Expiry\nEuropean,A,90,2026-12-15\nAsian,A,90,1\n", "desk.cs --market market")
            .Ended(0, "line 2: All its dates are past", "line 3: Asian makes its own paths");

    [Fact]
    public void AFlagForTheBookDoesNotOverruleTheMarketsOwnCells()
    {
        Write("market/Market.csv", "Value,Setting\n1,Format version\n05/01/2027,Today");
        Write("market/Fixings.csv", "Date,A,B\n15/12/2026,97.5,51\nTotal,97.5,51");
        MarketData read = MarketFile.Read(PathOf("market"), new() { DecimalMark = ',', DayFirst = false });
        Assert.Equal(Today, read.Today);
        Assert.Equal(Assets, read.Assets);
    }

    [Fact]
    public void ASurfaceIsFittedOnceForEverySetOfAssets()
    {
        var markets = new SharedMarkets(MarketFile.Read(Stored, new()));
        object fit = markets.For("C", "A").Calibration.Smiles[1]!.Fit;
        Assert.Same(fit, markets.For("A").Calibration.Smiles[0]!.Fit);
        Assert.Same(fit, markets.For("A", "B", "C").Calibration.Smiles[0]!.Fit);
    }

    [Fact]
    public void OneTradeNeedsNoBook()
    {
        const string Command = $"price --payoff European --market market --set Strike=50 --set Expiry=2028-01-05 {Few}";
        Assert.Equal(
            Library(new European(50, 1), new Market(Today, Rates, [Assets[1]])),
            Run($"{Command} --set Underlying=B --json").Price);
        Run(Command).Ended(2, "--set Underlying=");
        Run($"{Command} --today 2027-01-06").Ended(2, "--today differs");
    }

    private static void AssertIsTheMarket(string path)
    {
        MarketData read = MarketFile.Read(path, new());
        Assert.Equal((Today, Rates), (read.Today, read.Rates));
        Assert.Equal(Assets, read.Assets);
        Assert.Equal([0.5, 0.3, 0.1], new[] { (0, 1), (0, 2), (1, 2) }.Select(pair => read.Correlations[pair]));
    }
}
