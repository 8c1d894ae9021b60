namespace PayoffDsl.Generator.Binding.Greeks;

/// <summary>A name whose Greeks cannot be taken.</summary>
/// <param name="Source">The member of that name, if what the payoff reads was computed from it.</param>
internal sealed record GreekRefusal(string Name, string Reason, StoredMember? Source = null)
{
    /// <summary>Whether what was computed is only numbers, which cannot lead back to the source.</summary>
    public bool GivesNumbers { get; init; }
}

/// <summary>
/// The stored members of one object, if it is of exactly one type. It refuses those from which a constructor computes
/// something else that the payoff reads, since the derivative would miss that part.
/// </summary>
internal sealed class ObjectMembers
{
    private readonly MemberPath holder;
    private readonly ITypeSymbol type;
    private readonly MemberFlow flow;

    /// <param name="type">The holder's own type, or one derived from it.</param>
    /// <param name="asDeclared">For a derived type, the members of the holder's own, whose names these take.</param>
    public ObjectMembers(
        MemberPath holder, ITypeSymbol type, Parameters parameters, SourceReader source, ObjectMembers? asDeclared)
    {
        (this.holder, this.type) = (holder, type);
        flow = new MemberFlowReader(new TypeFamily(type), source, holder == parameters.Root).Read();
        Members = [.. parameters.StoredMembers(holder).Select(each => new StoredMember(holder, each, flow, source))];
        foreach ((StoredMember member, int i) in Members.Select((member, i) => (member, i)))
        {
            member.IsShadowed = Namesakes.Shadow(member, type, flow);
            member.Name = asDeclared?.Members[i].Name
                ?? (member.IsShadowed ? Namesakes.OtherName(member, type) : member.Name);
        }

        foreach (StoredMember member in Members.Where(member => member.IsRead && !member.IsGiven))
        {
            RefuseSources(member.Named, source.HasSource(member.Named) || source.HasSource(type)
                ? $"{member.Name} is computed from it when the object is built. "
                    + $"Make {member.Name} a computed property (=>) instead"
                : $"{member.Name} may be computed from it when the object is built, by code in another assembly. "
                    + $"Make {member.Name} an argument of the constructor, or 'required'");
        }

        RefuseLibraryPart(source);
        Members.ForEach(RefuseCopy);
    }

    public List<StoredMember> Members { get; }

    public List<GreekRefusal> Refusals { get; } = [];

    /// <inheritdoc cref="MemberFlow.Code"/>
    public IEnumerable<IOperation> Code => flow.Code;

    public List<StoredMember> TwinsOf(StoredMember member) =>
        [.. Members.Where(other => other != member && other.IsTwinOf(member))];

    /// <summary>Refuses all that a member, or a part of the object, may be computed from.</summary>
    public void RefuseSources(ISymbol derived, string reason)
    {
        HashSet<ISymbol> sources = flow.Sources(derived);
        bool Feeds(StoredMember member) => sources.Contains(member.Named.OriginalDefinition)
            || ((member.IsGiven || member.Named.IsPublicMember()) && flow.Sources(member.Named).Overlaps(sources));
        List<StoredMember> refused = [.. Members.Where(member => !member.Named.Is(derived) && Feeds(member))];
        Refusals.AddRange(refused.Select(member => new GreekRefusal(member.Name, reason, member)
        {
            GivesNumbers = derived.ValueType().HasGreeks(),
        }));

        bool IsStored(IParameterSymbol parameter) => refused.Any(member =>
            member.Symbol.OriginalDefinition.Is(parameter)
            || (member.IsGiven && flow.Sources(member.Named).Contains(parameter)));
        Refusals.AddRange(sources.OfType<IParameterSymbol>()
            .Where(parameter => IsGivenByCallers(parameter) && !IsStored(parameter))
            .Select(parameter => new GreekRefusal(parameter.Name, reason)));
    }

    /// <summary>Whether callers outside the type give this argument, to its constructor or a static method.</summary>
    private bool IsGivenByCallers(IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol method
        && (method.IsStatic
            || (method.MethodKind == MethodKind.Constructor && method.ContainingType.Is(type.OriginalDefinition)))
        && method.DeclaredAccessibility is not (Accessibility.Private or Accessibility.Protected);

    private void RefuseLibraryPart(SourceReader source)
    {
        foreach (ISymbol member in holder.UnseenMembers.Where(ValueShapes.IsContinuous))
        {
            string reason = $"it may reach the price through {member.Describe()}, whose source is not in this project";
            RefuseSources(LibraryData.Ancestors(type, source).First(), reason);
            Refusals.Add(new GreekRefusal(((member as IMethodSymbol)?.AssociatedSymbol ?? member).Name, reason));
        }
    }

    private void RefuseCopy(StoredMember member)
    {
        bool IsCopy(StoredMember twin) =>
            twin.IsRead && (twin.IsPublic && member.IsPublic ? twin.ComesFromArgument(member.Name) : member.IsRead);
        if (TwinsOf(member).Find(IsCopy) is { } copy)
        {
            string reason = $"the payoff reads {copy.Symbol.Name}, which is a copy of it "
                + $"made when the object is built. Read {member.Name} alone";
            Refusals.Add(new GreekRefusal(member.Name, reason));
        }
    }
}
