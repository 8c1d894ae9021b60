using PayoffDsl.Generator.Binding.Declarations;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Binds reads of fields and properties.</summary>
internal sealed class MemberBinder(
    IBinder binder, DeclarationReader declaration, CodeBuilder code, SourceReader source,
    Parameters parameters, Memory memory, ScenarioIntrinsics scenario, TypeResolver types,
    Coercions coercions, Sequences sequences, Externals externals, CallBinder calls)
{
    /// <summary>A contract's dates, which are bound once however often it reads them.</summary>
    public ViewTerm? Dates { get; set; }

    public Term Bind(IMemberReferenceOperation reference)
    {
        Location location = reference.Location();
        calls.RequireAllowed(reference.Member, location, reference.Instance);
        Term? receiver = reference.Instance is null ? null : binder.Bind(reference.Instance);
        ITypeSymbol? type = reference.Instance?.Type is { } written ? types.Resolve(written) : null;
        if (receiver is ScenarioTerm)
        {
            return new ScalarTerm(scenario.Assets);
        }

        if (type.AsOptional() is not null)
        {
            OptionalTerm optional = coercions.ToOptional(receiver!, type!, location);
            return new ScalarTerm(reference.Member.Name == "HasValue" ? optional.HasValue : coercions.Unwrap(optional));
        }

        if (receiver is ViewTerm or ObjectTerm { Path.IsTable: true } || type is IArrayTypeSymbol)
        {
            switch (reference.Member.Name)
            {
                case "Length" or "Count":
                    return new ScalarTerm(sequences.Length(receiver!, type!, location));
                case "IsEmpty" or "IsDefaultOrEmpty":
                    Operand length = (receiver as ViewTerm)?.Length ?? memory.Rows(((ObjectTerm)receiver!).Path).Length;
                    return new ScalarTerm(code.Compute(Op.Equal, length, Int(0)));
            }
        }

        if (reference.Member is { Name: "Empty", IsStatic: true }
            && reference.Member.IsOfFramework()
            && types.Resolve(reference.Type!).AsSequence() is { } sequence)
        {
            return memory.Allocate(sequence.Element, [Int(0)], code.Site(location));
        }

        bool throughBase = reference.Instance?.Syntax is BaseExpressionSyntax;
        return reference is IPropertyReferenceOperation { Property: { IsIndexer: true, GetMethod: { } getter } } indexer
            ? calls.Call(getter, receiver, calls.BindArguments(indexer.Arguments, getter), location, throughBase)
            : ReadMember(receiver, reference.Member, location, throughBase);
    }

    /// <summary>Whether the kernel is given a member's value, and so need not inline it.</summary>
    public bool IsGiven(ISymbol member) => member.Is(declaration.Dimension) || member.Is(declaration.Dates);

    /// <summary>Reads a field, a property or a captured parameter of a primary constructor.</summary>
    public Term ReadMember(Term? receiver, ISymbol member, Location location, bool throughBase = false)
    {
        MemberPath? holder = (receiver as ObjectTerm)?.Path;
        if (receiver is TupleTerm tuple)
        {
            return tuple.Items[((IFieldSymbol)member).ItemNumber()];
        }

        member = holder is null ? member : WithTypeArguments(member);
        if (member is IPropertySymbol { GetMethod: { } declared } && holder is not null && !throughBase)
        {
            member = source.Implementation(declared, holder.Type).AssociatedSymbol ?? member;
        }
        else if (throughBase && member is IPropertySymbol own && source.HasSource(own) && !IsStored(own, holder))
        {
            member = own.BackingField() ?? member;
        }

        bool isOwn = (holder?.Declared ?? holder) == parameters.Root;
        if (isOwn && member.Is(declaration.Dimension))
        {
            return new ScalarTerm(memory.Dimension);
        }

        if (isOwn && member.Is(declaration.Dates) && Dates is not null)
        {
            return Dates;
        }

        if (member is IPropertySymbol property && !IsStored(property, holder))
        {
            return calls.Call(property.GetMethod!, receiver, [], location, throughBase);
        }

        if (member is IFieldSymbol { IsStatic: true, IsReadOnly: false }
            or IPropertySymbol { IsStatic: true, SetMethod: not null })
        {
            throw new RefusalException(
                Rules.SharedState,
                location,
                $"read '{member.Describe()}', which is static and can be changed",
                "Make it 'const' or 'readonly', or pass it in as a parameter");
        }

        if (receiver is not null
            && (holder is null || !(source.HasSource(member) || parameters.IsPlainData(holder, member))))
        {
            return ReadPrivate(receiver, member, location) ?? externals.Use(member, receiver, [], location);
        }

        // Each instance of a generic class has statics of its own.
        member = member.IsStatic ? types.Resolve(member.ContainingType).GetMembers(member.Name)[0] : member;
        memory.RequireNotNull(holder);
        MemberPath? path = parameters.Find(holder, member);
        return memory.ValueOf(path ?? throw new RefusalException(Rules.Inaccessible, location, member.Describe()));
    }

    /// <summary>A generic type's own code names its members with its type parameters.</summary>
    private ISymbol WithTypeArguments(ISymbol member) => member.ContainingType.IsGenericType
        ? types.Resolve(member.ContainingType).GetMembers(member.Name)
            .FirstOrDefault(own => own.OriginalDefinition.Is(member.OriginalDefinition)) ?? member
        : member;

    /// <summary>Reads what a method sees of its own object, where that is an item of an array or the like.</summary>
    private ScalarTerm? ReadPrivate(Term receiver, ISymbol member, Location location)
    {
        if (receiver is not ScalarTerm { Operand: var holder }
            || !source.HasSource(member)
            || (member is not IParameterSymbol && source.IsVisible(member))
            || parameters.Reader(member) is not { } format)
        {
            return null;
        }

        ITypeSymbol type = member.ValueType()!;
        return new(code.Emit(
            types.ScalarType(type, location),
            Op.Foreign,
            [holder],
            type.IsEnum() ? $"((int){format})" : format,
            code.Site(location),
            member.ContainingType.Describe())!);
    }

    /// <summary>Whether a property just returns its field, and no derived type can make it do otherwise.</summary>
    private bool IsStored(IPropertySymbol property, MemberPath? holder) =>
        (source.HasSource(property)
            ? property.BackingField() is not null
            : holder is not null && parameters.IsPlainData(holder, property))
        && (!property.IsPolymorphic() || holder is { IsExact: true });
}
