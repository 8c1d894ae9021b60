using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace PayoffDsl.Generator.Tests.Oracle;

/// <summary>Rewrites a payoff's source to run on <see cref="Dual"/> numbers.</summary>
internal sealed class OracleSource : CSharpSyntaxRewriter
{
    public const string Namespace = "Twin";

    public static string Of(string declarations) =>
        $"using {typeof(Dual).Namespace}; using {typeof(Linq.DualLinq).Namespace}; "
        + $"using System.Collections.Immutable; namespace {Namespace};\n"
        + new OracleSource().Visit(CSharpSyntaxTree.ParseText(declarations).GetRoot());

    public override SyntaxNode VisitAttributeList(AttributeListSyntax node) => null;

    public override SyntaxNode VisitPredefinedType(PredefinedTypeSyntax node) =>
        node.Keyword.IsKind(SyntaxKind.DoubleKeyword) && !IsConstant(node)
            ? Rename(node, node.Parent is MemberAccessExpressionSyntax ? nameof(DualMath) : nameof(Dual))
            : node;

    public override SyntaxNode VisitIdentifierName(IdentifierNameSyntax node) =>
        node.Identifier.Text is "Math" or "Gaussian" or "Smooth" ? Rename(node, nameof(DualMath)) : node;

    public override SyntaxNode VisitLiteralExpression(LiteralExpressionSyntax node) =>
        node.Token.Value is double && !IsConstant(node)
            ? SyntaxFactory.ParseExpression($"((Dual){node})").WithTriviaFrom(node)
            : node;

    public override SyntaxNode VisitSwitchExpression(SwitchExpressionSyntax node) =>
        (node = (SwitchExpressionSyntax)base.VisitSwitchExpression(node)).WithGoverningExpression(
            Subject(node.GoverningExpression));

    public override SyntaxNode VisitSwitchStatement(SwitchStatementSyntax node) =>
        (node = (SwitchStatementSyntax)base.VisitSwitchStatement(node)).WithExpression(Subject(node.Expression));

    public override SyntaxNode VisitIsPatternExpression(IsPatternExpressionSyntax node) =>
        (node = (IsPatternExpressionSyntax)base.VisitIsPatternExpression(node)).Pattern is VarPatternSyntax
            ? node
            : node.WithExpression(Subject(node.Expression));

    private static IdentifierNameSyntax Rename(SyntaxNode node, string name) =>
        SyntaxFactory.IdentifierName(name).WithTriviaFrom(node);

    private static ExpressionSyntax Subject(ExpressionSyntax value) =>
        SyntaxFactory.ParseExpression($"DualMath.Subject({value}) ");

    private static bool IsConstant(SyntaxNode node) =>
        node.Ancestors().Any(ancestor => ancestor is PatternSyntax or CaseSwitchLabelSyntax
            || ancestor.ChildTokens().Any(token => token.IsKind(SyntaxKind.ConstKeyword)));
}
