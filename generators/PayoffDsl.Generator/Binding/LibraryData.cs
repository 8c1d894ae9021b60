namespace PayoffDsl.Generator.Binding;

/// <summary>What the metadata of a type from another assembly tells about the data in it.</summary>
internal static class LibraryData
{
    /// <summary>Lists the types in an object's lineage that are neither the project's nor the framework's.</summary>
    public static IEnumerable<INamedTypeSymbol> Ancestors(ITypeSymbol type, SourceReader source) =>
        type.Lineage().Where(ancestor => !source.HasSource(ancestor) && !ancestor.IsOfFramework());

    /// <summary>Lists the parameters of the constructors through which an object's library part is made.</summary>
    public static IEnumerable<IParameterSymbol> Arguments(ITypeSymbol type, SourceReader source) =>
        Constructors(type, source).SelectMany(constructor => constructor.Parameters);

    /// <summary>Whether a member only holds a value, and one that the caller can give.</summary>
    public static bool IsPlain(ISymbol member, ITypeSymbol holder, SourceReader source)
    {
        bool isStored = member is IFieldSymbol { AssociatedSymbol: null }
            || (member is IPropertySymbol { IsIndexer: false, GetMethod: { } getter } property
                && (property.BackingField() is not null || getter.GetAttributes().Any(IsCompilerGenerated)));
        return isStored && !member.IsStatic && !source.HasSource(member) && !member.IsOfFramework()
            && (IsSettable(member) || Arguments(holder, source).Any(given => given.IsNamedLike(member)));
    }

    /// <summary>Whether a plain member is no argument, so that a constructor may have computed it from those.</summary>
    public static bool MayBeComputed(ISymbol member, ITypeSymbol holder, SourceReader source) =>
        member is not (IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true })
        && !Constructors(holder, source).Any(constructor =>
            constructor.Parameters.Any(given => given.IsNamedLike(member))
            || constructor is { Parameters: [], DeclaredAccessibility: Accessibility.Public });

    /// <summary>
    /// Whether a member of a library's base class can reach nothing of what the project's own classes add to it.
    /// </summary>
    public static bool StaysInLibrary(ISymbol member, ITypeSymbol holder, SourceReader source)
    {
        List<INamedTypeSymbol> library = [.. Ancestors(holder, source)];
        bool IsInLibrary(ISymbol other) => library.Any(ancestor => ancestor.Is(other.ContainingType));
        bool CanBeCalledBack(INamedTypeSymbol own) => own.Interfaces.Any(listed => !listed.IsOfFramework())
            || own.GetMembers().Any(other =>
                other is { IsOverride: true, IsImplicitlyDeclared: false } && IsInLibrary(other.FirstDeclared()));
        IEnumerable<INamedTypeSymbol> kin = holder.Lineage().Concat(holder.IsSealed ? [] : source.DerivedTypes(holder));
        return source.HasSource(holder) && IsInLibrary(member) && !kin.Where(source.HasSource).Any(CanBeCalledBack);
    }

    private static IEnumerable<IMethodSymbol> Constructors(ITypeSymbol type, SourceReader source) =>
        Ancestors(type, source).Take(1).SelectMany(ancestor => ancestor.InstanceConstructors
            .Where(constructor => constructor.DeclaredAccessibility
                is Accessibility.Public or Accessibility.Protected or Accessibility.ProtectedOrInternal)
            .Where(constructor => constructor.Parameters is not [var only] || !only.Type.Is(ancestor))
            .Where(constructor => !(ancestor.IsValueType && constructor.Parameters.IsEmpty)));

    private static bool IsCompilerGenerated(AttributeData attribute) =>
        attribute.AttributeClass?.Name == "CompilerGeneratedAttribute";

    private static bool IsSettable(ISymbol member) =>
        member is IFieldSymbol { IsReadOnly: false, DeclaredAccessibility: Accessibility.Public }
            or IPropertySymbol { SetMethod.DeclaredAccessibility: Accessibility.Public };
}
