using PayoffDsl.Generator.Binding.Idioms.Collections;
using PayoffDsl.Generator.Binding.Idioms.Fields;
using PayoffDsl.Generator.Binding.Idioms.Objects;
using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms;

/// <summary>
/// Binds a call, a member or an element, if its object turns out to be one of the idioms'. Otherwise it returns null,
/// and hands the object back to the core binder.
/// </summary>
internal sealed class MemberIdioms(
    BinderParts core, Receivers receivers, InstanceMembers members, Invoker invoker, VirtualCalls virtuals,
    CollectionBinder collections, ScratchFields scratch)
{
    public Term? Call(IInvocationOperation call)
    {
        (IMethodSymbol method, Location location) = (call.TargetMethod, call.Location());
        if (call.Instance is not { } instance || IsPlain(instance))
        {
            return null;
        }

        if (!ForbiddenMembers.ChangesCollection(method))
        {
            core.Calls.RequireAllowed(method, location, instance);
        }

        Term receiver = receivers.Bind(instance, mayChange: true);
        bool throughBase = instance.Syntax is BaseExpressionSyntax;
        if (receiver is not MadeTerm && (throughBase || !virtuals.IsOpen(method, receiver)))
        {
            bool clears = method.Name == "Clear" && Lists.IsList(instance.Type);
            scratch.NoteWrite(clears ? (receiver as ViewTerm)?.Origin : null);
            NoteOpenRead(receiver, instance, location);
            core.HandBack(instance, new FixedPlace(receiver));
            return null;
        }

        List<Place> arguments = core.Calls.BindArguments(call.Arguments, method);
        return core.Use(receiver, method.ReturnType, location, target =>
        {
            if (Owner(target, method) is ListTerm list)
            {
                return collections.Call(list, method, [.. arguments.Select(core.Read)], location);
            }

            ForbiddenMembers.Refuse(method, location);
            return invoker.Call(method, target, arguments, location, throughBase);
        });
    }

    public Place? Member(IMemberReferenceOperation reference, IOperation instance, bool isAssigned)
    {
        (ISymbol member, Location location) = (reference.Member, reference.Location());
        if (IsPlain(instance))
        {
            return null;
        }

        core.Calls.RequireAllowed(member, location, instance);
        Term receiver = receivers.Bind(instance, mayChange: member is IPropertySymbol);
        var property = reference as IPropertyReferenceOperation;
        IMethodSymbol? getter = property?.Property.GetMethod;
        bool throughBase = instance.Syntax is BaseExpressionSyntax;
        bool isOurIndexer = property is { Property.IsIndexer: true }
            && core.Types.Resolve(instance.Type!).AsSequence() is null
            && (receiver is ViewTerm || (getter is not null && !throughBase && virtuals.IsOpen(getter, receiver)));
        if (!isAssigned && !throughBase && IsOpenProperty(getter, receiver) && property!.Arguments.IsEmpty)
        {
            return new FixedPlace(virtuals.Call(getter!, receiver, [], location));
        }

        if (receiver is not MadeTerm && !isOurIndexer)
        {
            if (isAssigned)
            {
                scratch.NoteAssignment(receiver, member);
            }

            if (scratch.Find(receiver, member, location) is { } own)
            {
                return own;
            }

            NoteOpenRead(receiver, instance, location);
            core.HandBack(instance, new FixedPlace(receiver));
            return null;
        }

        List<Place> indices = property is null
            ? []
            : [.. core.Calls.BindArguments(property.Arguments, getter ?? property.Property.SetMethod!).OfType<Place>()];
        return Among(receiver, reference, target => MemberOf(target, member, indices, location, throughBase));
    }

    /// <summary>Binds an element of an array, or one that is counted from the end.</summary>
    public Place? Element(IOperation element, IOperation collection, IOperation index)
    {
        if (IsPlain(collection))
        {
            return null;
        }

        Term items = core.Binder.Bind(collection);
        if (items is not MadeTerm)
        {
            core.HandBack(collection, new FixedPlace(items));
            return null;
        }

        Location location = element.Location();
        Func<Func<Operand>, Operand> position = collections.BindIndex(index);
        return Among(items, element, target =>
        {
            if (target is ListTerm or TableTerm or ViewTerm)
            {
                return collections.Element(target, position(() => collections.Count(target)), location);
            }

            ITypeSymbol type = core.Types.Resolve(collection.Type!);
            if (element is not IImplicitIndexerReferenceOperation indexer
                || (target is not InstanceTerm && type.ItemType() is not null))
            {
                Operand at = position(() => core.Sequences.Length(target, type, location));
                return core.Sequences.Item(target, type, element.Type!, [at], location);
            }

            Operand Count() => ((ScalarTerm)core.Read(MemberOf(target, indexer.LengthSymbol, [], location))).Operand;
            return MemberOf(target, indexer.IndexerSymbol, [new FixedPlace(new ScalarTerm(position(Count)))], location);
        });
    }

    private void NoteOpenRead(Term receiver, IOperation instance, Location location)
    {
        ITypeSymbol type = core.Types.Resolve(instance.Type!);
        if (receiver is ScalarTerm && ObjectFields.AreKnown(type, core.Source))
        {
            core.Findings.OpenReads[core.Site(location)] = type;
        }
    }

    private bool IsOpenProperty(IMethodSymbol? getter, Term receiver) =>
        getter is not null && !core.Members.IsGiven(getter.AssociatedSymbol!) && virtuals.IsOpen(getter, receiver);

    /// <summary>Returns the list that an object is, for a member that it inherits from that.</summary>
    private Term Owner(Term target, ISymbol member) => target is InstanceTerm { Base: { } list } instance
        && ((member as IPropertySymbol)?.GetMethod ?? member) is IMethodSymbol method
        && !core.Source.HasSource(virtuals.Implementation(method, instance.Type))
            ? list
            : target;

    /// <summary>Whether its type alone shows that an object is the core language's.</summary>
    private bool IsPlain(IOperation instance) => instance.Type is null || core.Types.Resolve(instance.Type) switch
    {
        IArrayTypeSymbol array => array.AsSequence() is not null,
        { IsValueType: true } type => !core.Source.HasSource(type) || type.TypeKind == TypeKind.Enum,
        _ => false,
    };

    private Place MemberOf(
        Term target, ISymbol member, List<Place> indices, Location location, bool throughBase = false) =>
        Owner(target, member) switch
        {
            InstanceTerm instance => members.Find(instance, member, indices, location, throughBase),
            var items and (ListTerm or TableTerm or ViewTerm) =>
                collections.Member(items, member, [.. indices.Select(core.Read)], location),
            _ when member is IPropertySymbol { IsIndexer: true, GetMethod: { } getter } =>
                new FixedPlace(invoker.Call(getter, target, indices, location)),
            _ => scratch.Find(target, member, location)
                ?? new FixedPlace(core.Members.ReadMember(target, member, location)),
        };

    /// <summary>Returns a place in whichever object a term turns out to be.</summary>
    private Place Among(Term receiver, IOperation reference, Func<Term, Place> placeIn)
    {
        if (receiver is not (ChoiceTerm or DefaultTerm))
        {
            if (receiver is MadeTerm made)
            {
                core.RequireNotNull(made);
            }

            return placeIn(receiver);
        }

        Location location = reference.Location();
        ITypeSymbol nothing = core.Source.Compilation.GetSpecialType(SpecialType.System_Void);
        return new ComputedPlace(
            () => core.Use(receiver, reference.Type!, location, target => core.Read(placeIn(target))),
            (value, type, at) => core.Use(receiver, nothing, location, target =>
            {
                Place place = placeIn(target) is var found and not FixedPlace ? found : throw new RefusalException(
                    Rules.SharedState,
                    location,
                    $"change '{reference.Syntax}'",
                    "Copy it into a local, and change that");
                core.Variables.Write(place, value, type, at);
                return new NoTerm();
            }));
    }
}
