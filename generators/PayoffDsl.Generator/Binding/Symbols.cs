namespace PayoffDsl.Generator.Binding;

/// <summary>Questions about symbols that need no context.</summary>
internal static class Symbols
{
    private static readonly SymbolDisplayFormat DottedName =
        new(typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypesAndNamespaces);

    /// <summary>The name with its namespace and without its type arguments, such as <c>System.Span</c>.</summary>
    public static string FullName(this INamespaceOrTypeSymbol? symbol) =>
        symbol?.OriginalDefinition.ToDisplayString(DottedName) ?? "";

    public static bool IsNamed(this ITypeSymbol? type, string inNamespace, string name) =>
        type?.Name == name && type.ContainingType is null && type.ContainingNamespace.FullName() == inNamespace;

    /// <summary>Whether it is part of .NET itself.</summary>
    public static bool IsOfFramework(this ISymbol symbol) =>
        symbol.ContainingAssembly?.Name.Split('.')[0] is "System" or "mscorlib" or "netstandard";

    /// <summary>The name by which a message refers to a member or a type.</summary>
    public static string Describe(this ISymbol symbol) => symbol switch
    {
        ITypeSymbol type =>
            type.WithNullableAnnotation(NullableAnnotation.NotAnnotated)
                .ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat),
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

    /// <summary>Whether two names are the same but for case and leading underscores.</summary>
    public static bool IsNamedLike(this ISymbol symbol, ISymbol other) => symbol.IsNamedLike(other.Name);

    public static bool IsNamedLike(this ISymbol symbol, string name) =>
        symbol.Name.TrimStart('_').Equals(name.TrimStart('_'), StringComparison.OrdinalIgnoreCase);

    public static bool IsPolymorphic(this ISymbol member) =>
        (member.IsVirtual || member.IsAbstract || member.IsOverride) && !member.IsSealed;

    public static bool IsPublicMember(this ISymbol symbol) =>
        symbol.DeclaredAccessibility == Accessibility.Public && symbol is not IParameterSymbol;

    public static bool HasAttribute(this INamedTypeSymbol type, string fullName) =>
        type.GetAttributes().Any(attribute => attribute.AttributeClass.FullName() == fullName);

    /// <summary>The property, for the field behind one, and otherwise the symbol itself.</summary>
    public static ISymbol AsWritten(this ISymbol symbol) => (symbol as IFieldSymbol)?.AssociatedSymbol ?? symbol;

    /// <summary>For a named item of a tuple, the field such as <c>Item1</c> that it stands for.</summary>
    public static IFieldSymbol Positional(this IFieldSymbol field) => field.CorrespondingTupleField ?? field;

    /// <summary>The position of an item in its tuple, from zero.</summary>
    public static int ItemNumber(this IFieldSymbol field) => field.ContainingType.TupleElements
        .TakeWhile(element => element.Positional().Name != field.Positional().Name)
        .Count();

    /// <summary>Lists its declarations.</summary>
    public static IEnumerable<SyntaxNode> Syntax(this ISymbol symbol) =>
        symbol.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax());

    /// <summary>Lists a type and its base types, most derived first.</summary>
    public static IEnumerable<INamedTypeSymbol> Lineage(this ITypeSymbol? type) =>
        Walks.Chain(type as INamedTypeSymbol, derived => derived.BaseType);

    /// <summary>Lists a type and the types around it, innermost first.</summary>
    public static IEnumerable<INamedTypeSymbol> Nesting(this INamedTypeSymbol type) =>
        Walks.Chain(type, inner => inner.ContainingType);

    /// <summary>The parameters of its primary constructor, if it has one.</summary>
    public static IEnumerable<IParameterSymbol> PrimaryParameters(this INamedTypeSymbol type) =>
        type.InstanceConstructors
            .Where(constructor => constructor.Syntax().OfType<TypeDeclarationSyntax>().Any())
            .SelectMany(constructor => constructor.Parameters);

    /// <summary>The field behind a property whose getter just returns it, or null.</summary>
    public static IFieldSymbol? BackingField(this IPropertySymbol property)
    {
        static bool HasCode(SyntaxNode getter) => getter is ArrowExpressionClauseSyntax
            or AccessorDeclarationSyntax and ({ Body: not null } or { ExpressionBody: not null });
        IEnumerable<IFieldSymbol> fields = property.ContainingType.GetMembers().OfType<IFieldSymbol>();
        return property.GetMethod is null || property.GetMethod.Syntax().Any(HasCode)
            ? null
            : fields.FirstOrDefault(field => field.AssociatedSymbol.Is(property));
    }

    /// <summary>The type of a field, a property or a parameter.</summary>
    public static ITypeSymbol? ValueType(this ISymbol symbol) => symbol switch
    {
        IFieldSymbol field => field.Type,
        IPropertySymbol property => property.Type,
        IParameterSymbol parameter => parameter.Type,
        ILocalSymbol local => local.Type,
        _ => null,
    };

    /// <summary>The member that it overrides, through any number of steps, or itself.</summary>
    public static ISymbol FirstDeclared(this ISymbol member) => Walks.Chain(member, own =>
        (ISymbol?)(own as IMethodSymbol)?.OverriddenMethod ?? (own as IPropertySymbol)?.OverriddenProperty).Last();

    /// <summary>Returns the member that a call reaches on an object of exactly this type.</summary>
    public static IMethodSymbol ImplementationIn(this IMethodSymbol method, ITypeSymbol type)
    {
        if (method.ContainingType.TypeKind == TypeKind.Interface)
        {
            method = type.FindImplementationForInterfaceMember(method) as IMethodSymbol ?? method;
        }

        bool IsTheMethod(IMethodSymbol candidate) => candidate.OriginalDefinition.Is(method.OriginalDefinition);
        bool Overrides(IMethodSymbol derived) => Walks.Chain(derived, own => own.OverriddenMethod).Any(IsTheMethod);
        IMethodSymbol? found = type.Lineage()
            .SelectMany(ancestor => ancestor.GetMembers(method.Name).OfType<IMethodSymbol>())
            .FirstOrDefault(Overrides);
        return found is null || IsTheMethod(found) ? method
            : found.Arity > 0 ? found.Construct([.. method.TypeArguments])
            : found;
    }
}
