using BenchmarkDotNet.Attributes;
using PayoffDsl.Samples;

namespace PayoffDsl.Benchmarks;

/// <summary>The time per path of a crude price of the paper's Asian, on one thread.</summary>
[MemoryDiagnoser]
[InProcess]
public class AsianBenchmarks
{
    private const int Paths = 100_000;

    private readonly AsianCall asian = Suite.Asian;

    [Benchmark(Baseline = true, OperationsPerInvoke = Paths)]
    public double PlainLoop() => PlainLoops.Asian(asian, Paths).Price;

    [Benchmark(OperationsPerInvoke = Paths)]
    public double QLNet() => QLNetAsian.Price(asian, Paths).Price;

    [Benchmark(OperationsPerInvoke = Paths)]
    public double Compiled() => MonteCarlo.Price(asian, PricingRows.Options(Paths)).Price;
}
