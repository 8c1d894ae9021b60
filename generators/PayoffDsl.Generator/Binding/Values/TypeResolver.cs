using static PayoffDsl.Generator.Binding.Refusals;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>Says what a type in a helper stands for where the helper is inlined.</summary>
internal sealed class TypeResolver(SourceReader source, CallStack frames)
{
    /// <summary>Puts the type arguments of the helpers being inlined in place of their type parameters.</summary>
    public ITypeSymbol Resolve(ITypeSymbol type) => type switch
    {
        ITypeParameterSymbol =>
            frames.Select(frame => frame.TypeArguments.Find(type)).OfType<ITypeSymbol>().FirstOrDefault() ?? type,
        IArrayTypeSymbol { ElementType: ITypeParameterSymbol } array =>
            source.Compilation.CreateArrayTypeSymbol(Resolve(array.ElementType), array.Rank),
        INamedTypeSymbol { ContainingType: null } named when named.TypeArguments.OfType<ITypeParameterSymbol>().Any() =>
            named.ConstructedFrom.Construct([.. named.TypeArguments.Select(Resolve)]),
        _ => type,
    };

    public ITypeSymbol Visible(ITypeSymbol type, Location location) => Resolve(type) switch
    {
        { TypeKind: TypeKind.Dynamic or TypeKind.Pointer or TypeKind.FunctionPointer } or { IsRefLikeType: true } =>
            throw Unsupported(
                location,
                $"a value of type '{type.Describe()}' here",
                "Use double, int, bool, enums, and tuples, arrays and spans of them"),
        var resolved when source.IsVisible(resolved) => resolved,
        _ => throw new RefusalException(Rules.Inaccessible, location, type.Describe()),
    };

    public DataType ScalarType(ITypeSymbol type, Location location) =>
        Resolve(type).AsScalar() ?? new DataType(source.Names.Of(Visible(type, location)));

    /// <summary>Whether a value is still itself when it is seen as another type, such as its base type.</summary>
    public bool IsSeenAs(ITypeSymbol from, ITypeSymbol to) =>
        source.Compilation.ClassifyCommonConversion(from, to) is var conversion
        && (conversion.IsIdentity || (to.IsReferenceType && conversion is { IsImplicit: true, IsUserDefined: false }));
}
