using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace PayoffDsl.Generator.Tests;

/// <summary>A Debug build gets other SIMD code than a Release build, and says that it is slower.</summary>
public class DebugBuildTests
{
    private const string Body = """
        double spot = 1, sum = 0;
        for (int i = 0; i < 3 && spot < 2; i++) sum += Math.Max((spot *= Math.Exp(z[i])) - W[spot > 1 ? 1 : 0], 0);
        return sum;
        """;

    private const string Members = "public double[] W = [0.3, 0.9];";

    private const string Program = """
        public static class Program
        {
            static Estimate Price() => MonteCarlo.Price(new Note(), new() { Method = Method.Crude, Samples = 4096 });

            public static string Run() => string.Join(" ", Price().Warnings.Concat(Price().Warnings));
        }
        """;

    private static readonly Build Debug = In(OptimizationLevel.Debug), Release = In(OptimizationLevel.Release);

    [Fact]
    public void ItGivesTheSameBits()
    {
        const int Paths = 21;
        static double[] Results(Build build)
        {
            double[] draws = [.. Enumerable.Range(0, 3 * Paths).Select(k => Math.Sin(k * k))];
            double[] results = new double[5 * Paths];
            IPayoff payoff = build.Subject<IPayoff>();
            payoff.EvaluateBatch(draws, results.AsSpan(0, Paths));
            payoff.ValueAndGradientBatch(draws, results.AsSpan(Paths, Paths), results.AsSpan(2 * Paths));
            return results;
        }

        Assert.Equal(Results(Release), Results(Debug));
    }

    [Fact]
    public void ItSaysSoOnceOnStandardErrorUnlessToldNotTo()
    {
        Assert.Empty(Debug.Reported);
        Assert.Empty(Notes(Release));
        Assert.Contains("-c Release", Assert.Single(Notes(Debug)));
        AppContext.SetSwitch("PayoffDsl.QuietInDebug", true);
        Assert.Empty(Notes(Debug));
        AppContext.SetSwitch("PayoffDsl.QuietInDebug", false);
    }

    private static Build In(OptimizationLevel level)
    {
        CSharpCompilation project = Build.Compile([Snippet.Payoff(Body, Members) + Program]);
        return new Build(project.WithOptions(project.Options.WithOptimizationLevel(level)));
    }

    /// <summary>Prices twice on a new copy of the library, and returns what that wrote to standard error.</summary>
    private static string[] Notes(Build build)
    {
        var context = new AssemblyLoadContext(null);
        context.LoadFromAssemblyPath(typeof(IPayoff).Assembly.Location);
        MethodInfo run = build.Load(context).GetType("Program").GetMethod("Run");
        TextWriter usual = Console.Error;
        using var error = new StringWriter();
        Console.SetError(error);
        try
        {
            Assert.DoesNotContain("Debug", (string)run.Invoke(null, null));
        }
        finally
        {
            Console.SetError(usual);
        }

        return [.. error.ToString().Split('\n').Where(line => line.StartsWith("PayoffDsl:", StringComparison.Ordinal))];
    }
}
