using PayoffDsl.Contracts;

namespace PayoffDsl.Cli.Tests.Books;

/// <summary>Rows with early exercise, or with several assets.</summary>
public sealed class MixedBookTests : BookTest
{
    private const string OnMarket = "--market market";

    public MixedBookTests()
    {
        Directory.CreateDirectory(PathOf("market"));
        Write("market/Market.csv", "Today,2027-01-05\n");
        Write("market/Assets.csv", "Underlying,Spot,Volatility\nX,36,20%\nY,3600,20%\nZ,40,30%\n");
        Write("market/Rates.csv", "Rate\n6%\n");
        Write("market/Correlations.csv", ",X,Z\nX,1,0.5\nZ,0.5,1\n");
    }

    [Fact]
    public void AStyleChoosesItsProduct()
    {
        RunResult result = Price(
            "Product,Style,Type,Strike,Expiry,Exercise dates,Steps,On\nOption,American style,Put,100,1,,4\n" +
            "Vanilla,B,Put,100,,6M;1Y\nBermuda put,,,100,,6M;1Y\nVanilla,O,Put,100,1\n",
            Flat);
        double bermudan = Library(new Bermudan(100, [0.5, 1], OptionType.Put));
        Assert.Equal(
            [Library(new American(100, 1, OptionType.Put, Steps: 4)), bermudan, bermudan, double.NaN],
            Numbers(result.Ended(1, "line 5, column 2 (Style): There is no style named 'O'")));
    }

    [Fact]
    public void AnAmericanOnAMarketMeetsTheLattice()
    {
        // Longstaff and Schwartz's first put is worth 4.487 by a lattice, and 3.844 as a European.
        RunResult result = Price("Underlying,Product,Strike,Expiry\nX,American put,40,1Y\n", OnMarket).Succeeded();
        Assert.Equal(4.487, Numbers(result)[0], 0.2);
    }

    [Fact]
    public void ATradesAssetsMayHaveAColumnEach()
    {
        const string Terms = "Product,Strike,Expiry";
        double joined = Numbers(Price($"{Terms},Underlying\nSpread,1,1Y,Z; X\n", OnMarket).Succeeded())[0];
        foreach (string titles in (string[])["Underlying 2,Underlying 1", "Asset2,Underlying"])
        {
            Assert.Equal([joined], Numbers(Price($"{Terms},{titles}\nSpread,1,1Y,X,Z\n", OnMarket).Succeeded()));
        }
    }

    [Theory]
    [InlineData("CallableReverseConvertible,X,100%,,1Y,2%,36", null)]
    [InlineData("CallableReverseConvertible,X,36,,1Y,2%,36", "write 36%")]
    [InlineData("CallableReverseConvertible,Y,3600,,1Y,2%,3600", "not a price")]
    [InlineData("WorstOf,X;Z,100%,1Y,,,", "not taken as a share")]
    public void AStrikeIsAShareOrAPriceAsItsProductSays(string row, string? advice)
    {
        string said = Price($"Product,Underlying,Strike,Expiry,Dates,Coupon,Initial levels\n{row}\n", OnMarket)
            .Succeeded().Error;
        Assert.Equal(advice is not null, said.Contains("Strike is", StringComparison.Ordinal));
        Assert.Contains(advice ?? "", said);
    }

    [Fact]
    public void AModelsSpotsAreAListBeyondDoubt()
    {
        const string Model = "--model BlackScholes --set Spots=100,105 --set Volatilities=0.2,0.3 --set Rate=0.03 " +
            "--set Dividends=0,0 --set Correlation=[[1,0.5],[0.5,1]]";
        Assert.DoesNotContain("as a list", Price("Product,Strike,Expiry\nWorstOf,100,1\n", Model).Succeeded().Error);
    }

    [Fact]
    public void AnAssetsDividendIsNotGuessedToBeAYield()
    {
        Write("market/Assets.csv", "Underlying,Spot,Volatility,Dividend\nX,36,20%,0.5\n");
        Price("Product,Strike,Expiry\nEuropean,40,1Y\n", OnMarket).Ended(2, "Name it Yield");
    }
}
