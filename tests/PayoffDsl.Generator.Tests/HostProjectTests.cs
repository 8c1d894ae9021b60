using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using static PayoffDsl.Generator.Tests.Desk;

namespace PayoffDsl.Generator.Tests;

/// <summary>Generated code must suit the settings of the project that it is added to.</summary>
public class HostProjectTests
{
    private const string Shapes = """
        using System; using PayoffDsl;
        [Payoff] partial class Note
        {
            public double[] Weights = { 1, 2 };
            public int Dimension => 2;
            public double Evaluate(ReadOnlySpan<double> z) => z[0] > 0 ? Weights[z[1] > 0 ? 1 : 0] : Math.Exp(z[1]);
        }
        [Payoff] partial class Put
        {
            public double[] Dates => new[] { 1.0 };
            public double Evaluate(Scenario s) => s.Spot(0);
        }
        [Model] partial class Walk
        {
            public int Assets => 1;
            public int Dimension(ReadOnlySpan<double> dates) => 1;
            public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario) =>
                scenario.SetSpot(0, 0, z[0]);
        }
        """;

    private static readonly string Generated = Snippet.Payoff("return Rates.Flat * z[0];");

    private static Build InVersion(LanguageVersion version, params string[] sources)
    {
        var options = new CSharpParseOptions(version);
        CSharpCompilation project = Build.Compile([]);
        return new Build(project.RemoveAllSyntaxTrees()
            .AddSyntaxTrees(sources.Select(source => CSharpSyntaxTree.ParseText(source, options)))
            .WithOptions(project.Options.WithNullableContextOptions(NullableContextOptions.Disable)));
    }

    private static async Task<Diagnostic[]> Analyze(Compilation output) =>
        [.. await output.WithAnalyzers([new UnresolvedCodeAnalyzer()]).GetAnalyzerDiagnosticsAsync()];

    [Fact]
    public void OverflowIsCheckedJustWhereTheUsersCodeChecksIt()
    {
        CSharpCompilation project = Build.Compile([Snippet.Payoff(
            """
            int n = (int)(z[0] * 1e9), m = z[1] > 0 ? Large : 1;
            return unchecked(n * Large + (int)(Wide * 3)) + (z[2] > 0 ? m + 1 : z[2] < 0 ? -(-m - 1) : m * 2);
            """,
            "public int Large = int.MaxValue; public long Wide = int.MaxValue;")]);
        IPayoff payoff = new Build(project.WithOptions(project.Options.WithOverflowChecks(true))).Subject<IPayoff>();
        double[] value = new double[1];
        payoff.EvaluateBatch([1, -1, 1], value);
        Assert.Equal(payoff.Evaluate([1, -1, 1]), value[0]);
        Assert.Equal(value[0], payoff.ValueAndGradient([1, -1, 1], new double[3]));
        foreach (double[] z in new double[][] { [3, -1, 1], [1, 1, 1], [1, 1, -1], [1, 1, 0] })
        {
            Assert.Throws<OverflowException>(() => payoff.Evaluate(z));
            Assert.Throws<OverflowException>(() => payoff.ValueAndGradient(z, new double[3]));
            Assert.Throws<OverflowException>(() => payoff.EvaluateBatch(z, value));
        }
    }

    [Fact]
    public void KernelsCompileAsCSharp12() => InVersion(
        LanguageVersion.CSharp12,
        Shapes,
        "global using System; global using PayoffDsl;",
        Repository.Sample("LocalVolatilityCall"),
        Repository.Sample("AutocallableNote")).Emit();

    [Theory]
    [InlineData(LanguageVersion.CSharp7_3)]
    [InlineData(LanguageVersion.CSharp11)]
    public void AnOlderLanguageGetsOneErrorForEachType(LanguageVersion version)
    {
        Build build = InVersion(version, Shapes);
        Assert.Equal(["PAY018", "PAY018", "PAY018"], build.Reported.Select(error => error.Id));
        Assert.Contains($"the project has {version.ToDisplayString()}", Build.Message(build.Reported[0]));
        Assert.Empty(Build.Faults(build.Output.GetDiagnostics()));
    }

    [Fact]
    public void TypesBehindAnAliasAndMembersThatWarnBuildCleanly()
    {
        byte[] library = new Build("""
            namespace Desk;
            public enum Side { Buy }
            public class Market { public double Rate; public virtual double At(List<Side> sides) => 1; }
            [System.Diagnostics.CodeAnalysis.Experimental("DESK2")]
            public static class Beta { public static double Of(double x) => x; }
            """).Emit();
        string source = "extern alias lib; using PayoffDsl;\n#pragma warning disable CS0618, DESK1, DESK2, OLD\n"
            + Payoff(
                "record Note(lib::Desk.Market M, List<lib::Desk.Side> Sides)",
                "M.Rate * M.At(Sides) * Level * Skew * lib::Desk.Beta.Of(Older) * z[0]",
                """
                [Obsolete("Use Strike")] public double Level;
                [Obsolete(DiagnosticId = "OLD")] public double Older { get; set; }
                [Obsolete("Gone", error: true)] public double Unread { get; set; }
                [System.Diagnostics.CodeAnalysis.Experimental("DESK1")] public double Skew;
                """);
        MetadataReference aliased = MetadataReference.CreateFromImage(library).WithAliases(["lib"]);
        new Build(Build.Compile([source]).AddReferences(aliased)).Emit();
    }

    [Fact]
    public void TheLibraryBehindAnAliasAloneIsOneError()
    {
        CSharpCompilation project =
            Build.Compile(["extern alias dsl; using dsl::PayoffDsl;" + Payoff("class Note", "z[0]")]);
        MetadataReference library = project.References.Single(each => each.Display.EndsWith("PayoffDsl.dll", default));
        var build = new Build(project.ReplaceReference(library, library.WithAliases(["dsl"])));
        Assert.Contains("Aliases=\"global,dsl\"", Build.Message(Assert.Single(build.Reported)));
        Assert.Empty(Build.Faults(build.Output.GetDiagnostics()));
    }

    [Fact]
    public void NothingSuppressesAnErrorAndEachLinksToItsPage()
    {
        CSharpCompilation project = Build.Compile([
            "using PayoffDsl;\n#pragma warning disable PAY009\n"
                + "[System.Diagnostics.CodeAnalysis.SuppressMessage(\"PayoffDsl\", \"PAY009\")]"
                + Payoff("class Note", "Random.Shared.Next()")]);
        Build.NewDriver().WithUpdatedAnalyzerConfigOptions(new ManualAt("/my packages/docs"))
            .RunGeneratorsAndUpdateCompilation(
                project.WithOptions(project.Options.WithSpecificDiagnosticOptions(
                    [new("PAY009", ReportDiagnostic.Suppress)])),
                out _,
                out var reported);
        Diagnostic error = Assert.Single(reported);
        Assert.Equal((DiagnosticSeverity.Error, false), (error.Severity, error.IsSuppressed));
        Assert.Equal("file:///my%20packages/docs/diagnostics.md#pay009", error.Descriptor.HelpLinkUri);
    }

    [Fact]
    public async Task AMemberThatAnotherGeneratorWritesStopsTheBuildWithOrWithoutAnalyzers()
    {
        Compilation output = new Build(Generated).Output
            .AddSyntaxTrees(Build.Parse("static class Rates { public const double Flat = 1; }", "Rates.g.cs"));
        Diagnostic error = Assert.Single(await Analyze(output));
        Assert.Equal(("PAY019", "Note"), (error.Id, Build.Marked(error)));
        Assert.Contains("Payoffs.cs:7: Rates.Flat", Build.Message(error));
        Assert.Contains("PAY019", Build.Message(Assert.Single(Build.Faults(output.Emit(Stream.Null).Diagnostics))));
    }

    [Fact]
    public async Task AMemberThatNothingWritesIsLeftToTheCSharpCompiler()
    {
        Compilation output = new Build(Generated).Output;
        Assert.Empty(await Analyze(output));
        Assert.Equal("CS0103", Assert.Single(Build.Faults(output.Emit(Stream.Null).Diagnostics)).Id);
    }

    [Fact]
    public void TheStagesAfterBindingStopWhenCancelled()
    {
        GeneratorRunResult run = new Build(Snippet.Payoff("return z[0];")).Driver.GetRunResult().Results[0];
        var type = (Bound.BoundType)run.TrackedSteps["PayoffBound"][0].Outputs[0].Value;
        (Ir.Block routine, _) = Bound.IrBuilder.Build(type.Body, _ => { });
        Action[] stages =
        [
            () => Compiler.Compile(type, new CancellationToken(canceled: true)),
            () => Analysis.Simplifier.Tidy(routine),
            () => Differentiation.CompiledRoutines.Of(routine, []),
            () => new Emit.CodeWriter().Line(""),
        ];
        Assert.All(stages, stage => Assert.Throws<OperationCanceledException>(() => Common.Cancellation.Watch(
            () =>
            {
                stage();
                return 0;
            },
            new CancellationToken(canceled: true))));
    }

    private sealed class ManualAt(string folder) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Options(folder);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;

        private sealed class Options(string folder) : AnalyzerConfigOptions
        {
            public override bool TryGetValue(string key, [NotNullWhen(true)] out string value) =>
                (value = key == "build_property.PayoffDslManual" ? folder : null) is not null;
        }
    }
}
