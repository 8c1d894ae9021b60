using Microsoft.CodeAnalysis.CSharp;

namespace PayoffDsl.Generator.Binding.Declarations;

/// <summary>Works out how to declare the generated part of a type.</summary>
internal static class TypeShells
{
    public static TypeShell Of(INamedTypeSymbol type, DeclarationKind kind, IEnumerable<string> forwarders) => new(
        kind,
        type.FullMetadataName(),
        FileName(type),
        type.Name,
        type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
        type.Nesting().Reverse().Select(Header).ToEquatable(),
        forwarders.ToEquatable(),
        TakenNames(type).ToEquatable(),
        HidesBase: type.BaseType.Lineage().Any(ancestor => ancestor.HasAttribute(DeclarationReader.PayoffAttribute)));

    private static IEnumerable<string> TakenNames(INamedTypeSymbol type) => type.Lineage()
        .SelectMany(ancestor => ancestor.MemberNames)
        .Where(name => name.StartsWith("PrepareKernel", StringComparison.Ordinal))
        .Concat(type.PrimaryParameters().Select(parameter => parameter.Name));

    /// <summary>
    /// Roslyn ignores case in these, so a name that differs from an earlier one only in case gets a number.
    /// </summary>
    private static string FileName(INamedTypeSymbol type)
    {
        var parts = new Stack<string>([".g.cs"]);
        for (INamespaceOrTypeSymbol part = type; part.ContainingSymbol is INamespaceOrTypeSymbol outer; part = outer)
        {
            int namesakes = outer.GetMembers().OfType<INamespaceOrTypeSymbol>()
                .TakeWhile(sibling => !sibling.Is(part))
                .Count(sibling => sibling.MetadataName.Equals(part.MetadataName, StringComparison.OrdinalIgnoreCase));
            string number = namesakes == 0 ? "" : "-" + Literals.Number(namesakes + 1);
            parts.Push((outer is INamespaceSymbol { IsGlobalNamespace: true } ? "" : ".") + part.MetadataName + number);
        }

        return string.Concat(parts);
    }

    private static string Header(INamedTypeSymbol type)
    {
        string keyword = type.TypeKind switch
        {
            TypeKind.Struct => type.IsRecord ? "record struct" : "struct",
            TypeKind.Interface => "interface",
            _ => type.IsRecord ? "record" : "class",
        };

        // Every name here is escaped if it is any kind of keyword: a type may be called 'record' or 'file'.
        bool mayBeKeyword =
            SyntaxFacts.GetContextualKeywordKind(type.Name) != SyntaxKind.None || type.Name.All(char.IsLower);
        string parameters = type.Arity == 0 ? "" : $"<{string.Join(", ", type.TypeParameters.Select(Declaration))}>";
        return $"partial {keyword} {(mayBeKeyword ? "@" : "")}{type.Name}{parameters}";
    }

    private static string Declaration(ITypeParameterSymbol parameter) =>
        parameter.Variance switch { VarianceKind.In => "in ", VarianceKind.Out => "out ", _ => "" }
        + Identifiers.Escape(parameter.Name);
}
