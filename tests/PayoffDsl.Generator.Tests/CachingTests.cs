using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace PayoffDsl.Generator.Tests;

public class CachingTests
{
    private const string Helper = "static class Curve { public static double Grow(double x) => x * 2; }";

    private static readonly string Payoff =
        Snippet.Payoff("double sum = 0; for (int i = 0; i < 3; i++) sum += Curve.Grow(z[i]); return sum;");

    private static readonly string Digital = Snippet.Payoff("return z[0] > 0 ? 1 : 0;");

    /// <summary>Returns whether the compiler and the output step ran again after one file was edited.</summary>
    private static (bool Compiled, bool Written) Rerun(string[] files, int edited, string text)
    {
        CSharpCompilation before = Build.Compile(files);
        SyntaxTree old = before.SyntaxTrees[edited + 1];
        GeneratorRunResult result = Build.NewDriver().RunGenerators(before)
            .RunGenerators(before.ReplaceSyntaxTree(old, Build.Parse(text, old.FilePath))).GetRunResult().Results[0];
        static bool Ran(IEnumerable<IncrementalGeneratorRunStep> steps) =>
            steps.SelectMany(step => step.Outputs).Select(output => output.Reason).ToList() is [_, ..] reasons
                ? reasons.Any(reason => reason != IncrementalStepRunReason.Cached)
                : throw new InvalidOperationException("No step was tracked.");
        IEnumerable<IncrementalGeneratorRunStep> outputs = result.TrackedOutputSteps.Values.SelectMany(steps => steps);
        return (Ran(result.TrackedSteps["PayoffCompiled"]), Ran(outputs));
    }

    [Fact]
    public void AnUnrelatedEditLeavesEverythingCached() =>
        Assert.Equal((false, false), Rerun([Payoff, Helper], 1, Helper + "class Other;"));

    [Fact]
    public void ACommentAboveThePayoffLeavesEverythingCached() =>
        Assert.Equal((false, false), Rerun([Payoff, Helper], 0, "// A note.\n" + Payoff));

    [Fact]
    public void MovingAJumpOnlyRewritesItsLineNumber() =>
        Assert.Equal((false, true), Rerun([Digital], 0, "\n" + Digital));

    [Fact]
    public void AnEditToAHelperInAnotherFileCompilesAgain() =>
        Assert.Equal((true, true), Rerun([Payoff, Helper], 1, Helper.Replace('2', '3')));
}
