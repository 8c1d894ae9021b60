using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Bound;
using PayoffDsl.Generator.Diagnostics;
using static PayoffDsl.Generator.Binding.CodeBuilder;

namespace PayoffDsl.Generator.Binding;

internal sealed partial class MethodBinder
{
    /// <summary>
    /// The locals and parameters of the method that declares a symbol, which a local function may have captured.
    /// </summary>
    private Dictionary<ISymbol, Place> Scope(ISymbol symbol) => Owner(symbol).Places;

    private InlineFrame Owner(ISymbol symbol) =>
        frames.FirstOrDefault(frame => frame.Method.Is(symbol.ContainingSymbol)) ?? Frame;

    private Place Lookup(ISymbol symbol, Location location) =>
        Scope(symbol).GetOrAdd(symbol, () => NewPlace(symbol.ValueType()!, symbol.Name, location));

    private Place NewPlace(ITypeSymbol type, string? name, Location location) =>
        type.IsScenario()
            ? new FixedPlace(new ScenarioTerm())
            : new VariablePlace(NewVariables(Resolve(type), name, location));

    private Term NewVariables(ITypeSymbol type, string? name, Location location)
    {
        if (type.AsOptional() is { } inner)
        {
            Variable hasValue = code.NewVariable(DataType.Bool, name is null ? null : "has" + Identifiers.Pascal(name));
            return new OptionalTerm(hasValue, code.NewVariable(inner.AsScalar()!, name));
        }

        Term NewItem(IFieldSymbol item) =>
            NewVariables(Resolve(item.Type), name is null ? null : name + Identifiers.Pascal(item.Name), location);
        return type.AsSequence() is { } sequence ? memory.NewVariables(sequence, name)
            : type.TupleElements() is { } items ? new TupleTerm([.. items.Select(NewItem)])
            : new ScalarTerm(code.NewVariable(ScalarType(type, location), name));
    }

    /// <summary>Gives a local or a parameter its first value or, if it is a reference, what it refers to.</summary>
    private void Declare(ISymbol symbol, Place initial, bool isReference, Location location)
    {
        if (isReference)
        {
            Scope(symbol)[symbol] = initial;
            return;
        }

        ITypeSymbol type = Resolve(symbol.ValueType()!);
        Term value = Read(initial);
        if (type.AsSequence() is not null)
        {
            value = ToView(value, type, location);
            if (Memory.StorageOf((ViewTerm)value) is { } storage && storages[storage].Name == Memory.UnnamedArray)
            {
                storages.Rename(storage, symbol.Name);
            }
        }

        // A span or an object that is never reassigned keeps what is known about where it came from.
        if (value is ViewTerm or ObjectTerm && !Owner(symbol).Source.Reassigned.Contains(symbol))
        {
            Scope(symbol)[symbol] = new FixedPlace(value);
        }
        else
        {
            Place place = Scope(symbol).Find(symbol) as VariablePlace ?? NewPlace(type, symbol.Name, location);
            Scope(symbol)[symbol] = place;
            Write(place, value, type, location);
        }
    }

    /// <summary>Binds something that is about to be assigned.</summary>
    private Place Target(IOperation target) => target switch
    {
        IDiscardOperation => new DiscardPlace(),
        IDeclarationExpressionOperation declared => Target(declared.Expression),
        ITupleOperation tuple => new TuplePlace([.. tuple.Elements.Select(Target)]),
        IFieldReferenceOperation { Field.IsStatic: true } or IPropertyReferenceOperation { Property.IsStatic: true } =>
            throw CannotChange(target),
        _ => Reference(target) is var place and not FixedPlace ? place : throw CannotChange(target),
    };

    private RefusalException CannotChange(IOperation target) => target switch
    {
        IMemberReferenceOperation { Instance: ILocalReferenceOperation { Type.IsValueType: true } } =>
            Unsupported(Place(target), "a struct that it changes", "Keep a path's state in locals or a tuple"),
        IMemberReferenceOperation or IParameterReferenceOperation or IArrayElementReferenceOperation
            or IInstanceReferenceOperation => Refuse(
                Rules.SharedState, Place(target), $"change '{target.Syntax}'", "Copy it into a local, and change that"),
        _ => Unsupported(
            Place(target), "an assignment to this kind of reference", "Assign a local or an element directly"),
    };

    private Place Reference(IOperation reference)
    {
        Location location = Place(reference);
        switch (reference)
        {
            case ILocalReferenceOperation local:
                return Lookup(local.Local, location);
            case IParameterReferenceOperation { Parameter: var captured }
                when captured.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor }:
                return new FixedPlace(ReadMember(Frame.This, captured, location));
            case IParameterReferenceOperation parameter:
                return Lookup(parameter.Parameter, location);
            case IFieldReferenceOperation { Field: { ContainingType.IsTupleType: true } field, Instance: { } instance }:
                Place tuple = Reference(instance);
                return tuple is VariablePlace { Variables: TupleTerm items }
                    ? new VariablePlace(items.Items[ItemNumber(field)])
                    : new FixedPlace(ReadMember(Read(tuple), field, location));
            case IArrayElementReferenceOperation element:
                return BindElement(element.ArrayReference, [.. element.Indices], element);
            case IImplicitIndexerReferenceOperation element:
                return BindElement(element.Instance, [element.Argument], element);
            case IPropertyReferenceOperation { Property.IsIndexer: true, Instance: { } instance } element
                when Resolve(instance.Type!).AsSequence() is not null:
                return BindElement(instance, [element.Arguments[0].Value], element);
            case IMemberReferenceOperation member and (IFieldReferenceOperation or IPropertyReferenceOperation)
                when !member.ConstantValue.HasValue:
                return new FixedPlace(BindMember(member));
            default:
                return new FixedPlace(Bind(reference));
        }
    }

    private static int ItemNumber(IFieldSymbol field) => field.ContainingType.TupleElements
        .TakeWhile(element => element.Positional().Name != field.Positional().Name)
        .Count();

    private Term Read(Place place) => place switch
    {
        FixedPlace fixedPlace => fixedPlace.Value,
        VariablePlace variables => Snapshot(variables.Variables),
        ElementPlace element => new ScalarTerm(memory.Read(element)),
        RefusedPlace => throw new RefusalException(null),
        _ => new NoTerm(),
    };

    private Term Snapshot(Term variables) => variables switch
    {
        TupleTerm tuple => new TupleTerm([.. tuple.Items.Select(Snapshot)]),
        OptionalTerm optional => new OptionalTerm(code.Snapshot(optional.HasValue), code.Snapshot(optional.Value)),
        ViewTerm view => new ViewTerm(
            view.Element,
            code.Snapshot(view.Handle),
            code.Snapshot(view.Offset),
            code.Snapshot(view.Length),
            [.. view.Extents.Select(extent => code.Snapshot(extent))]),
        _ => new ScalarTerm(code.Snapshot(((ScalarTerm)variables).Operand)),
    };

    /// <param name="place">Where to write.</param>
    /// <param name="value">What to write. No term leaves the place with no defined value.</param>
    /// <param name="type">The type of the value.</param>
    /// <param name="location">The place of the value in the source.</param>
    private void Write(Place place, Term value, ITypeSymbol? type, Location location)
    {
        switch (place)
        {
            case TuplePlace tuple:
                IReadOnlyList<Term>? items = value is NoTerm ? null : Unpack(value, type!, location).Items;
                for (int i = 0; i < tuple.Items.Count; i++)
                {
                    Write(tuple.Items[i], items?[i] ?? value, Resolve(type!).TupleElements()?[i].Type, location);
                }

                break;
            case VariablePlace { Variables: TupleTerm variables }:
                var places = new TuplePlace([.. variables.Items.Select(item => new VariablePlace(item))]);
                Write(places, value, type, location);
                break;
            case VariablePlace { Variables: ViewTerm variables }:
                WriteView(variables, value is NoTerm ? null : ToView(value, type!, location));
                break;
            case VariablePlace { Variables: OptionalTerm { HasValue: Variable hasValue, Value: Variable held } }:
                OptionalTerm? optional = value is NoTerm ? null : ToOptional(value, type!, location);
                code.Copy(hasValue, optional?.HasValue ?? Bool(false));
                Term inner = optional is null ? value : new ScalarTerm(optional.Value);
                code.Copy(held, Widen(inner, held.Type, type, location));
                break;
            case VariablePlace { Variables: ScalarTerm { Operand: Variable variable } }:
                code.Copy(variable, Widen(value, variable.Type, type, location));
                break;
            case ElementPlace element:
                memory.Write(element, Widen(value, element.View.Element, type, location));
                break;
        }
    }

    private void WriteView(ViewTerm variables, ViewTerm? value)
    {
        static IEnumerable<Operand> Parts(ViewTerm view) => [view.Handle, view.Offset, view.Length, .. view.Extents];
        Operand? handle = value?.Origin is null
            ? value?.Handle
            : code.Choose(memory.IsNull(value), DataType.Int, () => Int(ArrayFlow.NoStorage), () => value.Handle);
        List<Operand>? parts = value is null ? null : [.. Parts(value with { Handle = handle! })];
        foreach ((Operand variable, int i) in Parts(variables).Select((variable, i) => (variable, i)))
        {
            code.Copy((Variable)variable, parts?[i] ?? new Literal(Ir.Constant.Undefined(DataType.Int)));
        }
    }

    /// <summary>Makes the conversions that a deconstruction or a <c>foreach</c> implies without showing them.</summary>
    private Operand Widen(Term value, DataType wanted, ITypeSymbol? type, Location location)
    {
        // After a pattern has shown that it has a value, C# reads a nullable as that value.
        value = value is OptionalTerm optional && !wanted.IsOpaque ? new ScalarTerm(optional.Value) : value;
        Operand operand = value is NoTerm
            ? new Literal(Ir.Constant.Undefined(wanted))
            : ToScalar(value, type, location);
        return operand.Type == wanted ? operand
            : operand.Type.IsOpaque || wanted.IsOpaque
                ? Foreign(wanted, $"(({wanted.Name}){{0}})", type!, location, operand)
            : wanted == DataType.Double ? code.Compute(Op.ToDouble, operand)
            : code.ComputeAt(sites.Add(location), Op.ToInt, operand);
    }
}
