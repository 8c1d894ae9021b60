namespace PayoffDsl.Cli.Tests.Packages;

[Collection(nameof(PackageFeed))]
public sealed class InstalledToolTests(PackageFeed feed) : ToolTest
{
    [LongFact]
    public void EachCommandWorksWhenInstalledFromThePackage()
    {
        Write("nuget.config", $"""
            <configuration>
              <packageSources><clear /><add key="feed" value="{feed.Source}" /></packageSources>
            </configuration>
            """);
        Variables["NUGET_PACKAGES"] = PathOf("packages");
        Variables["PAYOFF_CACHE"] = PathOf("cache");
        Finish(Start(
            "dotnet", "tool", "install", PackageFeed.Cli, "--version", PackageFeed.Version,
            "--tool-path", "tool", "--configfile", "nuget.config")).Succeeded();
        Tool = [PathOf("tool/payoff")];

        Assert.Matches(@"^\d+\.\d+\.\d+", Run("--version").Succeeded().Out);
        Run($"price {Call} --set Strike=100 --tolerance 1e-4 --json").PricedNear(CallPrice);
        Run($"price {Asian} --book trades.csv --out prices.csv --samples 256").Succeeded();
        Assert.Equal(6, File.ReadAllLines(PathOf("prices.csv")).Length);
        Run("price --payoff European --model BlackScholes --set Strike=100 --set Expiry=1 --set Model.Spot=100 " +
            "--set Rate=5% --set Dividend=0 --set Volatility=20% --samples 4096 --json").PricedNear(CallPrice);
        Assert.Contains("Volatility", Run($"greeks {Asian} --samples 256").Succeeded().Out);
        Assert.Contains("Bound", Run($"optimize {Call} --save a.json --iterations 100 --samples 256").Succeeded().Out);
        Run($"price {Call} --antithetic a.json --samples 4096 --json").PricedNear(CallPrice);
        Assert.Contains("sobol", Run($"compare {Call} --samples 256 --report report.html").Succeeded().Out);
        Assert.Contains("<svg", Read("report.html"));
        Assert.Contains("Generated code", Run($"explain {Call}").Succeeded().Out);
        Assert.Contains("Heston", Run("list").Succeeded().Out);
    }
}
