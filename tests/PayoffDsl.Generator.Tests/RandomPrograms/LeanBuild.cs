using System.Runtime.Intrinsics.X86;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace PayoffDsl.Generator.Tests.RandomPrograms;

/// <summary>
/// Emits a build for a long random run, most of whose time would go to Roslyn and the JIT. It leaves out the generated
/// code that a comparison never runs on this machine, and does not optimise the rest.
/// </summary>
internal sealed class LeanBuild : CSharpSyntaxRewriter
{
    private static readonly CSharpParseOptions Unanalysed =
        new CSharpParseOptions(LanguageVersion.CSharp14).WithFeatures([new("run-nullable-analysis", "never")]);

    public static byte[] Emit(Build build)
    {
        Assert.True(build.Reported.IsEmpty, string.Join('\n', build.Reported));
        IEnumerable<SyntaxTree> trees = build.Output.SyntaxTrees.Select(tree => CSharpSyntaxTree.Create(
            (CSharpSyntaxNode)new LeanBuild().Visit(tree.GetRoot()), Unanalysed, tree.FilePath));
        Compilation lean = build.Output.RemoveAllSyntaxTrees().AddSyntaxTrees(trees)
            .WithOptions(build.Output.Options.WithOptimizationLevel(OptimizationLevel.Debug));
        using var image = new MemoryStream();
        var result = lean.Emit(image);
        Assert.True(result.Success, result.Success ? "" : string.Join('\n', Build.Faults(result.Diagnostics).Take(8)));
        return image.ToArray();
    }

    public override SyntaxNode VisitMethodDeclaration(MethodDeclarationSyntax node)
    {
        SyntaxList<StatementSyntax> statements = node.Body?.Statements ?? [];
        int narrow = statements.IndexOf(statement => statement is IfStatementSyntax { Else: null } test
            && test.Condition.ToString() == "!Avx512F.IsSupported");
        return node.Identifier.Text == "DifferentiateMargins" ? null
            : narrow < 0 || Avx512F.IsSupported ? node
            : node.WithBody(node.Body.WithStatements([.. statements.Take(narrow + 1)]));
    }
}
