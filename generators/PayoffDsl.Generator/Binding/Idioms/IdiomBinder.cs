using PayoffDsl.Generator.Binding.Idioms.Collections;
using PayoffDsl.Generator.Binding.Idioms.Fields;
using PayoffDsl.Generator.Binding.Idioms.Objects;
using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms;

/// <summary>
/// The stage that lowers lambdas, queries, lists and objects to the core language's variables, arrays and loops. It
/// sees each expression first, and returns null for those that it leaves to the core binder.
/// </summary>
internal sealed class IdiomBinder
{
    private readonly BinderParts core;
    private readonly MadeVariables variables;
    private readonly Functions functions;
    private readonly Construction construction;
    private readonly InstanceMembers instances;
    private readonly UserOperators operators;
    private readonly TypeTests typeTests;
    private readonly Sources sources;
    private readonly QueryBinder queries;
    private readonly CollectionBinder collections;
    private readonly WrittenFirst writtenFirst;
    private readonly ScratchFields scratch;
    private readonly MemberIdioms members;
    private IOperation? assigned;

    public IdiomBinder(BinderParts core)
    {
        this.core = core;
        var layout = new Layout(core);
        var virtuals = new VirtualCalls(core);
        var invoker = new Invoker(core, virtuals);
        variables = new(core, layout);
        functions = new(core);
        instances = new(core, virtuals);
        operators = new(core);
        var tables = new Tables(core, layout);
        var lists = new Lists(core, layout, tables);
        sources = new(core, tables, lists);
        construction = new(core, variables, sources.NewList);
        typeTests = new(core);
        queries = new(core, invoker, tables, sources);
        collections = new(core, construction, tables, lists, sources, queries);
        writtenFirst = new(core.Code);
        scratch = new(core, new ScratchArrays(core, layout, tables, writtenFirst), lists);
        members = new(
            core, new Receivers(core, variables, instances), instances, invoker, virtuals, collections, scratch);
    }

    /// <inheritdoc cref="PlaceMaker"/>
    public Place? NewPlace(ITypeSymbol type, string? name, Location location) => variables.New(type, name, location);

    public Term? Bind(IOperation expression)
    {
        if (TakeWaiting(expression) is { } bound)
        {
            return core.Read(bound);
        }

        core.Recovery.Descend();
        Term? term = expression switch
        {
            { ConstantValue: { HasValue: true, Value: null }, Type: { } type } =>
                construction.Default(type, expression.Location()),
            { ConstantValue.HasValue: true } => null,
            IDefaultValueOperation
                or IConversionOperation { Operand: IDefaultValueOperation { Syntax: LiteralExpressionSyntax } } =>
                construction.Default(expression.Type!, expression.Location()),
            IDelegateCreationOperation creation => functions.Bind(creation),
            ITranslatedQueryOperation query => core.Binder.Bind(query.Operation),
            IInvocationOperation call when !core.Calls.IsLeftOut(call) =>
                QueryBinder.Covers(call.TargetMethod) ? queries.Bind(call) : members.Call(call),
            IObjectCreationOperation creation => collections.Bind(creation) ?? construction.Bind(creation),
            IAnonymousObjectCreationOperation creation => construction.Bind(creation),
            IWithOperation copy => construction.Bind(copy),
            IDeconstructionAssignmentOperation assignment => instances.Deconstruct(assignment),
            IArrayCreationOperation creation => collections.Bind(creation),
            ICollectionExpressionOperation collection => collections.Bind(collection),
            IInstanceReferenceOperation => Reference(expression) is { } self ? core.Read(self) : null,
            _ => operators.Bind(expression) ?? typeTests.Bind(expression),
        };
        core.Recovery.Ascend();
        return term;
    }

    public Place? Reference(IOperation reference) => TakeWaiting(reference) ?? reference switch
    {
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver } =>
            Self(construction.Initialised),
        IInstanceReferenceOperation when core.Frames.Current.This is InstanceTerm self => Self(self),
        IParameterReferenceOperation { Parameter: var captured }
            when captured.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor }
                && core.Frames.Find(captured) is null
                && core.Frames.Current.This is InstanceTerm self =>
            instances.Find(self, captured, [], reference.Location(), throughBase: true),
        IFieldReferenceOperation { Instance: null or IInstanceReferenceOperation, Field: var field }
            when functions.InField(field) is { } function => function,
        IFieldReferenceOperation { Field: { ContainingType.IsTupleType: true } item, Instance: { } tuple } =>
            TupleItem(tuple, item),
        IMemberReferenceOperation { Instance: { } instance } member
            and (IFieldReferenceOperation or IPropertyReferenceOperation) =>
            members.Member(member, instance, isAssigned: member == assigned),
        IArrayElementReferenceOperation { Indices: [var index] } element =>
            members.Element(element, element.ArrayReference, index),
        IImplicitIndexerReferenceOperation element => members.Element(element, element.Instance, element.Argument),
        _ => null,
    };

    /// <summary>Notes what is about to be assigned. A struct that is changed needs a variable for each field.</summary>
    public void NoteTarget(IOperation target)
    {
        assigned = target;
        for (; target is IMemberReferenceOperation { Instance: { Type: { } written } instance }; target = instance)
        {
            ITypeSymbol type = core.Types.Resolve(written);
            if (type.IsValueType && ObjectFields.AreKnown(type, core.Source) && !type.Is(core.Parameters.Root.Type))
            {
                core.Findings.NoteMade(type);
            }
        }
    }

    public void ForEach(Term items, ITypeSymbol type, Location location, Action<Term> step) =>
        sources.ForEach(sources.Of(items, type, location), step);

    /// <summary>Adds what needs the whole method: the checks on its scratch fields.</summary>
    public EquatableArray<BoundStatement> Finish(EquatableArray<BoundStatement> method)
    {
        List<Problem> unread = [.. scratch.Finish()];
        if (unread.Count > 0)
        {
            core.Recovery.Report(unread);
        }

        var flow = new ArrayFlow([.. core.Code.Opening, .. method]);
        foreach (int storage in core.Safety.WrittenSharedData(flow))
        {
            scratch.NoteWrite(core.Storages.PathOf(storage));
        }

        method = writtenFirst.Guard(method, flow);
        writtenFirst.Refusals.ForEach(refusal => core.Recovery.Recover(() => throw refusal));
        return core.Code.Opening.Concat(method).ToEquatable();
    }

    private Place? TakeWaiting(IOperation expression)
    {
        Dictionary<IOperation, Place> waiting = core.Frames.Current.Waiting;
        return waiting.Find(expression) is { } bound && waiting.Remove(expression) ? bound : null;
    }

    private Place Self(Term self) => self is InstanceTerm { Type.IsValueType: true } instance
        ? new CompositePlace(core, instance.Type, instance.Fields, null)
        : new FixedPlace(self);

    private Place? TupleItem(IOperation tuple, IFieldSymbol item)
    {
        Place whole = core.Binder.Reference(tuple);
        if (whole is CompositePlace composite)
        {
            return composite[composite.Type.TupleElements[item.ItemNumber()]];
        }

        core.HandBack(tuple, whole);
        return null;
    }
}
