using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PayoffDsl.Generator;

namespace PayoffDsl.Benchmarks;

/// <summary>The generator's own time, once warm, with nothing cached.</summary>
internal static class GeneratorRows
{
    private static readonly MetadataReference[] References =
    [
        .. new[] { typeof(object).Assembly, typeof(IPayoff).Assembly, System.Reflection.Assembly.Load("System.Runtime") }
            .Select(assembly => MetadataReference.CreateFromFile(assembly.Location)),
    ];

    public static IEnumerable<Row> Measure()
    {
        static IEnumerable<string> Copies(string name, int count) => Enumerable.Range(0, count).Select(i =>
            File.ReadAllText(Path.Combine(SpeedPage.RepositoryRoot, "samples", "Suite", name + ".cs")).Replace(name, name + i, StringComparison.Ordinal));
        static IEnumerable<string> Long(int steps) =>
        [
            "[PayoffDsl.Payoff] partial record Long(double A) { public int Dimension => 8; public double Evaluate(ReadOnlySpan<double> z) { double x = A;"
                + string.Concat(Enumerable.Range(0, steps).Select(i => $"x = z[{i % 8}] > {i} * x ? Math.Exp(A * x) : x + {i};")) + "return x; } }",
        ];

        // The first race is only to get the generator and Roslyn through tiered compilation.
        (double, Action)[] runners = [Generate(Copies("AsianCall", 100)), Generate(Copies("AsianCall", 10)), Generate(Copies("AutocallableNote", 10)), Generate(Long(400)), Generate(Long(1600))];
        Race.Run(runners[..3]);
        double[] times = Race.Run(runners);
        static Row PerPayoff(string name, double time) => new($"Generating the {name}", Row.Time(time), "", "", "", Row.Verdict(10, time < 1e7, "milliseconds, under"));
        return
        [
            PerPayoff("Asian", times[1] / 10),
            PerPayoff("autocallable", times[2] / 10),
            Row.Share("Generating 100 payoffs", times[0], "10 payoffs", times[1]),
            Row.Share("Generating a payoff of 1,600 branches", times[4], "400 branches", times[3]),
        ];
    }

    private static (double, Action) Generate(IEnumerable<string> sources)
    {
        SyntaxTree[] trees = [.. sources.Select(source => CSharpSyntaxTree.ParseText("using System;" + source))];
        void Run()
        {
            GeneratorDriverRunResult result = CSharpGeneratorDriver.Create(new PayoffGenerator())
                .RunGenerators(CSharpCompilation.Create("Desk", trees, References, new(OutputKind.DynamicallyLinkedLibrary))).GetRunResult();
            Race.Agree("Kernels generated", result.Results[0].GeneratedSources.Count(source => source.SourceText.Length > 5000), trees.Length, 0);
        }

        return (1, Run);
    }
}
