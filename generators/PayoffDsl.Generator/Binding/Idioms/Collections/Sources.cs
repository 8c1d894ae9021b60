using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;

namespace PayoffDsl.Generator.Binding.Idioms.Collections;

/// <summary>Turns any sequence into a query, and a query into an array or a list.</summary>
internal sealed class Sources(BinderParts core, Tables tables, Lists lists)
{
    public Lookahead Lookahead { get; } = new(core, lists);

    /// <summary>Looks through a conversion to an interface, which would hide what a sequence is.</summary>
    public static IOperation Unconverted(IOperation value) =>
        value is IConversionOperation { IsImplicit: true, OperatorMethod: null, Operand: { Type: { } type } inner }
            && (type.ItemType() ?? type.EnumeratedType()) is not null
            && inner is not ICollectionExpressionOperation
            ? inner
            : value;

    public QueryTerm Bind(IOperation sequence)
    {
        sequence = Unconverted(sequence);
        return Of(core.Binder.Bind(sequence), sequence.Type!, sequence.Location());
    }

    public QueryTerm Of(Term items, ITypeSymbol type, Location location)
    {
        type = core.Types.Resolve(items is ObjectTerm { Path.Type: var declared } ? declared : type);
        ITypeSymbol item = core.Types.Resolve(type.ItemType() ?? type.EnumeratedType() ?? throw Unseen(type, location));
        return items as QueryTerm ?? new QueryTerm(item, isInOrder => Open(items, type, item, isInOrder, location));
    }

    public void ForEach(QueryTerm query, Action<Term> step) =>
        Lookahead.Pass(() => query.Open(isInOrder: true).ForEach(step));

    public ListTerm ToList(QueryTerm query, Location location)
    {
        ListTerm list = lists.New(query.Item, location);
        ForEach(query, item => lists.Add(list, item, query.Item, location));
        return list;
    }

    /// <summary>Binds a constructor of <c>List</c>. A capacity is only a hint.</summary>
    public ListTerm NewList(IMethodSymbol constructor, List<Place> arguments, Location location)
    {
        ITypeSymbol item = core.Types.Resolve(constructor.ContainingType.TypeArguments[0]);
        return constructor.Parameters is [{ Type: { TypeKind: TypeKind.Interface } items }]
            ? ToList(Of(core.Read(arguments[0]), items, location) with { Item = item }, location)
            : lists.New(item, location);
    }

    public List<ViewTerm> ToColumns(QueryTerm query, bool isInOrder, Location location) => Lookahead.Pass(() =>
    {
        Stream items = query.Open(isInOrder);
        if (items.Room is null)
        {
            items = lists.Open(ToList(query with { Open = _ => items }, location), location);
        }

        return tables.Fill(query.Item, items, location);
    });

    public Term ToArray(QueryTerm query, Location location) =>
        tables.Array(query.Item, ToColumns(query, isInOrder: true, location));

    private static RefusalException Unseen(ITypeSymbol type, Location location) => Unsupported(
        location,
        $"the items of a value of type '{type.Describe()}', which it cannot index",
        "Declare it as an array, a List, an IReadOnlyList or an ImmutableArray");

    private bool EnumeratesItself(INamedTypeSymbol type) => type.Lineage().Where(core.Source.HasSource)
        .Any(own => own.MemberNames.Any(name => name.EndsWith("GetEnumerator", StringComparison.Ordinal)));

    /// <summary>Inlines an iterator, with the code that takes its items at each <c>yield</c>.</summary>
    private void Run(IteratorTerm iterator, Action<Term> visit, Location location)
    {
        InlineFrame[] consumer = [.. core.Frames];
        Term BindBody()
        {
            core.Frames.Current.Yield = item => core.Frames.Within(consumer, () =>
            {
                visit(item);
                return item;
            });
            return core.Inliner.BindBody(null, location);
        }

        // An iterator of a struct works on a copy.
        Term? receiver = iterator.Receiver is InstanceTerm { Type.IsValueType: true }
            ? throw Unsupported(location, "an iterator of a struct that is made on the path", "Make the method static")
            : iterator.Receiver;
        core.Frames.Within(
            iterator.Frames,
            () => core.Inliner.Enter(iterator.Method, receiver, iterator.Arguments, location, BindBody));
    }

    private Stream Open(Term items, ITypeSymbol type, ITypeSymbol item, bool isInOrder, Location location)
    {
        if (items is MadeTerm made)
        {
            core.RequireNotNull(made);
        }

        switch (items)
        {
            case ListTerm list:
                return lists.Open(list, location);
            case InstanceTerm { Base: ListTerm list } instance when !EnumeratesItself(instance.Type):
                return lists.Open(list, location);
            case IteratorTerm iterator:
                return new Stream(visit => Run(iterator, visit, location), Room: null);
            case TableTerm table:
                return tables.Open(table.Item, table.Columns, location);
            case ViewTerm view:
                return tables.Open(item, [type.IsSpan() ? view : core.Memory.NonNull(view)], location);
            case ChoiceTerm or DefaultTerm:
                Stream Option(Term option) => Of(option, type, location).Open(isInOrder);
                void Visit(Action<Term> visit) => core.ForEachOption(items, option =>
                    (option is DefaultTerm ? null : Option(option))?.ForEach(visit));
                return new Stream(Visit, Room: null);
            case not MadeTerm when type.ItemType() is not null && type is not IArrayTypeSymbol { Rank: > 1 }:
                Operand count = core.Sequences.Length(items, type, location);
                Term At(Operand index) => core.Read(core.Sequences.Item(items, type, item, [index], location));
                return Stream.Indexed(core.Code, count, count, At);
            default:
                throw Unseen((items as InstanceTerm)?.Type ?? type, location);
        }
    }
}
