using PayoffDsl.Generator.Binding;
using PayoffDsl.Generator.Binding.Declarations;

namespace PayoffDsl.Generator;

/// <summary>
/// What binding one type gives. Positions are only in the sites, so moving code leaves the type equal.
/// </summary>
internal sealed record BindingResult(
    string MetadataName, BoundType? Type, EquatableArray<Problem> Problems, EquatableArray<Site> Sites);

/// <summary>The first stage, and the only one that sees symbols and syntax.</summary>
internal static class TypeBinder
{
    public static BindingResult? Bind(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        if (context.TargetSymbol is not INamedTypeSymbol type
            || type.Nesting().Any(outer => outer.Name.Length == 0)
            || !IsFirstMarkedPart(context))
        {
            return null;
        }

        var sites = new SiteTable(((TypeDeclarationSyntax)context.TargetNode).Identifier.GetLocation());
        List<Problem> problems = [];
        TypeShell? shell = null;
        BoundBody? body = null;
        var source = new SourceReader(context.SemanticModel, cancellation);
        INamedTypeSymbol attribute = context.Attributes[0].AttributeClass!;
        try
        {
            if (HostProject.HiddenLibrary(attribute.ContainingAssembly, source.Names) is { } hidden)
            {
                return new BindingResult(type.FullMetadataName(), null, new([hidden]), sites.Sites);
            }

            bool isModel = attribute.FullName() == DeclarationReader.ModelAttribute;
            var declaration = new DeclarationReader(type, isModel, sites, problems);
            shell = declaration.Shell;
            if (shell is not null && declaration.Entry is not null)
            {
                body = new BindingPasses(type, declaration, source, sites, cancellation).Bind(problems);
            }
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            problems.Add(Problem.For(exception, type.Name));
        }

        BoundType? bound = shell is null ? null : new BoundType(shell, body, HostProject.Needs(type, source))
        {
            Unresolved = body is null && problems.Count == 0 && source.FirstInvalid is { } place
                ? sites.Add(place)
                : null,
        };
        return new BindingResult(type.FullMetadataName(), bound, problems.Distinct().ToEquatable(), sites.Sites);
    }

    // With the attribute on two parts of a type, which the compiler reports, only the first part counts.
    private static bool IsFirstMarkedPart(GeneratorAttributeSyntaxContext context)
    {
        bool IsOurs(AttributeData attribute) => attribute.AttributeClass.Is(context.Attributes[0].AttributeClass);
        return context.Attributes.Contains(context.TargetSymbol.GetAttributes().First(IsOurs));
    }
}
