using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Places;

/// <summary>
/// A place for each field of a struct or a tuple. An object that nothing changes is held in the same way, since a copy
/// of it cannot be told from it.
/// </summary>
/// <param name="Exists">For a class, whether it holds an object.</param>
internal sealed record CompositePlace(
    BinderParts Core, INamedTypeSymbol Type, IReadOnlyDictionary<ISymbol, Place> Fields, Place? Exists) : MadePlace
{
    /// <summary>The object in it, whose changes are changes to this place.</summary>
    public InstanceTerm Live => new(Type, Fields);

    public static CompositePlace Of(
        BinderParts core, INamedTypeSymbol type, Func<ISymbol, ITypeSymbol, Place> place, Place? exists)
    {
        Dictionary<ISymbol, Place> fields = new(SymbolEqualityComparer.Default);
        foreach (ISymbol field in ObjectFields.Of(type))
        {
            fields[ObjectFields.Key(field)] = place(field, core.Types.Resolve(field.ValueType()!));
        }

        return new(core, type, fields, exists);
    }

    public Place this[ISymbol field] => Fields[ObjectFields.Key(field)];

    public static RefusalException OutOfReach(Location location) => Unsupported(
        location,
        "a struct that it changes through an interface or a choice of objects",
        "Copy the struct into a local, change that, and assign it back");

    public override Term Read()
    {
        if (Type.IsTupleType)
        {
            return new TupleTerm([.. Type.TupleElements.Select(item => Core.Read(this[item]))]);
        }

        Operand isNull =
            Exists is null ? Bool(false) : Core.Code.Compute(Op.Not, ((ScalarTerm)Core.Read(Exists)).Operand);
        Place Copy(ISymbol field, ITypeSymbol type) =>
            this[field] is ChoicePlace choice ? choice.Copy() : new FixedPlace(Core.Read(this[field]));
        return Of(Core, Type, Copy, null).Live with { IsNull = isNull };
    }

    public override void Write(Term value, ITypeSymbol? type, Location location) =>
        Core.ForEachOption(value, option => WriteOption(option, type, location));

    /// <summary>Gives every field its default.</summary>
    public void Clear(Location location)
    {
        foreach (ISymbol field in ObjectFields.Of(Type))
        {
            ITypeSymbol type = Core.Types.Resolve(field.ValueType()!);
            if (this[field] is ChoicePlace choice)
            {
                choice.Clear();
            }
            else
            {
                bool isMade = this[field] is MadePlace;
                Set(field, isMade ? new DefaultTerm() : Core.Conversions.Default(type, location), location);
            }
        }
    }

    private void WriteOption(Term value, ITypeSymbol? type, Location location)
    {
        Operand isNull = Exists is null || value is NoTerm ? Bool(false) : Core.Coercions.IsNull(value, Type, location);
        if (DefaultTerm.Is(value))
        {
            Clear(location);
        }
        else if (value is TupleTerm tuple)
        {
            IReadOnlyList<IFieldSymbol> given = Core.Types.Resolve(type ?? Type).TupleElements() ?? Type.TupleElements;
            for (int i = 0; i < tuple.Items.Count; i++)
            {
                Core.Variables.Write(this[Type.TupleElements[i]], tuple.Items[i], given[i].Type, location);
            }
        }
        else if (!CanCopy(value))
        {
            Core.Findings.NoteIdentity(Type);
            throw Unsupported(
                location,
                $"a copy of an object that may be of a type derived from '{Type.Describe()}'",
                "Seal the type, or make it a struct");
        }
        else
        {
            void CopyFields() => ObjectFields.Of(Type).ToList().ForEach(field => Copy(value, field, location));
            Core.Code.If(value is MadeTerm ? Bool(false) : isNull, () => Clear(location), CopyFields);
        }

        Core.Variables.Write(
            Exists ?? new DiscardPlace(), new ScalarTerm(Core.Code.Compute(Op.Not, isNull)), null, location);
    }

    private bool CanCopy(Term value) => Type.IsValueType || value switch
    {
        InstanceTerm instance => instance.Type.Is(Type) && !instance.IsBeingBuilt,
        MadeTerm => false,
        NoTerm => true,
        _ when Type.Lineage().Any(ancestor => ancestor.IsList()) => false,
        _ => Type.IsSealed
            || (!Core.Source.DerivedTypes(Type).Any() && !Type.Lineage().Where(Core.Source.HasSource)
                .SelectMany(ancestor => ancestor.GetMembers())
                .Any(member => member.IsPolymorphic() && !member.IsImplicitlyDeclared)),
    };

    private void Copy(Term from, ISymbol field, Location location)
    {
        Place? held = (from as InstanceTerm)?.Fields[ObjectFields.Key(field)];
        if (held is ChoicePlace source && this[field] is ChoicePlace target)
        {
            source.CopyTo(target, location);
            return;
        }

        Term value = held is not null ? Core.Read(held)
            : from is NoTerm ? from
            : Core.Members.ReadMember(from, StoredAs(field), location, throughBase: true);
        Set(field, value, location);
    }

    // A getter with code of its own need not give what is stored.
    private static ISymbol StoredAs(ISymbol field) =>
        field is IPropertySymbol property && property.BackingField() is null
            ? field.ContainingType.GetMembers().OfType<IFieldSymbol>()
                .First(stored => stored.AssociatedSymbol.Is(field))
            : field;

    private void Set(ISymbol field, Term value, Location location) => Core.Variables.Write(
        this[field] is FixedPlace ? throw OutOfReach(location) : this[field], value, field.ValueType(), location);
}
