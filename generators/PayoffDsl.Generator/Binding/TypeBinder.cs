using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PayoffDsl.Generator.Bound;
using PayoffDsl.Generator.Diagnostics;

namespace PayoffDsl.Generator.Binding;

/// <summary>What binding one type gives. Positions are only in the sites, so moving code leaves the type equal.</summary>
internal sealed record BindingResult(string MetadataName, BoundType? Type, EquatableArray<Problem> Problems, EquatableArray<Site> Sites);

/// <summary>The first stage, and the only one that sees symbols and syntax.</summary>
internal static class TypeBinder
{
    public static BindingResult? Bind(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        // With the attribute on two parts of a type, which the compiler reports, only the first part counts.
        if (context.TargetSymbol is not INamedTypeSymbol type || type.Nesting().Any(outer => outer.Name.Length == 0)
            || !context.Attributes.Contains(type.GetAttributes().First(attribute => attribute.AttributeClass.Is(context.Attributes[0].AttributeClass))))
        {
            return null;
        }

        var sites = new SiteTable(((TypeDeclarationSyntax)context.TargetNode).Identifier.GetLocation());
        List<Problem> problems = [];
        TypeShell? shell = null;
        BoundBody? body = null;
        try
        {
            bool isModel = context.Attributes[0].AttributeClass.FullName() == DeclarationReader.ModelAttribute;
            var declaration = new DeclarationReader(type, isModel, sites, problems);
            shell = declaration.Shell;
            if (shell is not null && declaration.Entry is not null)
            {
                body = new MethodBinder(type, declaration, new SourceReader(context.SemanticModel, cancellation), sites, problems, cancellation).Bind();
            }
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            problems.Add(Problem.For(exception, type.Name));
        }

        return new BindingResult(type.FullMetadataName(), shell is null ? null : new BoundType(shell, body), problems.Distinct().ToEquatable(), sites.Sites);
    }
}
