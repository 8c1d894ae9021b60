namespace PayoffDsl.Generator.Binding;

/// <summary>An array, a span or a list of the language's scalars.</summary>
/// <param name="ElementSymbol">The same, as the user wrote it.</param>
internal sealed record SequenceType(DataType Element, ITypeSymbol ElementSymbol, int Rank = 1);

/// <summary>Sorts C#'s types into those that the language knows. Any other is opaque.</summary>
internal static class LanguageTypes
{
    public static DataType? AsScalar(this ITypeSymbol? type) => type switch
    {
        { SpecialType: SpecialType.System_Double } => DataType.Double,
        { SpecialType: SpecialType.System_Int32 } => DataType.Int,
        { SpecialType: SpecialType.System_Boolean } => DataType.Bool,
        INamedTypeSymbol { EnumUnderlyingType.SpecialType: >= SpecialType.System_SByte and <= SpecialType.System_Int32 }
            => DataType.Int,
        _ => null,
    };

    /// <summary>The type of the items of an array, a span or a list, whether or not the language knows them.</summary>
    public static ITypeSymbol? ItemType(this ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol array => array.ElementType,
        INamedTypeSymbol { TypeArguments: [var item] } when type.IsSpan() || type.IsList() || type.IsImmutableArray() =>
            item,
        _ => null,
    };

    /// <summary>The <c>T</c> of the <c>IEnumerable&lt;T&gt;</c> that a type is or implements.</summary>
    public static ITypeSymbol? EnumeratedType(this ITypeSymbol type) =>
        type.AllInterfaces.Prepend(type).OfType<INamedTypeSymbol>()
            .FirstOrDefault(face =>
                face.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T)
            ?.TypeArguments[0];

    public static SequenceType? AsSequence(this ITypeSymbol? type)
    {
        ITypeSymbol? element = type.ItemType();

        // An array of enums is read as ints, which needs them to be the same size.
        bool isOtherSize = element is INamedTypeSymbol { EnumUnderlyingType.SpecialType: not SpecialType.System_Int32 };
        return element.AsScalar() is { } scalar && !isOtherSize
            ? new SequenceType(scalar, element!, (type as IArrayTypeSymbol)?.Rank ?? 1)
            : null;
    }

    /// <summary>Whether it is an array or a list of the user's objects, of tuples, or of other lists.</summary>
    public static bool HoldsRecords(this ITypeSymbol type) =>
        type is not IArrayTypeSymbol { Rank: > 1 } && !type.IsSpan() && type.ItemType() is { } item
        && (item.IsTupleType || item.ItemType() is not null
            || (item.TypeKind is TypeKind.Class or TypeKind.Struct or TypeKind.Interface && !item.IsOfFramework()));

    public static bool IsNullable(this ITypeSymbol? type) =>
        type?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    /// <summary>For a nullable form of one of the language's scalars, that scalar.</summary>
    public static ITypeSymbol? AsOptional(this ITypeSymbol? type) =>
        type.IsNullable() && type is INamedTypeSymbol { TypeArguments: [var inner] } && inner.AsScalar() is not null
            ? inner
            : null;

    public static bool IsJagged(this ITypeSymbol? type) =>
        type is IArrayTypeSymbol { Rank: 1, ElementType: IArrayTypeSymbol { Rank: 1 } row }
        && row.ElementType.SpecialType == SpecialType.System_Double;

    public static bool IsSpan(this ITypeSymbol? type) =>
        type?.Name is "Span" or "ReadOnlySpan" && type.ContainingNamespace.FullName() == "System";

    public static bool IsList(this ITypeSymbol? type) =>
        type?.Name is "List" or "IReadOnlyList" && type.ContainingNamespace.FullName() == "System.Collections.Generic";

    public static bool IsImmutableArray(this ITypeSymbol? type) =>
        type.IsNamed("System.Collections.Immutable", "ImmutableArray");

    public static bool IsScenario(this ITypeSymbol? type) =>
        type?.Name is "Scenario" or "ScenarioWriter" && type.ContainingNamespace.FullName() == "PayoffDsl";

    public static bool IsEnum(this ITypeSymbol? type) => type?.TypeKind == TypeKind.Enum && type.AsScalar() is not null;

    public static IReadOnlyList<IFieldSymbol>? TupleElements(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { IsTupleType: true } tuple ? tuple.TupleElements : null;

    /// <summary>Whether Greeks are taken in a parameter of this type, or in its elements.</summary>
    public static bool HasGreeks(this ITypeSymbol? type) =>
        (type.AsOptional() ?? type).AsScalar() == DataType.Double
        || type.AsSequence()?.Element == DataType.Double
        || type.IsJagged();
}
