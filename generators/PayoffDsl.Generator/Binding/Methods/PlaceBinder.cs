using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Finds the place that an expression names, and refuses to assign what paths share.</summary>
internal sealed class PlaceBinder(
    IBinder binder, CallStack frames, TypeResolver types, Variables variables, MemberBinder members, ArrayBinder arrays)
{
    public Place Target(IOperation target) => target switch
    {
        IDiscardOperation => new DiscardPlace(),
        IDeclarationExpressionOperation declared => binder.Target(declared.Expression),
        ITupleOperation tuple => new TuplePlace([.. tuple.Elements.Select(binder.Target)]),
        IFieldReferenceOperation { Field.IsStatic: true } or IPropertyReferenceOperation { Property.IsStatic: true } =>
            throw CannotChange(target, target.Location()),
        _ => binder.Reference(target) is var place and not FixedPlace
            ? place
            : throw CannotChange(target, target.Location()),
    };

    public Place Reference(IOperation reference)
    {
        Location location = reference.Location();
        switch (reference)
        {
            case ILocalReferenceOperation local:
                return variables.Lookup(local.Local, location);
            case IParameterReferenceOperation { Parameter: var captured }
                when captured.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor }
                    && frames.Find(captured) is null:
                return new FixedPlace(members.ReadMember(frames.Current.This, captured, location));
            case IParameterReferenceOperation parameter:
                return variables.Lookup(parameter.Parameter, location);
            case IFieldReferenceOperation { Field: { ContainingType.IsTupleType: true } field, Instance: { } instance }:
                Place tuple = binder.Reference(instance);
                return tuple is VariablePlace { Variables: TupleTerm items }
                    ? new VariablePlace(items.Items[field.ItemNumber()])
                    : new FixedPlace(members.ReadMember(variables.Read(tuple), field, location));
            case IArrayElementReferenceOperation element:
                return arrays.BindElement(element.ArrayReference, [.. element.Indices], element);
            case IImplicitIndexerReferenceOperation element:
                return arrays.BindElement(element.Instance, [element.Argument], element);
            case IPropertyReferenceOperation { Property.IsIndexer: true, Instance: { } instance } element
                when types.Resolve(instance.Type!) is var list
                    && (list.AsSequence() is not null || list.HoldsRecords()):
                return arrays.BindElement(instance, [element.Arguments[0].Value], element);
            case IMemberReferenceOperation member and (IFieldReferenceOperation or IPropertyReferenceOperation)
                when !member.ConstantValue.HasValue:
                return new FixedPlace(members.Bind(member));
            default:
                return new FixedPlace(binder.Bind(reference));
        }
    }

    private static RefusalException CannotChange(IOperation target, Location location) => target switch
    {
        IMemberReferenceOperation { Instance: ILocalReferenceOperation { Type.IsValueType: true } } =>
            Unsupported(location, "a struct from another project that it changes", "Keep its numbers in locals"),
        IMemberReferenceOperation or IParameterReferenceOperation or IArrayElementReferenceOperation
            or IInstanceReferenceOperation => new RefusalException(
                Rules.SharedState, location, $"change '{target.Syntax}'", "Copy it into a local, and change that"),
        _ => Unsupported(location, "an assignment to this kind of reference", "Assign a local or an element directly"),
    };
}
