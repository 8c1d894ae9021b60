using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;

namespace PayoffDsl.Generator.Binding.Idioms.Objects;

/// <summary>Finds the places of the fields and properties of an object that is made on the path.</summary>
internal sealed class InstanceMembers(BinderParts core, VirtualCalls virtuals)
{
    public Place Find(InstanceTerm instance, ISymbol member, List<Place> indices, Location location, bool throughBase)
    {
        if (member is not IPropertySymbol property || instance.Type.IsAnonymousType)
        {
            return Field(instance, member);
        }

        IMethodSymbol Chosen(IMethodSymbol accessor) =>
            throughBase ? accessor : virtuals.Implementation(accessor, instance.Type);
        Place? Stored(IMethodSymbol accessor) =>
            core.Source.Read(accessor) is null
                && instance.Fields.ContainsKey(ObjectFields.Key(accessor.AssociatedSymbol!))
                ? Field(instance, accessor.AssociatedSymbol!)
                : null;

        // An override may declare one accessor, and inherit the other.
        IEnumerable<IPropertySymbol> lineage = Walks.Chain(property, own => own.OverriddenProperty);
        Term Get()
        {
            IMethodSymbol getter = Chosen(lineage.Select(own => own.GetMethod).First(found => found is not null)!);
            return Stored(getter) is { } field
                ? core.Read(field)
                : core.CallExactly(getter, instance, indices, location);
        }

        void Set(Term value, ITypeSymbol? type, Location at)
        {
            IMethodSymbol? setter = lineage.Select(own => own.SetMethod).FirstOrDefault(found => found is not null);
            if (setter is null && !instance.Fields.ContainsKey(ObjectFields.Key(property)))
            {
                throw Unsupported(at, "an assignment to a property that returns a reference", "Give it a setter");
            }

            if ((setter is null ? Field(instance, property) : Stored(Chosen(setter))) is { } field)
            {
                core.Variables.Write(
                    field is FixedPlace ? throw CompositePlace.OutOfReach(at) : field, value, type, at);
                return;
            }

            core.CallExactly(Chosen(setter!), instance, [.. indices, new FixedPlace(value)], location);
        }

        return property.RefKind == RefKind.Ref && property.Type.IsValueType && property.Type.AsScalar() is null
            ? throw Unsupported(location, "a property that returns a reference to a struct", "Give it a setter")
            : new ComputedPlace(Get, Set);
    }

    /// <summary>Returns the struct in a place, such that a change to it reaches the place. Null if it cannot.</summary>
    public InstanceTerm? StructIn(Place place) => place switch
    {
        CompositePlace composite => composite.Live,
        WatchedPlace watched when (StructIn(watched.Inner) ?? core.Read(watched.Inner)) is InstanceTerm inner =>
            CompositePlace.Of(
                core,
                inner.Type,
                (field, _) => watched with { Inner = inner.Fields[ObjectFields.Key(field)] },
                null).Live,
        _ => null,
    };

    /// <summary>Binds the taking apart of a positional record. Returns null for any other value.</summary>
    public Term? Deconstruct(IDeconstructionAssignmentOperation assignment)
    {
        ITypeSymbol type = core.Types.Resolve(assignment.Value.Type!);
        if (!type.IsRecord
            || type.GetMembers("Deconstruct") is not [IMethodSymbol { IsImplicitlyDeclared: true } method]
            || assignment.Target.Type.TupleElements()?.Count != method.Parameters.Length)
        {
            return null;
        }

        Location location = assignment.Location();
        Place target = core.Binder.Target(assignment.Target);
        Term value = core.Binder.Bind(assignment.Value);
        Term Item(IParameterSymbol given) => core.Use(value, given.Type, location, record =>
        {
            ISymbol member = type.Lineage().SelectMany(owner => owner.GetMembers(given.Name)).First();
            return record is InstanceTerm instance
                ? core.Read(Find(instance, member, [], location, throughBase: false))
                : core.Members.ReadMember(record, member, location);
        });
        var items = new TupleTerm([.. method.Parameters.Select(Item)]);
        core.Variables.Write(
            target,
            items,
            core.Source.Compilation.CreateTupleTypeSymbol([.. method.Parameters.Select(given => given.Type)]),
            location);
        return items;
    }

    private Place Field(InstanceTerm instance, ISymbol member)
    {
        Place field = instance.Fields[ObjectFields.Key(member)];
        return instance.Type.IsValueType || instance.IsBeingBuilt || core.Findings.HasIdentity(instance.Type)
            ? field
            : new WatchedPlace(core, field, instance.Type);
    }

    /// <summary>A field of an object that has been taken never to change. A write proves that wrong.</summary>
    private sealed record WatchedPlace(BinderParts Core, Place Inner, ITypeSymbol Owner) : MadePlace
    {
        public override Term Read() => Core.Read(Inner);

        public override void Write(Term value, ITypeSymbol? type, Location location) =>
            Core.Findings.NoteIdentity(Owner);
    }
}
