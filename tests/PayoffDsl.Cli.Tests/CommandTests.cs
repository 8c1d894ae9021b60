using System.Text.Json;

namespace PayoffDsl.Cli.Tests;

public sealed class CommandTests : ToolTest
{
    [Fact]
    public void PricesToATolerance()
    {
        RunResult result = Run($"price {Call} --tolerance 1e-4 --json");
        result.PricedNear(CallPrice);
        Assert.InRange(result.Json.GetProperty("standardError").GetDouble(), 0, 1e-4);
        Assert.Empty(result.Error);
    }

    [Fact]
    public void RoundsDigitsToTheErrorBarForPeople() =>
        Assert.Matches(
            @"Price +10\.\d\d ± 0\.15\n", Run($"price {Call} --method crude --samples 10,000").Succeeded().Out);

    [Fact]
    public void GreeksMatchTheClosedForm()
    {
        JsonElement greeks = Run($"greeks {Call} --samples 65536 --json").Succeeded().Json.GetProperty("greeks");
        Assert.Equal(0.636831, greeks.GetProperty("Spot").GetProperty("value").GetDouble(), 1e-3);
        Assert.Equal(37.52403, greeks.GetProperty("Volatility").GetProperty("value").GetDouble(), 0.05);
    }

    [Fact]
    public void PricesAShippedContractWithoutAFile() => Run(
        "price --payoff european --model BlackScholes --set Strike=100 --set Expiry=1 --set Model.Spot=100 " +
        "--set model.rate=0.05 --set Dividend=0 --set Volatility=20% --samples 65536 --json").PricedNear(CallPrice);

    [Fact]
    public void ChoosesTheConstructorThatTheSettingsFit() => Run(
        "price --payoff Basket --model BlackScholes --set Weights=0.5,0.5 --set Strike=100 --set Expiry=1 " +
        "--set Spots=100,100 --set Rate=0.05 --set Dividends=0,0 --set Volatilities=0.2,0.2 " +
        "--set Correlation=[[1,1],[1,1]] --samples 65536 --json").PricedNear(CallPrice);

    [Fact]
    public void RunsAShippedContractUnderTheFilesModel() =>
        Assert.Equal(
            15, Run("price shapes.cs --payoff European --set Strike=70 --set Expiry=1 --set Spot=85 --json").Price);

    [Fact]
    public void SetsEveryKindOfParameter()
    {
        RunResult result = Run(
            "price shapes.cs --payoff Everything --samples 64 --json --set scale=2 --set Weights=1,3 " +
            "--set Market.Level=100 --set Negate=yes --set Counts=1000 --set Ragged=[[0],[0,20000]] --set",
            "Square=0 300000; 0 0");
        Assert.Equal(-((2 * 3) + 100 + 0.5 + 7 + 1000 + 300_000 + 20_000), result.Price, 1e-6);
        result.Ended(0, "Forgotten is not set");
        Assert.DoesNotContain("Offset", result.Error);
    }

    [Fact]
    public void PassesAListToASpan() =>
        Assert.Equal(
            Math.Log(3), Run("price shapes.cs --payoff Guarded --set Levels=1,2 --samples 64 --json").Price, 1e-12);

    [Fact]
    public void KeepsWhatTheFilePrintsOutOfTheJson()
    {
        RunResult result = Run("price shapes.cs --payoff Guarded --set Level=1 --samples 64 --json");
        Assert.Equal(0, result.Ended(0, "constructing").Price);
    }

    [Fact]
    public void ASavedMatrixGivesTheSamePriceAndBeatsTheMirror()
    {
        RunResult found = Run($"optimize {Asian} --save a.json --iterations 400 --samples 4096 --json");
        Assert.Equal(found.Price, Run($"price {Asian} --antithetic a.json --samples 4096 --json").Price);
        Assert.True(
            found.Json.GetProperty("variance").GetDouble() <= found.Json.GetProperty("mirrorVariance").GetDouble());
        Run($"price {Call} --antithetic a.json").Ended(2, "dimension 12", "the payoff has 1");
    }

    [Fact]
    public void ComparesEveryMethodAndWritesASelfContainedReport()
    {
        RunResult result = Run($"compare {Call} --samples 16384 --report report.html --json");
        result.PricedNear(CallPrice);
        JsonElement[] methods = [.. result.Json.GetProperty("methods").EnumerateArray()];
        Assert.Equal(8, methods.Length);
        Assert.All(methods, method => new RunResult(0, method.GetRawText(), "").PricedNear(CallPrice));

        string page = Read("report.html");
        Assert.Equal(5, page.Split("<svg ").Length - 1);
        Assert.DoesNotMatch("<script|<link|(src|href)=\"(?!data:)", page);
    }

    // The figures are the derivatives of exp(-rT) N(d2) in the spot.
    [Fact]
    public void ADigitalHasADeltaAndAGamma()
    {
        const string Digital = "greeks desk.cs --payoff CashOrNothing --set Strike=100 --samples 16384";
        var json = Run($"{Digital} --second-order spot --json").Succeeded().Json;
        Assert.Equal(0.0193334, json.GetProperty("greeks").GetProperty("Spot").GetProperty("value").GetDouble(), 1e-6);
        var gamma = json.GetProperty("secondOrder").GetProperty("Spot").GetProperty("Spot");
        Assert.Equal(-0.000241668, gamma.GetProperty("value").GetDouble(), 1e-6);
        Assert.Empty(json.GetProperty("warnings").EnumerateArray());

        Assert.Contains("Spot x Volatility", Run($"{Digital} --second-order Spot").Succeeded().Out);
        Write("book.csv", "ID\nA\n");
        Assert.Contains(",Spot x Spot,-0.00024", Run($"{Digital} --second-order Spot --book book.csv --out -").Out);
        Run($"{Digital} --second-order Spt").Ended(2, "Did you mean Spot?", "Strike, Spot, Rate");
    }

    [Fact]
    public void ExplainsParametersJumpsAndCode()
    {
        string text = Run("explain desk.cs --payoff CashOrNothing --set Strike=100").Succeeded().Out;
        Assert.Matches(@"Volatility +number +0\.2 +default", text);
        Assert.Contains("Dimension: 1", text);
        Assert.Matches(@"jumps at .*desk\.cs", text);
        Assert.Contains("partial record struct CashOrNothing", text);
        Assert.Empty(Run($"explain {Asian} --json").Succeeded().Json.GetProperty("jumps").EnumerateArray());
    }

    [Fact]
    public void ExplainsAPayoffWhoseParametersAreNotSetYet() =>
        Assert.Matches("Dates +list of numbers +required", Run("explain desk.cs --payoff AveragePut").Succeeded().Out);

    [Fact]
    public void ListsEveryShippedContractAndModel()
    {
        string text = Run("list").Succeeded().Out;
        Assert.All(
            ["  European\n", "  Autocallable\n", "  BlackScholes\n", "  Heston\n", "Model.Volatilities", "= Call"],
            expected => Assert.Contains(expected, text.ReplaceLineEndings("\n")));
    }

    [Fact]
    public void HelpSaysThatTheFileRunsAsCode() =>
        Assert.All(["--help", "price --help"], words => Assert.Contains("runs as code", Run(words).Succeeded().Out));
}
