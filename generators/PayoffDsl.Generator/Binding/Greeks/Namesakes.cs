namespace PayoffDsl.Generator.Binding.Greeks;

/// <summary>A name means what the most derived type means by it, so a base type's member may need another.</summary>
internal static class Namesakes
{
    /// <summary>Whether a type below the member's own uses its name for something else.</summary>
    public static bool Shadow(StoredMember member, ITypeSymbol type, MemberFlow flow)
    {
        ISymbol named = member.Named.OriginalDefinition;
        bool IsOther(ISymbol rival) => !member.Sources.Contains(rival.OriginalDefinition)
            && !(flow.Origin(rival, rival.IsPublicMember()) is (var sources, Derivation.Copied)
                && sources.Overlaps(member.Sources));
        IEnumerable<ISymbol> Names(INamedTypeSymbol derived) => member.IsPublic
            ? [.. derived.GetMembers(), .. derived.PrimaryParameters()]
            : [.. derived.GetMembers(), .. derived.InstanceConstructors.SelectMany(made => made.Parameters)];
        return member.Name == named.Name && !type.IsTupleType && type.Lineage()
            .TakeWhile(derived => !derived.OriginalDefinition.Is(named.ContainingType))
            .SelectMany(Names)
            .Where(rival => rival.Name == named.Name && rival.ValueType() is not null && !rival.IsStatic)
            .Any(IsOther);
    }

    /// <summary>The name of the one argument that a member holds, or else its own after that of its type.</summary>
    public static string OtherName(StoredMember member, ITypeSymbol type)
    {
        List<string> arguments =
        [
            .. member.Sources.OfType<IParameterSymbol>()
                .Where(given => given.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor })
                .Where(given => given.ContainingType.Is(type.OriginalDefinition))
                .Select(given => given.Name).Distinct(),
        ];
        return member.IsGiven && arguments is [var only] ? only : $"{member.Named.ContainingType.Name}.{member.Name}";
    }
}
