using System.Globalization;
using System.Text.Json;

namespace PayoffDsl.Cli.Tests;

public sealed class BookTests : InProcessTest
{
    private const string Quick = $"price {Asian} --samples 256";

    [Fact]
    public void ATradesPriceIsThatOfTheSameTradeAloneWhereverItStands()
    {
        int[] strikes = [.. Enumerable.Range(0, 600).Select(row => 80 + (row * 7 % 30))];
        Write("book.csv", "id,STRIKE\n" + string.Concat(strikes.Select((strike, row) => $"T{row},{strike}\n")));
        JsonElement[] rows = [.. Run($"{Quick} --book book.csv --threads 4 --json").Succeeded().Json.EnumerateArray()];

        Assert.Equal(strikes.Select((_, row) => $"T{row}"), rows.Select(row => row.GetProperty("id").GetString()));
        (int Strike, double Price)[] prices =
            [.. strikes.Zip(rows, (strike, row) => (strike, row.GetProperty("price").GetDouble())).Distinct()];
        Assert.Equal(30, prices.Length);
        Assert.Contains((87, Run($"{Quick} --set Strike=87 --json").Price), prices);
    }

    [Fact]
    public void BadRowsAreNamedAndTheOthersPriced()
    {
        Write(
            "book.csv",
            "Trades\n\nID,Strike,Fixings\n\"two\nlines\",100,1\n" +
            "B,n/a,1\nC,100,1.5\nD,100\nE,1,000,2\nF,100,-1\nG,90,1\n");
        RunResult result = Run($"{Quick} --book book.csv --json").Ended(
            1,
            "line 6, column 2 (Strike): 'n/a' is not a number",
            "line 7, column 3 (Fixings): '1.5' is not a whole number",
            "line 8, column 3 (Fixings): The row ends",
            "line 9: The row has 4 cells",
            "line 10: ",
            "Priced 2 of 7 trades");
        Assert.Equal(
            [true, false, false, false, false, false, true],
            result.Json.EnumerateArray().Select(row => row.GetProperty("price").ValueKind == JsonValueKind.Number));
    }

    [Fact]
    public void CarriesUnknownColumnsAndKeepsFormulasAsText()
    {
        Write("book.csv", "Date,Strike,ID,Price\n@SUM(A1),100,=1+1,-5\n\"a;=b\",100,-x,\n");
        Write("prices.csv", "old");
        Run($"{Quick} --book book.csv --out prices.csv").Ended(0, "column 1 (Date), column 4 (Price)");

        string[] lines = File.ReadAllLines(PathOf("prices.csv"));
        Assert.Equal("ID,Date,Price (input),Price,StandardError,Warnings,Error", lines[0]);
        Assert.StartsWith("'=1+1,'@SUM(A1),-5,", lines[1]);
        Assert.StartsWith("'-x,\"a;=b\",,", lines[2]);
        Assert.Equal(Run($"{Quick} --json").Price, double.Parse(lines[1].Split(',')[3], CultureInfo.InvariantCulture));
        Assert.Empty(Directory.GetFiles(Folder, "*.tmp"));
    }

    [Theory]
    [InlineData("ID,Strke\nA,1", "Did you mean Strike?")]
    [InlineData("ID,Strike,Volat\nA,1,1", "Did you mean Volatility?")]
    [InlineData("ID,Volatility (daily)\nA,20", "--carry")]
    [InlineData("Strike,strike\n1,2", "both set Strike")]
    [InlineData("100,0.2\n", "no header")]
    [InlineData("Strike,ID\n1,\"A\n2,B\n", "line 2 opens a quote")]
    [InlineData("ID,Strike,Volatility\n,USD,%\nA,100,20", "line 2, column 3 (Volatility) gives the unit '%'")]
    [InlineData("", "is empty")]
    public void ABookThatCouldMisleadIsRefusedAndTheOutputKept(string book, string cause)
    {
        Write("book.csv", book);
        Write("prices.csv", "old");
        Run($"{Quick} --book book.csv --out prices.csv").Ended(2, cause);
        Assert.Equal("old", Read("prices.csv"));
        Assert.Empty(Directory.GetFiles(Folder, "*.tmp"));
    }

    [Fact]
    public void AnAmbiguousNumberNamesTheCellAndTheFlagThatSettlesIt()
    {
        Write("book.csv", "ID;Strike;Vol\nA;95,125;x\n");
        Run($"{Quick} --book book.csv --carry vol")
            .Ended(1, "line 2, column 2 (Strike)", "95125 or 95.125", "--decimal");

        JsonElement settled = Run($"{Quick} --book book.csv --carry vol --decimal comma --json").Succeeded().Json[0];
        Assert.Equal(Run($"{Quick} --set Strike=95.125 --json").Price, settled.GetProperty("price").GetDouble());
    }

    [Fact]
    public void AStrayDecimalCommaDoesNotMakeThousandsOfAPoint()
    {
        Write("book.csv", "Strike,Volatility\n95.125,\"10,36%\"\n");
        Run($"{Quick} --book book.csv").Ended(1, "'95.125' could be 95.125 or 95125");
    }

    [Fact]
    public void ReadsListsAndAModelsParametersFromStandardInput()
    {
        const string Book = "Strike;Fixings;Model Spot\n100;\"0,25; 0,5\";90,5\n100;[1 2];\n";
        string[] words = "price shapes.cs --payoff Asian --set Type=Put --book - --json".Split(' ');
        RunResult result = Finish(Start([.. Tool, .. words]), Book);
        Assert.Equal(
            [9.5, 20], result.Succeeded().Json.EnumerateArray().Select(row => row.GetProperty("price").GetDouble()));
    }

    [Fact]
    public void WritesARowForEachGreek()
    {
        RunResult result = Run($"greeks {Asian} --samples 256 --book trades.csv --out -").Succeeded();
        string[] lines = result.Out.TrimEnd().Split('\n');
        Assert.StartsWith("ID,Price,StandardError,Parameter,Greek,GreekStandardError", lines[0]);
        Assert.Equal(1 + (5 * 5), lines.Length);
    }
}
