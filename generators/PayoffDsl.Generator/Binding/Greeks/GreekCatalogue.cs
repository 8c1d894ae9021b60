namespace PayoffDsl.Generator.Binding.Greeks;

/// <summary>Lists the parameters that Greeks are taken in, each under the name that means it.</summary>
internal sealed class GreekCatalogue(Parameters parameters, SourceReader source, DeclarationKind kind)
{
    private readonly List<BoundGreek> greeks = [];
    private readonly List<(string Path, string Reason)> refusals = [];
    private readonly HashSet<string> read = [];
    private readonly RouteList routes = new(parameters, source, kind);
    private readonly Subclasses subclasses = new(parameters, source);

    /// <summary>Returns the routes, once the Greeks have been listed.</summary>
    public EquatableArray<BoundRoute> Routes(bool hasLegs) => routes.Finish(hasLegs);

    /// <param name="unseen">A computed member that the price depends on, but whose code could not be compiled.</param>
    public EquatableArray<BoundGreek> List(ISymbol? unseen)
    {
        VisitCases(parameters.Root, unseen);
        IEnumerable<BoundGreek> unlisted = refusals
            .Where(refusal => !greeks.Any(greek => BoundGreek.IsWithin(greek.Name, refusal.Path)))
            .GroupBy(refusal => refusal.Path)
            .Select(refusal => new BoundGreek(refusal.Key, null, new([]), refusal.First().Reason));
        return greeks.Select(greek => greek with { Unavailable = Reason(greek) }).Concat(unlisted).ToEquatable();
    }

    private static string PathTo(MemberPath holder, string name) =>
        holder.GreekName is "" ? name : $"{holder.GreekName}.{name}";

    private string? Reason(BoundGreek greek) =>
        refusals.FirstOrDefault(refusal => BoundGreek.IsWithin(greek.Name, refusal.Path)).Reason;

    /// <summary>Lists an object's members once for each type that it may have. A run keeps those of one.</summary>
    private void VisitCases(MemberPath declared, ISymbol? unseen)
    {
        if (declared.Cases.Count == 0)
        {
            Visit(declared, unseen);
            return;
        }

        string name = declared.GreekName!;
        List<string> tests = [.. declared.Cases.Select(parameters.CaseTest)];
        tests.Add($"!({string.Join(" || ", tests)})");
        foreach ((MemberPath holder, int i) in declared.Cases.Append(declared).Select((holder, i) => (holder, i)))
        {
            holder.GreekName = BoundGreek.InCase(name, i);
            declared.Children.Keys.ToList().ForEach(member => parameters.Find(holder, member));
            routes.AddCase(holder, tests[i]);
            Visit(holder, unseen);
        }
    }

    private void Visit(MemberPath holder, ISymbol? unseen)
    {
        if (holder.CalledUnseen is { } called)
        {
            refusals.Add((holder.GreekName!, $"it reaches the price through {called.Describe()}, whose code for this "
                + "type is not in this project, is outside the payoff language, or is nested too deeply"));
        }

        var own = new ObjectMembers(holder, holder.Type, parameters, source, null);
        if (unseen is not null)
        {
            own.RefuseSources(unseen, $"{unseen.Name} is computed from it by code outside the payoff language");
        }

        routes.AddObject(holder);
        int outerRefusals = refusals.Count;
        int earlier = greeks.Count;
        own.Members.ForEach(member => VisitMember(holder, member, own.TwinsOf(member)));
        if (holder.IsLeg || holder.Declared is { IsLeg: true })
        {
            // Only a run knows a leg's Greeks. This stands for them all, and takes any refusal of the whole leg.
            greeks.Add(new BoundGreek(PathTo(holder, "*"), null, new([]), null));
        }

        refusals.InsertRange(outerRefusals, [.. own.Refusals.SelectMany(refusal => Refuse(holder, own, refusal))]);
        foreach ((string condition, GreekRefusal refusal) in subclasses.Refusals(holder, own))
        {
            string name = PathTo(holder, refusal.Name);
            if (greeks.Skip(earlier).Any(greek => BoundGreek.IsWithin(greek.Name, name)))
            {
                routes.Refuse(holder, condition, name, refusal.Reason);
            }
        }
    }

    private IEnumerable<(string Path, string Reason)> Refuse(MemberPath holder, ObjectMembers own, GreekRefusal refusal)
    {
        MemberPath? path = refusal.Source is { } member && (member.IsRead || parameters.CanRead(holder, member.Symbol))
            ? parameters.Find(holder, member.Symbol)
            : null;
        if (refusal.GivesNumbers && (path?.Items ?? path) is { } record && PartsInUse(record, own) is { } parts)
        {
            return parts.Select(part => (PathTo(record, part.Name), refusal.Reason));
        }

        if (path is not null)
        {
            routes.AddSource(path, refusal.Reason);
        }

        return [(PathTo(holder, refusal.Name), refusal.Reason)];
    }

    /// <summary>Of a record's plain numbers, those that its holder's code may read. Null if unknown.</summary>
    private List<StoredMember>? PartsInUse(MemberPath record, ObjectMembers holder)
    {
        // Through an interface, such as IEnumerable, the framework could read it unseen.
        if (record.Children.Count == 0 || record.Type.AllInterfaces.Any(listed => listed.Name != "IEquatable")
            || MembersInUse.Of(holder.Code, source) is not { } used)
        {
            return null;
        }

        var parts = new ObjectMembers(record, record.Type, parameters, source, null);
        List<StoredMember> numbers = parts.Members.FindAll(part => ValueShapes.IsContinuous(part.Symbol));
        bool IsPlain(StoredMember part) => part.IsGiven && parts.TwinsOf(part).Count == 0
            && (part.Symbol.ValueType().HasGreeks() || Parameters.HoldsNoDouble(part.Symbol.ValueType()!));
        return numbers.All(IsPlain) && !source.DerivedTypes(record.Type).Any()
            ? numbers.FindAll(part =>
                used.Contains(part.Named.OriginalDefinition) && part.Symbol.ValueType().HasGreeks())
            : null;
    }

    private void VisitMember(MemberPath holder, StoredMember member, List<StoredMember> twins)
    {
        List<StoredMember> readTwins = [.. twins.Where(twin => twin.IsRead)];

        // An unread copy of what the payoff reads under another name gives that one its name, and is not listed.
        StoredMember? publicTwin = member.IsPublic ? null : twins.Find(twin => twin.IsPublic);
        if (member.IsRead)
        {
            List(holder, member, PathTo(holder, (readTwins.Count == 0 ? publicTwin ?? member : member).Name));
        }
        else if (publicTwin is null && !member.IsShadowed && readTwins.All(twin => twin.IsPublic && member.IsPublic))
        {
            List(holder, member, PathTo(holder, member.Name));
        }
    }

    private void List(MemberPath holder, StoredMember member, string name)
    {
        bool isListed = member.IsGiven || member.IsPublic;
        if (member.IsRead || parameters.CanRead(holder, member.Symbol))
        {
            List(parameters.Find(holder, member.Symbol)!, name, isListed);
        }
        else if (isListed && !holder.IsInList && member.Symbol.ValueType().AsScalar() == DataType.Double)
        {
            Add(new BoundGreek(name, null, new([]), null), isRead: false);
        }
    }

    private void List(MemberPath path, string name, bool isListed)
    {
        path.GreekName = name;
        if (path.IsTable)
        {
            if (path.Items is { } items)
            {
                routes.AddList(path);
                List(items, name + "[]", isListed);
            }
        }
        else if (!path.Type.HasGreeks())
        {
            if (path.Children.Count > 0 || path.UnseenMembers.Count > 0 || path.Cases.Count > 0
                || path.CalledUnseen is not null || path.IsLeg)
            {
                VisitCases(path, null);
            }
        }
        else if (isListed && (path.Type.AsOptional() ?? path.Type).AsScalar() is not null)
        {
            routes.AddOptional(path);
            Add(new BoundGreek(name, parameters.Scalar(path), parameters.Shape(path).ToEquatable(), null), path.IsRead);
        }
        else if (isListed && !(path.IsInList && path.Type is IArrayTypeSymbol { Rank: > 1 }))
        {
            routes.AddList(path);
            name = path.IsInList ? Parameters.Items(path).GreekName = name + "[]" : name;
            int elements = parameters.Elements(path);
            Add(new BoundGreek(name, elements, parameters.Shape(path).ToEquatable(), null), path.IsRead);
        }
    }

    /// <summary>Of two members that end up with one name, the one that the payoff reads has the Greek.</summary>
    private void Add(BoundGreek greek, bool isRead)
    {
        int namesake = greeks.FindIndex(other => other.Name == greek.Name);
        if (namesake < 0)
        {
            greeks.Add(greek);
        }
        else if (isRead)
        {
            greeks[namesake] = greek;
        }

        if (isRead && !read.Add(greek.Name))
        {
            refusals.Add((greek.Name, "the payoff reads two members of this name. Rename one of them"));
        }
    }
}
