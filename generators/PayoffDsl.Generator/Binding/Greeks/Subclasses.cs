namespace PayoffDsl.Generator.Binding.Greeks;

/// <summary>
/// An object may be of a derived type, whose constructor fills the members in its own way. Only a run knows, so each
/// refusal that a derived type brings comes with a test of the object.
/// </summary>
internal sealed class Subclasses(Parameters parameters, SourceReader source)
{
    /// <param name="declared">The members as the holder's own type fills them.</param>
    public IEnumerable<(string Condition, GreekRefusal Refusal)> Refusals(MemberPath holder, ObjectMembers declared)
    {
        if (holder is not { IsExact: false, Type: INamedTypeSymbol { TypeKind: TypeKind.Class } type })
        {
            return [];
        }

        string actual = holder.Code + (holder == parameters.Root ? "" : "?") + ".GetType()";
        List<INamedTypeSymbol> derived = [.. source.DerivedTypes(type).Where(each => !each.IsAbstract)];
        string Condition(INamedTypeSymbol? exact) => exact is not null && CanName(exact)
            ? $"{actual} == typeof({source.Names.Of(exact)})"
            : string.Join(
                " && ",
                derived.Where(CanName).Prepend(type).Select(known => $"{actual} != typeof({source.Names.Of(known)})"));
        return derived
            .SelectMany(each => OfKnown(holder, each, declared).Select(refusal => (Condition(each), refusal)))
            .Concat(OfUnknown(type, declared).Select(refusal => (Condition(null), refusal)))
            .Where(each => declared.Refusals.All(always => always.Name != each.refusal.Name));
    }

    /// <summary>A member that is not public is named for an argument, which a derived type may compute.</summary>
    private static IEnumerable<GreekRefusal> OfUnknown(INamedTypeSymbol type, ObjectMembers declared)
    {
        bool isExtensible = type.Nesting().All(outer => outer.DeclaredAccessibility == Accessibility.Public);
        string reason = $"the object's type is derived from {type.Name} in another assembly, "
            + "and may compute it from its own arguments. Make it a public property";
        return declared.Members
            .Where(member => isExtensible && member.IsRead && member.Name == member.Named.Name && !member.IsPublic)
            .Where(member => !declared.TwinsOf(member).Any(twin => twin.IsPublic))
            .Select(member => new GreekRefusal(member.Name, reason));
    }

    private IEnumerable<GreekRefusal> OfKnown(MemberPath holder, INamedTypeSymbol derived, ObjectMembers declared)
    {
        var actual = new ObjectMembers(holder, derived, parameters, source, declared);
        IEnumerable<GreekRefusal> changed = actual.Members
            .Where((member, i) => (member.IsShadowed && !declared.Members[i].IsShadowed)
                || (!member.IsGiven && !member.IsPublic && declared.Members[i].IsGiven))
            .Select(member => new GreekRefusal(
                member.Name,
                $"{derived.Name} computes it from its own arguments, or has another of that name. "
                    + "Make it a public property, with a name of its own"));
        return actual.Refusals.Concat(changed).GroupBy(refusal => refusal.Name).Select(same => same.First());
    }

    private bool CanName(INamedTypeSymbol type) =>
        !type.Nesting().Any(outer => outer.IsGenericType || outer.IsFileLocal || CodeNames.IsRetired(outer))
        && source.Compilation.IsSymbolAccessibleWithin(type, (INamedTypeSymbol)parameters.Root.Type);
}
