using PayoffDsl.Contracts;

namespace PayoffDsl.Cli.Tests.Books;

public sealed class ColumnTests : BookTest
{
    private const string Bare = "--payoff European --model BlackScholes";

    [Theory]
    [InlineData("OptionType", "Put")]
    [InlineData("PutCall", "P")]
    [InlineData("Call/Put", "put ")]
    [InlineData("C/P", "PE")]
    [InlineData("cp_flag", "-1")]
    [InlineData("Right", "P")]
    [InlineData("Side", "PUT")]
    [InlineData("Product", "European put")]
    [InlineData("Type", "EuropeanPut")]
    public void APutIsAPutUnderAnyUsualTitle(string title, string cell) =>
        Assert.Equal([Put], Numbers(Price($"Strike,Expiry,{title}\n100,1,{cell}\n").Succeeded()));

    [Theory]
    [InlineData("Stock Price,Strike Price,Maturity,Risk-free rate,Div Yield,Sigma\n105,100,1,0.03,0,0.2")]
    [InlineData("Underlying,Strike,Tenor,Rate,Dividend,Vol\n105,100,1Y,0.03,0,0.2")]
    [InlineData("S,K,T,r,q,vol\n105,100,1,0.03,0,0.2")]
    [InlineData("Spot ($),Strike [USD],Expiry (years),Rate %,Dividend,Volatility (%)\n105,100,1,3, $ -  ,20")]
    [InlineData("Spot;Strike;DTE;rate_bp;Dividend;Vol in %\n105;100;365;300;\u2013;20,0%")]
    [InlineData("Spot,Strike,Expiry in months,RatePct,Dividend,IV\n105,100,12,3,0,20%")]
    public void UsualNamesAndUnitsAreReadAndSaidOnce(string book)
    {
        RunResult result = Price(book + "\n" + book.Split('\n')[1], Bare).Ended(0, "Defaults of European: Type = Call");
        Assert.Equal(Enumerable.Repeat(Library(new European(100, 1)), 2), Numbers(result));
        Assert.Single(result.Error.Split('\n'), line => line.Contains("as Model.Volatility"));
    }

    [Theory]
    [InlineData("Flavour", "P", "--column \"Flavour=Type\"")]
    [InlineData(",Note", "Put,x", "--column \"Column 3=Type\"")]
    [InlineData("Description", "SPX Dec 100 Put", "--set Type=")]
    [InlineData("OCC", "SPY   270115P00100000", "--set Type=")]
    [InlineData("IsCall", "false", "--set Type=")]
    [InlineData("Ex", "American", "--column \"Ex=Style\"")]
    [InlineData("Ex", "American style", "--column \"Ex=Style\"")]
    [InlineData("IsAmerican", "TRUE", "Add a column Style")]
    [InlineData("What", "Digital", "--column \"What=Product\"")]
    [InlineData("Quantity,Way", "5,Sell", "--column \"Way=Side\"")]
    [InlineData("Quantty", "5", "Did you mean Quantity?")]
    [InlineData("PutCall,C/P", "P,C", "both set Type")]
    public void AnUnmatchedColumnThatWouldChangeThePriceStopsTheBook(string title, string cell, string flag) =>
        Assert.Empty(Price($"Strike,Expiry,{title}\n100,1,{cell}\n").Ended(2, flag).Out);

    [Fact]
    public void TheFlagsSettleAnUnmatchedColumn()
    {
        const string Book = "Level,Expiry,Flavour\n100,1,P\n";
        const string Flags = $"--payoff European {Flat} --column Level=Strike";
        Assert.Equal([Put], Numbers(Price(Book, $"{Flags} --column flavour=Type")));
        Assert.Equal([Library(new European(100, 1))], Numbers(Price(Book, $"{Flags} --carry Flavour")));
        Price(Book, $"{Flags} --column Flavor=Type").Ended(2, "Did you mean Flavour?");
        Price(Book, $"{Flags} --column Flavour=Typo").Ended(2, "Did you mean Type?");
    }

    [Fact]
    public void AOneIsACallOnlyBesideAMinusOne() =>
        Assert.All(
            Numbers(Price("Strike,Expiry,Type\n100,1,1\n100,1,0\n").Ended(1)),
            price => Assert.True(double.IsNaN(price)));

    [Fact]
    public void LabelsThatNameNoProductAreStillCarried()
    {
        RunResult result = Price("Product,Style,Type,Strike,Expiry,Side,Term\nFund A,Growth,Put,100,1,x,long\n");
        Assert.Equal([Put], Numbers(result.Succeeded()));
        Assert.Equal("Fund A", result.Json[0].GetProperty("columns").GetProperty("Product").GetString());
    }

    [Theory]
    [InlineData("BS", "4.683")]
    [InlineData("Maturity", "long")]
    [InlineData("Maturity", "12/31/2027")]
    public void ASynonymThatHoldsSomethingElseIsCarried(string title, string cell) => Assert.Equal(
        [Put],
        Numbers(Price($"Type,Strike,{title}\nPut,100,{cell}\n", $"--payoff European {Flat} --set Expiry=1")
            .Ended(0, "only carried")));

    [Theory]
    [InlineData("European")]
    [InlineData("Vanilla put")]
    [InlineData("Put")]
    public void APlainWordBesideOnesOwnPayoffDescribesIt(string word) => Assert.Equal(
        Put,
        Numbers(Price($"Product,Strike,Dates\n{word},100,1\n", $"desk.cs --payoff AveragePut {Flat}")
            .Ended(0, "only carried"))[0],
        1e-9);

    [Fact]
    public void ATimeOfHundredsIsPricedWithAWarning() => Assert.Equal(
        [Library(new European(100, 252), new BlackScholes(105, 0, 0, 0.01))],
        Numbers(Price("Strike,Expiry,Rate,Volatility\n100,252,0,0.01\n").Ended(0, "For days write 252D")));

    [Fact]
    public void EachRowIsTheProductThatItNames()
    {
        RunResult result = Price(
            "Product,Style,Type,Strike,Expiry,Barrier,Barrier type,Schedule,Date\n" +
            "Vanilla,E,Put,100,1,,,\nbinary option,,Call,100,1,90,,\nDiscrete Barrier,,C,100,,130,UO,6M;1Y\n" +
            "AveragePut,,,100,,,,0.5 1\nBarrier,,Call,100,1,,,\nDigital,American,Call,100,1,,,\n" +
            "European call,,Put,100,1,,,\n",
            $"desk.cs {Flat}");
        result.Ended(
            1,
            "line 3, column 6 (Barrier) is no parameter of Digital",
            "line 6, column 1 (Product): There is no product named 'Barrier'. Did you mean ContinuousBarrier or",
            "line 7, column 2 (Style)",
            "line 8, column 3 (Type): 'Put' contradicts");
        double[] prices = Numbers(result);
        Assert.Equal(
            [Put, Library(new Digital(100, 1)), Library(new DiscreteBarrier(BarrierKind.UpAndOut, 130, 100, [0.5, 1]))],
            prices[..3]);
        Assert.Equal(Library(new Contracts.Asian(100, [0.5, 1], OptionType.Put)), prices[3], 1e-9);
    }

    [Theory]
    [InlineData("B", "S", "Way=Side")]
    [InlineData("E", "A", "Way=Style")]
    public void AnUnmatchedPairOfLettersStopsAMixedBook(string first, string second, string flag) =>
        Price($"Product,Qty,Strike,Expiry,Way\nVanilla,1,100,1,{first}\nVanilla,1,100,1,{second}\n").Ended(2, flag);

    [Fact]
    public void TheSideSignsTheValueAndLeavesThePrice()
    {
        RunResult result = Price(
            "B/S,Qty,Multiplier,Type,Strike,Expiry\nBuy,\"1,000\",,P,100,1\nS,25,10,P,100,1\nShort,-3,1,P,100,1\n" +
            "Buy,-3,1,P,100,1\nHold,3,1,P,100,1\nBuy,,1,P,100,1\n");
        result.Ended(0, "line 5, column 1 (B/S)", "line 6, column 1", "leave out 3 trades");
        Assert.Equal(Enumerable.Repeat(Put, 6), Numbers(result));
        Assert.Equal([1000 * Put, -250 * Put, -3 * Put, double.NaN, double.NaN, double.NaN], Numbers(result, "value"));
        Price("Product,B/S,Strike,Expiry\nEuropean,Hold,100,1\n").Ended(1, "line 2, column 2 (B/S)");
        Price("Product,Qty,Strike,Expiry\nEuropean,,100,1\n").Ended(1, "line 2, column 2 (Qty): The cell is empty");
    }

    [Theory]
    [InlineData("Volatility", "20", "write 20% or 0.2")]
    [InlineData("Volatility (%)", "0.2", "For 20%, write 20%")]
    [InlineData("Rate", "3", "write 3% or 0.03")]
    [InlineData("Strike", "95%", "not taken as a share of the spot")]
    [InlineData("Fixings", "12", "not a count")]
    [InlineData("Fixings", "30 60 90", "For days write 90D")]
    [InlineData("PastFixings", "\"100,105.5\"", "was read as a list")]
    public void ALikelySlipOfUnitGetsAWarning(string title, string cell, string advice)
    {
        RunResult result = Price($"ID,{title}\nA,{cell}\n", $"--payoff Asian {Flat} --set Strike=100 --set Fixings=1");
        Assert.Contains(advice, result.Ended(0, advice).Json[0].GetProperty("warnings").ToString());
    }

    [Fact]
    public void RepeatedErrorsAreCounted()
    {
        string rows = string.Concat(Enumerable.Range(0, 4000).Select(row => $"x{row},1\n"));
        RunResult result = Price($"Strike,Expiry\n{rows}100,soon\n100,1\n");
        result.Ended(1, "4,000 rows in all have the error of line 2", "line 4002, column 2", "Priced 1 of 4,002");
        Assert.InRange(result.Error.Split('\n').Length, 5, 12);
        Assert.Contains("'x3999'", result.Json[3999].GetProperty("error").GetString());
    }

    [Fact]
    public void ControlCodesDoNotReachTheTerminal()
    {
        Write("book.csv", "ID,Underlying,Strike,Expiry\n\e[31mred\a\u009B,\e]0;x\u202E,100,1\n");
        foreach (string output in (string[])["--out -", "--json", "--carry-all"])
        {
            RunResult result = Run($"price --book book.csv --payoff European {Flat} {Few} {output}").Succeeded();
            Assert.Contains("31mred", result.Out);
            Assert.DoesNotMatch("[\e\a\u009B]", result.Out + result.Error);
        }
    }
}
