using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PayoffDsl.Generator;

namespace PayoffDsl.Benchmarks;

/// <summary>The generator's own time, once warm, with nothing cached.</summary>
internal static class GeneratorRows
{
    private static readonly MetadataReference[] References =
    [
        .. new[] { typeof(object), typeof(IPayoff), typeof(Enumerable) }.Select(type => type.Assembly)
            .Concat([Assembly.Load("System.Runtime"), Assembly.Load("System.Collections")])
            .Select(assembly => MetadataReference.CreateFromFile(assembly.Location)),
    ];

    public static IEnumerable<Row> Measure()
    {
        (double, Action)[] runners =
        [
            Generate(Copies("AsianCall", 100)),
            Generate(Copies("AsianCall", 10)),
            Generate(Copies("AutocallableNote", 10)),
            Generate([WithBranches(400)]),
            Generate([WithBranches(1600)]),
            Generate([WithQueries(50)]),
            Generate([WithQueries(200)]),
        ];

        // The first race is only to get the generator and Roslyn through tiered compilation.
        Race.Run(runners[..3]);
        double[] times = Race.Run(runners);
        return
        [
            PerPayoff("Asian", times[1] / 10),
            PerPayoff("autocallable", times[2] / 10),
            Row.Share("Generating 100 payoffs", times[0], "10 payoffs", times[1]),
            Row.Share("Generating a payoff of 1,600 branches", times[4], "400 branches", times[3]),
            Row.Share("Generating a payoff of 200 queries and objects", times[6], "50 of them", times[5]),
        ];
    }

    private static Row PerPayoff(string name, double time) =>
        new($"Generating the {name}", Row.Time(time), Target: Row.Verdict(10, time < 1e7, "milliseconds, under"));

    private static IEnumerable<string> Copies(string name, int count)
    {
        string source = File.ReadAllText(Path.Combine(SpeedPage.RepositoryRoot, "samples", "Suite", name + ".cs"));
        return Enumerable.Range(0, count).Select(i => source.Replace(name, name + i, StringComparison.Ordinal));
    }

    private static string WithBranches(int count)
    {
        static string Branch(int i) => $"x = z[{i % 8}] > {i} * x ? Math.Exp(A * x) : x + {i};";
        return $$"""
            [PayoffDsl.Payoff]
            partial record Long(double A)
            {
                public int Dimension => 8;

                public double Evaluate(ReadOnlySpan<double> z)
                {
                    double x = A;
                    {{string.Concat(Enumerable.Range(0, count).Select(Branch))}}
                    return x;
                }
            }
            """;
    }

    private static string WithQueries(int count)
    {
        static string Query(int i) =>
            $"path.Add(new Mark(path.Where(x => x > {i}).Sum(x => A * x)).Level + z[{i % 8}]);";
        return $$"""
            using System.Collections.Generic;
            using System.Linq;

            record Mark(double Level);

            [PayoffDsl.Payoff]
            partial record Long(double A)
            {
                public int Dimension => 8;

                public double Evaluate(ReadOnlySpan<double> z)
                {
                    List<double> path = [];
                    {{string.Concat(Enumerable.Range(0, count).Select(Query))}}
                    return path.Last();
                }
            }
            """;
    }

    private static (double, Action) Generate(IEnumerable<string> sources)
    {
        const int ShortestKernel = 5000;
        SyntaxTree[] trees = [.. sources.Select(source => CSharpSyntaxTree.ParseText("using System;" + source))];
        void Run()
        {
            var library = CSharpCompilation.Create("Desk", trees, References, new(OutputKind.DynamicallyLinkedLibrary));
            GeneratorDriver driver = CSharpGeneratorDriver.Create(new PayoffGenerator()).RunGenerators(library);
            int kernels = driver.GetRunResult().Results[0].GeneratedSources
                .Count(source => source.SourceText.Length > ShortestKernel);
            Race.Agree("Kernels generated", kernels, trees.Length, 0);
        }

        return (1, Run);
    }
}
