using System.Text.Json;

namespace PayoffDsl.Cli.Tests;

/// <summary>Provokes the library's real notices and errors, which the tool must word with its own flags.</summary>
public sealed class LibraryMessageTests : ToolTest
{
    private const string NeverPays = $"{Call} --set Strike=1e30 --samples 64";
    private const string Remedy = "Take more samples, or use --method auto";
    private const string SearchRemedy = "rare paths, use --method importance-sampling";

    // A member of one of the library's types, or a pricing option by its bare name.
    private const string Member = @"\b(Method|PricingOptions|AnnealingOptions|Annealer)\.\w|\b(Samples|Tolerance) or\b";

    [Theory]
    [InlineData($"price {Asian} --samples 256 --tolerance 1e-12", 0, "Raise --samples or the tolerance")]
    [InlineData($"price {NeverPays} --method crude", 0, Remedy)]
    [InlineData($"greeks {NeverPays} --method crude", 0, Remedy)]
    [InlineData($"optimize {NeverPays}", 0, SearchRemedy)]
    [InlineData($"optimize {Asian} --paper --set Fixings=2000", 1, "Leave out --paper")]
    [InlineData("price shapes.cs --payoff Guarded --set Level=0", 1, "Call Evaluate on that draw")]
    public void AdviceNamesFlags(string words, int exitCode, string advice) =>
        Assert.DoesNotMatch(Member, Run(words).Ended(exitCode, advice).Error);

    [Fact]
    public void AFileThatIsNoMatrixNamesTheCommandThatWritesOne()
    {
        Write("a.json", "{}");
        Run($"price {Asian} --antithetic a.json").Ended(2, "that 'payoff optimize --save' wrote");
    }

    [Fact]
    public void ABookAndAReportNameFlagsToo()
    {
        Write("book.csv", "ID\nA\n");
        Run($"price {NeverPays} --method crude --book book.csv --out prices.csv").Ended(0, Remedy);
        Assert.Contains(Remedy, Read("prices.csv"));

        RunResult result = Run($"compare {NeverPays} --report report.html --json").Ended(0, Remedy, SearchRemedy);
        Assert.DoesNotMatch(Member, result.Out + result.Error + Read("report.html"));
        Assert.DoesNotContain("Greeks: No path paid", result.Error);
    }

    [Fact]
    public void JsonHasEachNoticeWithItsKindAndItsSubject()
    {
        JsonElement missed = Run($"price {Asian} --samples 256 --tolerance 1e-12 --json").Succeeded().Json;
        JsonElement notice = Assert.Single(missed.GetProperty("notices").EnumerateArray());
        Assert.Equal("ToleranceMissed", notice.GetProperty("kind").GetString());
        Assert.True(notice.GetProperty("isWarning").GetBoolean());
        Assert.Equal(missed.GetProperty("warnings")[0].GetString(), notice.GetProperty("message").GetString());

        JsonElement jump = Run("greeks desk.cs --payoff CashOrNothing --set Strike=100 --samples 256 --json")
            .Succeeded().Json.GetProperty("notices")[0];
        Assert.False(jump.GetProperty("isWarning").GetBoolean());
        Assert.Equal("JumpIncluded", jump.GetProperty("kind").GetString());
        Assert.Equal("desk.cs", jump.GetProperty("file").GetString());
        Assert.Equal("spot > Strike", jump.GetProperty("code").GetString());
        Assert.Contains("spot > Strike", Read("desk.cs").Split('\n')[jump.GetProperty("line").GetInt32() - 1]);
    }

    [Fact]
    public void ExplainTellsJumpsFromOtherWarnings()
    {
        JsonElement[] Jumps(string words) =>
            [.. Run($"explain {words} --json").Succeeded().Json.GetProperty("jumps").EnumerateArray()];

        JsonElement jump = Assert.Single(Jumps("desk.cs --payoff CashOrNothing --set Strike=100"));
        Assert.Matches(@"desk\.cs:\d+: spot > Strike", jump.GetString());
        Assert.Empty(Jumps($"{Call} --set Strike=1e30"));
    }

    [Fact]
    public void TheCodeThatAJumpQuotesIsLeftAsWritten()
    {
        Write("own.cs", """
            [Payoff]
            partial record struct Own
            {
                public int Dimension => 1;
                public double Evaluate(ReadOnlySpan<double> z) => z[0] > Method.Auto ? 1 : 0;
            }

            static class Method
            {
                public const double Auto = 0.5;
            }
            """);
        Assert.Contains("z[0] > Method.Auto", Run("explain own.cs").Succeeded().Out.Split("Generated code")[0]);
    }
}
