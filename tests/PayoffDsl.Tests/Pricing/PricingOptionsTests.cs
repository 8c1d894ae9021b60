namespace PayoffDsl.Tests.Pricing;

public class PricingOptionsTests
{
    private static readonly FunctionPayoff Linear = new(1, z => z[0]);

    private static readonly Dictionary<string, PricingOptions> Bad = new()
    {
        ["Samples 0"] = new() { Samples = 0 },
        ["Samples -5"] = new() { Samples = -5 },
        ["Samples 9223372036854775807"] = new() { Samples = long.MaxValue },
        ["Threads 0"] = new() { Threads = 0 },
        ["Tolerance 0"] = new() { Tolerance = 0 },
        ["Tolerance NaN"] = new() { Tolerance = double.NaN },
        ["RelativeTolerance -1"] = new() { RelativeTolerance = -1 },
        ["Method null"] = new() { Method = null },
    };

    public static TheoryData<string> BadNames => [.. Bad.Keys];

    [Theory]
    [MemberData(nameof(BadNames))]
    public void ABadOptionIsNamedWithItsValue(string name)
    {
        string message = Assert.ThrowsAny<ArgumentException>(() => MonteCarlo.Price(Linear, Bad[name])).Message;
        Assert.All(name.Split(' '), word => Assert.Contains(word, message));
    }

    [Fact]
    public void OptionsMayBeTargetTyped() => Assert.Equal(64, MonteCarlo.Price(Linear, new() { Samples = 64 }).Samples);
}
