using System.Collections.Immutable;

namespace PayoffDsl.Generator.Binding;

/// <summary>
/// Names the user's types and members in generated code, and notes what its file then needs: extern aliases, and leave
/// to use what is obsolete or experimental.
/// </summary>
internal sealed class CodeNames(Compilation compilation)
{
    private readonly SortedSet<string> aliases = new(StringComparer.Ordinal), warnings = new(StringComparer.Ordinal);

    public EquatableArray<string> Aliases => aliases.ToEquatable();

    public EquatableArray<string> Warnings => warnings.ToEquatable();

    /// <summary>Whether naming it is an error that no directive can lift.</summary>
    public static bool IsRetired(ISymbol member) => member.GetAttributes().Any(attribute =>
        attribute.AttributeClass.IsNamed("System", "ObsoleteAttribute")
        && attribute.ConstructorArguments is [_, { Value: true }]);

    /// <summary>The alias through which alone the project sees an assembly, or null if it needs none.</summary>
    public string? AliasOf(IAssemblySymbol assembly)
    {
        bool IsItsReference(MetadataReference given) => compilation.GetAssemblyOrModuleSymbol(given).Is(assembly);
        List<ImmutableArray<string>> given = compilation.References.All(each => each.Properties.Aliases.IsEmpty)
            ? []
            : [.. compilation.References.Where(IsItsReference).Select(each => each.Properties.Aliases)];
        return given.Any(names => names.IsEmpty || names.Contains("global")) ? null : given.FirstOrDefault() switch
        {
            { IsDefault: false } names => Identifiers.Escape(names[0]),
            _ => null,
        };
    }

    public string Of(ITypeSymbol type)
    {
        List<string> words = [];
        int root = -1;
        foreach (SymbolDisplayPart part in type.ToDisplayParts(SymbolDisplayFormat.FullyQualifiedFormat))
        {
            if (part.Symbol is INamespaceSymbol { IsGlobalNamespace: true })
            {
                root = words.Count;
            }
            else if (part.Symbol is INamedTypeSymbol named)
            {
                Note(named);
                if (root >= 0 && named.ContainingAssembly is { } assembly && AliasOf(assembly) is { } alias)
                {
                    aliases.Add(words[root] = alias);
                }

                root = -1;
            }

            words.Add(part.ToString());
        }

        return string.Concat(words);
    }

    public string OfMember(ISymbol member)
    {
        Note(member);
        return Identifiers.Escape(member.Name);
    }

    /// <summary>Notes a symbol that generated code uses. The user's own code has already answered for that.</summary>
    public void Note(ISymbol? symbol)
    {
        ISymbol?[] marked =
            [symbol, (symbol as IPropertySymbol)?.GetMethod, symbol?.ContainingModule, symbol?.ContainingAssembly];
        warnings.UnionWith(marked.OfType<ISymbol>().SelectMany(each => each.GetAttributes()).SelectMany(WarningsOf));
    }

    private static IEnumerable<string> WarningsOf(AttributeData attribute) => attribute.AttributeClass?.Name switch
    {
        "ObsoleteAttribute" =>
            attribute.NamedArguments.FirstOrDefault(given => given.Key == "DiagnosticId").Value.Value is string id
                ? [id]
                : ["CS0612", "CS0618"],
        "ExperimentalAttribute" when attribute.ConstructorArguments is [{ Value: string id }] => [id],
        _ => [],
    };
}
