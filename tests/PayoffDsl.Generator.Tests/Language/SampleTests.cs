using System.Reflection;
using PayoffDsl.Generator.Tests.Oracle;
using PayoffDsl.Samples;

namespace PayoffDsl.Generator.Tests.Language;

public class SampleTests
{
    private static readonly Dictionary<string, IPayoff> Payoffs = new(
        Suite.All.Where(entry => entry.Key != "asian-252"))
    {
        ["autocallable"] = Exotics.Autocallable,
        ["target redemption"] = Exotics.TargetRedemption,
        ["local volatility"] = Exotics.LocalVolatility,
    };

    private static readonly string[] Sources =
    [
        .. Payoffs.Values.Select(payoff => payoff.GetType().Name).Append("Correlation").Distinct()
            .Select(name => Repository.Read($"samples/Suite/{name}.cs")),
    ];

    private static readonly Lazy<Assembly> Twins = new(() =>
        new Build(OracleSource.Of(string.Concat(Sources).Replace("namespace PayoffDsl.Samples;", ""))).Load());

    public static TheoryData<string> Names => [.. Payoffs.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void EachAgreesWithTheOracle(string name) => Comparison.Check(Payoffs[name], Twins.Value);

    [Fact]
    public void NoneFallsBackToOneLaneAtATime()
    {
        string generated = new Build(Sources).Generated;
        Assert.Contains("KernelOfHimalaya", generated);
        Assert.DoesNotContain("PerLane", generated);
    }

    [Fact]
    public void AFallbackSaysWhy() => Assert.Contains(
        "// Math.Atan has no SIMD form, so it runs one lane at a time.",
        new Build(Snippet.Payoff("return Math.Atan(z[0]);")).Generated);

    [Theory]
    [MemberData(nameof(Names))]
    public void NothingIsAllocatedOnceWarm(string name)
    {
        IPayoff payoff = Payoffs[name];
        int n = payoff.Dimension;
        var random = new Random(1);
        double[] draws = [.. Enumerable.Range(0, 203 * n).Select(_ => (4 * random.NextDouble()) - 2)];
        double[] values = new double[203], gradients = new double[draws.Length];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            payoff.ValueAndGradient(draws.AsSpan(0, n), gradients.AsSpan(0, n));
            payoff.EvaluateBatch(draws, values);
            payoff.ValueAndGradientBatch(draws, values, gradients);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    [Fact]
    public void ManyThreadsMayCallPayoffsOfOneTypeAtOnce() =>
        Parallel.For(0, 400, new ParallelOptions { MaxDegreeOfParallelism = 8 }, i =>
        {
            AsianCall payoff = Suite.Asian with { Strike = 80 + (i % 20), Fixings = 1 + (i % 30) };
            double[] z = [.. Enumerable.Range(0, payoff.Dimension).Select(k => Math.Sin(i + k))], values = [0];
            payoff.EvaluateBatch(z, values);
            Assert.Equal(payoff.Evaluate(z), values[0], 1e-12);
            Assert.Equal(payoff.Evaluate(z), payoff.ValueAndGradient(z, new double[z.Length]));
        });
}
