using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Bound;
using PayoffDsl.Generator.Diagnostics;
using static PayoffDsl.Generator.Binding.CodeBuilder;

namespace PayoffDsl.Generator.Binding;

internal sealed partial class MethodBinder
{
    private Term BindMember(IMemberReferenceOperation reference)
    {
        Location location = Place(reference);
        RequireAllowed(reference.Member, location, reference.Instance);
        Term? receiver = reference.Instance is null ? null : Bind(reference.Instance);
        ITypeSymbol? type = reference.Instance?.Type is { } written ? Resolve(written) : null;
        if (receiver is ScenarioTerm)
        {
            return new ScalarTerm(scenario.Assets);
        }

        if (type.AsOptional() is not null)
        {
            OptionalTerm optional = ToOptional(receiver!, type!, location);
            return new ScalarTerm(reference.Member.Name == "HasValue" ? optional.HasValue : Unwrap(optional));
        }

        if (receiver is ViewTerm || type is IArrayTypeSymbol)
        {
            switch (reference.Member.Name)
            {
                case "Length" or "Count":
                    return new ScalarTerm(Length(receiver!, type!, location));
                case "IsEmpty" or "IsDefaultOrEmpty":
                    return new ScalarTerm(code.Compute(Op.Equal, ((ViewTerm)receiver!).Length, Int(0)));
            }
        }

        if (reference.Member is { Name: "Empty", IsStatic: true }
            && Resolve(reference.Type!).AsSequence() is { } sequence)
        {
            return memory.Allocate(sequence.Element, [Int(0)], sites.Add(location));
        }

        bool throughBase = reference.Instance?.Syntax is BaseExpressionSyntax;
        return reference is IPropertyReferenceOperation { Property: { IsIndexer: true, GetMethod: { } getter } } indexer
            ? Call(getter, receiver, indexer.Arguments, location, throughBase)
            : ReadMember(receiver, reference.Member, location, throughBase);
    }

    /// <summary>Reads a field, a property or a captured parameter of a primary constructor.</summary>
    private Term ReadMember(Term? receiver, ISymbol member, Location location, bool throughBase = false)
    {
        MemberPath? holder = (receiver as ObjectTerm)?.Path;
        if (receiver is TupleTerm tuple)
        {
            return tuple.Items[ItemNumber((IFieldSymbol)member)];
        }

        if (member is IPropertySymbol { GetMethod: { } declared } && holder is not null && !throughBase)
        {
            member = declared.ImplementationIn(holder.Type).AssociatedSymbol ?? member;
        }

        if (holder == parameters.Root && member.Is(declaration.Dimension))
        {
            return new ScalarTerm(Dimension);
        }

        if (holder == parameters.Root && member.Is(declaration.Dates) && dates is not null)
        {
            return dates;
        }

        if (member is IPropertySymbol property && !IsStored(property, holder))
        {
            return Call(property.GetMethod!, receiver, [], location, throughBase);
        }

        if (member is IFieldSymbol { IsStatic: true, IsReadOnly: false }
            or IPropertySymbol { IsStatic: true, SetMethod: not null })
        {
            throw Refuse(
                Rules.SharedState,
                location,
                $"read '{member.Describe()}', which is static and can be changed",
                "Make it 'const' or 'readonly', or pass it in as a parameter");
        }

        if (receiver is not null && (holder is null || !source.HasSource(member)))
        {
            return External(member, receiver, [], location);
        }

        RequireNotNull(holder);
        MemberPath? path = parameters.Find(holder, member);
        return ValueOf(path ?? throw Refuse(Rules.Inaccessible, location, member.Describe()));
    }

    /// <summary>Whether a property just returns its field, and no derived type can make it do otherwise.</summary>
    private bool IsStored(IPropertySymbol property, MemberPath? holder) =>
        source.HasSource(property)
        && property.BackingField() is not null
        && (!property.IsPolymorphic() || holder is { Type.IsSealed: true });

    private void RequireNotNull(MemberPath? path)
    {
        if (path is not null && parameters.IsNull(path) is { } flag)
        {
            memory.RequireNotNull(memory.Load(flag), path.Description);
        }
    }

    private Term ValueOf(MemberPath path)
    {
        path.IsRead = true;
        if (path.Type.AsOptional() is not null)
        {
            Operand hasValue = code.Compute(Op.Not, memory.Load(parameters.IsNull(path)!.Value));
            return new OptionalTerm(hasValue, memory.Load(parameters.Scalar(path)));
        }

        Term ValueOfItem(IFieldSymbol item) => ValueOf(parameters.Find(path, item.Positional())!);
        return path.Type.AsScalar() is not null ? new ScalarTerm(memory.Load(parameters.Scalar(path)))
            : path.Type.AsSequence() is not null ? memory.Parameter(path)
            : path.Type.TupleElements() is { } items ? new TupleTerm([.. items.Select(ValueOfItem)])
            : new ObjectTerm(path);
    }
}
