using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Analysis;
using PayoffDsl.Generator.Bound;

namespace PayoffDsl.Generator.Binding;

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
        return greeks
            .Select(greek => greek with { Unavailable = refusals.FirstOrDefault(refusal => GreekAvailability.IsWithin(greek.Name, refusal.Path)).Reason })
            .Concat(refusals.Where(refusal => !greeks.Any(greek => GreekAvailability.IsWithin(greek.Name, refusal.Path)))
                .GroupBy(refusal => refusal.Path)
                .Select(refusal => new BoundGreek(refusal.Key, null, new([]), refusal.First().Reason)))
            .ToEquatable();
    }

    /// <summary>Notes that code which the compiler cannot see has the object, and so may read any of its members.</summary>
    public void MarkAllRead(MemberPath holder)
    {
        foreach (ISymbol member in StoredMembers(holder).Where(member => member is not IParameterSymbol && parameters.IsReadableByName(holder, member)).ToList())
        {
            parameters.Find(holder, member)!.IsRead = true;
        }
    }

    private static bool IsPublic(ISymbol member) => member.DeclaredAccessibility == Accessibility.Public && member is not IParameterSymbol;

    private static string Plain(string name) => name.TrimStart('_').ToUpperInvariant();

    private static string Join(string path, string name) => path.Length == 0 ? name : $"{path}.{name}";

    private void Visit(MemberPath holder, ISymbol? unseen)
    {
        var flow = new MemberFlow(holder.Type, mayBeDerived: holder != parameters.Root, source);
        List<Member> members = [.. StoredMembers(holder).Select(symbol => Describe(holder, symbol, flow))];
        foreach (Member member in members.Where(member => member.IsRead && !member.IsGiven))
        {
            RefuseSources(holder, flow, member.Named, members, $"{member.Name} is computed from it when the object is built. Make {member.Name} a computed property (=>) instead");
        }

        if (unseen is not null)
        {
            RefuseSources(holder, flow, unseen, members, $"{unseen.Name} is computed from it by code outside the payoff language");
        }

        foreach (Member member in members)
        {
            List<Member> twins = [.. members.Where(other => other != member && other.IsRead && other.IsTwinOf(member))];
            if (twins.FirstOrDefault(twin => IsPublic(twin.Symbol) && IsPublic(member.Symbol)
                ? twin.Sources.Any(argument => Plain(argument.Name) == Plain(member.Name))
                : member.IsRead) is { } copy)
            {
                refusals.Add((Join(holder.GreekName!, member.Name), $"the payoff reads {copy.Symbol.Name}, which is a copy of it made when the object is built. Read {member.Name} alone"));
            }

            // An unread copy of what the payoff reads under another name gives that one its name, and is not listed.
            Member? shown = member.IsRead && !IsPublic(member.Symbol) && twins.Count == 0
                ? members.FirstOrDefault(other => !other.IsRead && IsPublic(other.Symbol) && other.IsTwinOf(member))
                : null;
            bool isShadowed = !member.IsRead && (twins.Any(twin => !IsPublic(twin.Symbol) || !IsPublic(member.Symbol))
                || (!IsPublic(member.Symbol) && members.Any(other => IsPublic(other.Symbol) && other.IsTwinOf(member))));
            if (!isShadowed)
            {
                List(holder, member, Join(holder.GreekName!, (shown ?? member).Name));
            }
        }
    }

    private void List(MemberPath holder, Member member, string name)
    {
        bool isCaptured = member.IsRead || (member.Symbol is not IParameterSymbol && parameters.IsReadableByName(holder, member.Symbol));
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
        else if ((member.IsGiven || IsPublic(member.Symbol)) && (path is not null || type.AsScalar() is not null) && greeks.All(greek => greek.Name != name))
        {
            int? storage = path is null ? null : (type.AsOptional() ?? type).AsScalar() is null ? parameters.Elements(path) : parameters.Scalar(path);
            greeks.Add(new BoundGreek(name, storage, (path is null ? [] : parameters.Shape(path)).ToEquatable(), null));
        }
    }

    private void RefuseSources(MemberPath holder, MemberFlow flow, ISymbol derived, List<Member> members, string reason)
    {
        HashSet<ISymbol> sources = flow.Sources(derived);
        List<Member> refused =
        [
            .. members.Where(member => !member.Named.Is(derived) && (sources.Contains(member.Named.OriginalDefinition)
                || ((member.IsGiven || IsPublic(member.Named)) && flow.Sources(member.Named).Overlaps(sources)))),
        ];
        IEnumerable<string> unstored = sources.OfType<IParameterSymbol>()
            .Where(parameter => parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor } or IMethodSymbol { IsStatic: true }
                && parameter.ContainingSymbol is { DeclaredAccessibility: not (Accessibility.Private or Accessibility.Protected) })
            .Where(parameter => !refused.Any(member => member.Symbol.OriginalDefinition.Is(parameter) || (member.IsGiven && flow.Sources(member.Named).Contains(parameter))))
            .Select(parameter => parameter.Name);
        refusals.AddRange(refused.Select(member => member.Name).Concat(unstored).Select(name => (Join(holder.GreekName!, name), reason)));
    }

    private IEnumerable<ISymbol> StoredMembers(MemberPath holder) => holder.Type.TupleElements()?.Select(element => element.CorrespondingTupleField ?? element)
        ?? holder.Type.Lineage().Where(source.HasSource).Reverse().SelectMany(type => (IEnumerable<ISymbol>)
        [
            .. type.PrimaryConstructor()?.Parameters.Where(parameter => !type.IsRecord || holder.Children.ContainsKey(parameter)) ?? [],
            .. type.GetMembers().Where(member => !member.IsStatic && member switch
            {
                IFieldSymbol field => !field.IsImplicitlyDeclared || holder.Children.ContainsKey(field),
                IPropertySymbol property => property.BackingField() is not null,
                _ => false,
            }),
        ]);

    private Member Describe(MemberPath holder, ISymbol symbol, MemberFlow flow)
    {
        ISymbol named = (symbol as IFieldSymbol)?.AssociatedSymbol ?? symbol;
        (HashSet<ISymbol> sources, Derivation derivation) = flow.Origin(named, IsPublic(named));

        // A public member stands for the argument of the same name, whatever checks or copies lie between them.
        bool isGiven = derivation == Derivation.Copied || sources.Count == 0 || (derivation == Derivation.Passed && IsPublic(named)
            && sources.All(from => from is ILocalSymbol or IMethodSymbol || Plain(from.Name) == Plain(named.Name)));
        ISymbol? getter = IsPublic(named) ? null : holder.Type.GetMembers().OfType<IPropertySymbol>().FirstOrDefault(property => IsPublic(property) && Returns(property, symbol));
        string name = holder.Type.TupleElements()?.First(element => symbol.Is(element.CorrespondingTupleField ?? element)).Name ?? (getter ?? named).Name;
        return new Member(symbol, name, sources, isGiven, holder.Children.Find(symbol) is { IsRead: true });
    }

    private bool Returns(IPropertySymbol property, ISymbol member) =>
        property.GetMethod is { } getter && source.Read(getter) is { Returns: [{ ReturnedValue: { } value }] }
        && ((value as IConversionOperation)?.Operand ?? value) is var returned
        && member.OriginalDefinition.Is((returned as IMemberReferenceOperation)?.Member ?? (returned as IParameterReferenceOperation)?.Parameter);

    private sealed class Member(ISymbol symbol, string name, HashSet<ISymbol> sources, bool isGiven, bool isRead)
    {
        public ISymbol Symbol => symbol;

        /// <summary>The member as the source names it: a property, where the symbol is the field behind one.</summary>
        public ISymbol Named => (symbol as IFieldSymbol)?.AssociatedSymbol ?? symbol;

        public string Name => name;

        public HashSet<ISymbol> Sources => sources;

        /// <summary>Whether it holds what the caller gave, and not something computed from that.</summary>
        public bool IsGiven => isGiven;

        public bool IsRead => isRead;

        /// <summary>Whether both hold the same argument.</summary>
        public bool IsTwinOf(Member other) => IsGiven && other.IsGiven
            && (Sources.Overlaps(other.Sources) || Sources.Contains(other.Symbol.OriginalDefinition) || other.Sources.Contains(Symbol.OriginalDefinition));
    }
}
