namespace PayoffDsl.Cli.Tests;

public sealed class CacheTests : ToolTest
{
    [Fact]
    public void ACachedFileIsReusedAndADamagedOrStaleOneIsNot()
    {
        Variables["PAYOFF_CACHE"] = PathOf("cache");
        WriteConstant("3");
        Assert.Equal(3, Run("price one.cs --json").Price);
        string entry = Assert.Single(Directory.GetFiles(PathOf("cache/compiled")));
        byte[] stored = File.ReadAllBytes(entry);
        DateTime written = File.GetLastWriteTimeUtc(entry);

        Assert.Equal(3, Run("price one.cs --json").Price);
        Assert.Equal(written, File.GetLastWriteTimeUtc(entry));

        File.WriteAllBytes(entry, stored[..(stored.Length / 2)]);
        Assert.Equal(3, Run("price one.cs --json").Price);
        Assert.Equal(stored, File.ReadAllBytes(entry));

        WriteConstant("4");
        Assert.Equal(4, Run("price one.cs --json").Price);
    }

    [Fact]
    public void ACacheThatCannotBeWrittenOnlyCostsAWarning()
    {
        Variables["PAYOFF_CACHE"] = PathOf("trades.csv");
        WriteConstant("3");
        Assert.Equal(3, Run("price one.cs --json").Ended(0, "not cached", "PAYOFF_CACHE").Price);
    }

    // It is also a program for `dotnet run`, in C# 14, whose statements the tool must not run.
    private void WriteConstant(string value) => Write("one.cs", $$"""
        #:package PayoffDsl
        Environment.Exit(9);

        [Payoff]
        partial record struct One
        {
            public int Dimension => 0;
            public string Label => field ??= "one";
            public double Evaluate(ReadOnlySpan<double> z) => {{value}};
        }
        """);
}
