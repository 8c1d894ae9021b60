namespace PayoffDsl.Generator.Binding.Idioms.Places;

/// <summary>Lists what an object stores.</summary>
internal static class ObjectFields
{
    /// <summary>Its fields, as the source names them: some are properties, or captured parameters.</summary>
    public static IEnumerable<ISymbol> Of(INamedTypeSymbol type) =>
        type.IsTupleType ? type.TupleElements
        : type.IsAnonymousType ? type.GetMembers().OfType<IPropertySymbol>()
        : type.Lineage().Where(ancestor => !ancestor.IsList()).Reverse()
            .SelectMany(ancestor => ancestor.GetMembers().OfType<IFieldSymbol>())
            .Where(field => !field.IsStatic)
            .Select(field => CapturedParameter(field) ?? field.AsWritten());

    /// <summary>What finds a member in an <see cref="InstanceTerm"/>, whatever the type arguments are.</summary>
    public static ISymbol Key(ISymbol member) => member.AsWritten().OriginalDefinition;

    /// <summary>Whether the project holds all of a type's code, so that its objects can be taken apart.</summary>
    public static bool AreKnown(ITypeSymbol type, SourceReader source) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct }
        && source.HasSource(type)
        && !type.GetAttributes().Any(attribute =>
            attribute.AttributeClass?.Name is "StructLayoutAttribute" or "InlineArrayAttribute")
        && type.Lineage().All(ancestor => source.HasSource(ancestor)
            || ancestor.IsList()
            || ancestor.SpecialType is SpecialType.System_Object or SpecialType.System_ValueType);

    private static IParameterSymbol? CapturedParameter(IFieldSymbol field) => field.IsImplicitlyDeclared
        ? field.ContainingType.PrimaryParameters().FirstOrDefault(parameter => field.Name == $"<{parameter.Name}>P")
        : null;
}
