using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace PayoffDsl.Generator.Binding;

/// <summary>Questions about symbols that need no context.</summary>
internal static class Symbols
{
    private static readonly SymbolDisplayFormat DottedName = new(typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypesAndNamespaces);

    /// <summary>The name with its namespace and without its type arguments, such as <c>System.Span</c>.</summary>
    public static string FullName(this INamespaceOrTypeSymbol? symbol) => symbol?.OriginalDefinition.ToDisplayString(DottedName) ?? "";

    /// <summary>The name by which generated code refers to a type.</summary>
    public static string Code(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    /// <summary>The name by which a message refers to a member or a type.</summary>
    public static string Describe(this ISymbol symbol) => symbol switch
    {
        ITypeSymbol type => type.WithNullableAnnotation(NullableAnnotation.NotAnnotated).ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat),
        IMethodSymbol { AssociatedSymbol: { } owner } => owner.Describe(),
        IMethodSymbol { MethodKind: MethodKind.Constructor } => symbol.ContainingType.Name,
        IMethodSymbol { MethodKind: MethodKind.LocalFunction } or IParameterSymbol => symbol.Name,
        _ => $"{symbol.ContainingType.Name}.{symbol.Name}",
    };

    public static string FullMetadataName(this INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? $"{outer.FullMetadataName()}+{type.MetadataName}"
        : type.ContainingNamespace.IsGlobalNamespace ? type.MetadataName
        : $"{type.ContainingNamespace.FullName()}.{type.MetadataName}";

    public static bool Is(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    public static bool IsPolymorphic(this ISymbol member) => (member.IsVirtual || member.IsAbstract || member.IsOverride) && !member.IsSealed;

    /// <summary>Lists a type and its base types, most derived first.</summary>
    public static IEnumerable<INamedTypeSymbol> Lineage(this ITypeSymbol? type)
    {
        for (var ancestor = type as INamedTypeSymbol; ancestor is not null; ancestor = ancestor.BaseType)
        {
            yield return ancestor;
        }
    }

    /// <summary>Lists a type and the types around it, innermost first.</summary>
    public static IEnumerable<INamedTypeSymbol> Nesting(this INamedTypeSymbol type)
    {
        for (INamedTypeSymbol? outer = type; outer is not null; outer = outer.ContainingType)
        {
            yield return outer;
        }
    }

    public static IMethodSymbol? PrimaryConstructor(this INamedTypeSymbol type) => type.InstanceConstructors
        .FirstOrDefault(constructor => constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is TypeDeclarationSyntax));

    /// <summary>The field behind a property whose getter just returns it, or null.</summary>
    public static IFieldSymbol? BackingField(this IPropertySymbol property) =>
        property.GetMethod is { } getter
        && !getter.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax()).Any(syntax =>
            syntax is ArrowExpressionClauseSyntax or AccessorDeclarationSyntax { Body: not null } or AccessorDeclarationSyntax { ExpressionBody: not null })
            ? property.ContainingType.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(field => field.AssociatedSymbol.Is(property))
            : null;

    /// <summary>The type of a field, a property or a parameter.</summary>
    public static ITypeSymbol? ValueType(this ISymbol symbol) => symbol switch
    {
        IFieldSymbol field => field.Type,
        IPropertySymbol property => property.Type,
        IParameterSymbol parameter => parameter.Type,
        ILocalSymbol local => local.Type,
        _ => null,
    };

    /// <summary>Returns the member that a call reaches on an object of exactly this type.</summary>
    public static IMethodSymbol ImplementationIn(this IMethodSymbol method, ITypeSymbol type)
    {
        if (method.ContainingType.TypeKind == TypeKind.Interface)
        {
            method = type.FindImplementationForInterfaceMember(method) as IMethodSymbol ?? method;
        }

        static bool Overrides(IMethodSymbol? candidate, IMethodSymbol wanted) =>
            candidate is not null && (candidate.OriginalDefinition.Is(wanted.OriginalDefinition) || Overrides(candidate.OverriddenMethod, wanted));
        return type.Lineage().SelectMany(ancestor => ancestor.GetMembers(method.Name).OfType<IMethodSymbol>())
            .FirstOrDefault(candidate => Overrides(candidate, method)) is { } found && !found.OriginalDefinition.Is(method.OriginalDefinition)
            ? found
            : method;
    }
}
