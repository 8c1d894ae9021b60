namespace PayoffDsl.Generator.Binding.Greeks;

/// <summary>
/// Lists the parameters that Greeks are taken in. It refuses those from which a constructor computes something else
/// that the payoff reads, since the derivative would miss that part.
/// </summary>
internal sealed class GreekCatalogue(Parameters parameters, SourceReader source)
{
    private readonly List<BoundGreek> greeks = [];
    private readonly List<(string Path, string Reason)> refusals = [];

    /// <param name="unseen">A computed member that the price depends on, but whose code could not be compiled.</param>
    public EquatableArray<BoundGreek> List(ISymbol? unseen)
    {
        Visit(parameters.Root, unseen);
        IEnumerable<BoundGreek> unlisted = refusals
            .Where(refusal => !greeks.Any(greek => BoundGreek.IsWithin(greek.Name, refusal.Path)))
            .GroupBy(refusal => refusal.Path)
            .Select(refusal => new BoundGreek(refusal.Key, null, new([]), refusal.First().Reason));
        return greeks.Select(greek => greek with { Unavailable = Reason(greek) }).Concat(unlisted).ToEquatable();
    }

    private static string PathTo(MemberPath holder, string name) =>
        holder.GreekName is "" ? name : $"{holder.GreekName}.{name}";

    /// <summary>Whether callers outside the type give this argument, to a constructor or a static method.</summary>
    private static bool IsGivenByCallers(IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol method
        && (method.MethodKind == MethodKind.Constructor || method.IsStatic)
        && method.DeclaredAccessibility is not (Accessibility.Private or Accessibility.Protected);

    private string? Reason(BoundGreek greek) =>
        refusals.FirstOrDefault(refusal => BoundGreek.IsWithin(greek.Name, refusal.Path)).Reason;

    private void Visit(MemberPath holder, ISymbol? unseen)
    {
        var family = new TypeFamily(holder.Type, mayBeDerived: holder != parameters.Root, source);
        MemberFlow flow = new MemberFlowReader(family, source).Read();
        List<StoredMember> members =
            [.. parameters.StoredMembers(holder).Select(symbol => new StoredMember(holder, symbol, flow, source))];
        foreach (StoredMember member in members.Where(member => member.IsRead && !member.IsGiven))
        {
            string reason = $"{member.Name} is computed from it when the object is built. "
                + $"Make {member.Name} a computed property (=>) instead";
            RefuseSources(holder, flow, member.Named, members, reason);
        }

        if (unseen is not null)
        {
            string reason = $"{unseen.Name} is computed from it by code outside the payoff language";
            RefuseSources(holder, flow, unseen, members, reason);
        }

        foreach (StoredMember member in members)
        {
            VisitMember(holder, member, [.. members.Where(other => other != member && other.IsTwinOf(member))]);
        }
    }

    private void VisitMember(MemberPath holder, StoredMember member, List<StoredMember> twins)
    {
        List<StoredMember> readTwins = [.. twins.Where(twin => twin.IsRead)];
        bool BothPublic(StoredMember twin) => twin.IsPublic && member.IsPublic;
        bool IsCopy(StoredMember twin) => BothPublic(twin) ? twin.ComesFromArgument(member.Name) : member.IsRead;
        if (readTwins.FirstOrDefault(IsCopy) is { } copy)
        {
            string reason = $"the payoff reads {copy.Symbol.Name}, which is a copy of it "
                + $"made when the object is built. Read {member.Name} alone";
            refusals.Add((PathTo(holder, member.Name), reason));
        }

        // An unread copy of what the payoff reads under another name gives that one its name, and is not listed.
        StoredMember? publicTwin = member.IsPublic ? null : twins.FirstOrDefault(twin => twin.IsPublic);
        if (member.IsRead)
        {
            List(holder, member, PathTo(holder, (readTwins.Count == 0 ? publicTwin ?? member : member).Name));
        }
        else if (publicTwin is null && readTwins.All(BothPublic))
        {
            List(holder, member, PathTo(holder, member.Name));
        }
    }

    private void List(MemberPath holder, StoredMember member, string name)
    {
        bool isCaptured = member.IsRead || parameters.CanRead(holder, member.Symbol);
        MemberPath? path = isCaptured ? parameters.Find(holder, member.Symbol) : null;
        ITypeSymbol type = member.Symbol.ValueType()!;
        path?.GreekName = name;
        if (!type.HasGreeks())
        {
            if (path is { Children.Count: > 0 })
            {
                Visit(path, null);
            }
        }
        else if ((member.IsGiven || member.IsPublic)
            && (path is not null || type.AsScalar() is not null)
            && greeks.All(greek => greek.Name != name))
        {
            int? storage = path is null ? null
                : (type.AsOptional() ?? type).AsScalar() is null ? parameters.Elements(path)
                : parameters.Scalar(path);
            greeks.Add(new BoundGreek(name, storage, (path is null ? [] : parameters.Shape(path)).ToEquatable(), null));
        }
    }

    private void RefuseSources(
        MemberPath holder, MemberFlow flow, ISymbol derived, List<StoredMember> members, string reason)
    {
        HashSet<ISymbol> sources = flow.Sources(derived);
        bool Feeds(StoredMember member) => sources.Contains(member.Named.OriginalDefinition)
            || ((member.IsGiven || member.Named.IsPublicMember()) && flow.Sources(member.Named).Overlaps(sources));
        List<StoredMember> refused = [.. members.Where(member => !member.Named.Is(derived) && Feeds(member))];

        bool IsStored(IParameterSymbol parameter) => refused.Any(member =>
            member.Symbol.OriginalDefinition.Is(parameter)
            || (member.IsGiven && flow.Sources(member.Named).Contains(parameter)));
        IEnumerable<string> unstored = sources.OfType<IParameterSymbol>()
            .Where(parameter => IsGivenByCallers(parameter) && !IsStored(parameter))
            .Select(parameter => parameter.Name);
        foreach (string name in refused.Select(member => member.Name).Concat(unstored))
        {
            refusals.Add((PathTo(holder, name), reason));
        }
    }
}
