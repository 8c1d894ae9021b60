using PayoffDsl.Generator.Binding.Idioms.Objects;
using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;

namespace PayoffDsl.Generator.Binding.Idioms.Collections;

/// <summary>Binds the making of lists and tables, and their members.</summary>
internal sealed class CollectionBinder(
    BinderParts core, Construction construction, Tables tables, Lists lists, Sources sources, QueryBinder queries)
{
    public Term? Bind(IObjectCreationOperation creation)
    {
        if (!Lists.IsList(creation.Type) || creation.Constructor is not { } constructor)
        {
            return null;
        }

        List<Place> arguments = core.Calls.BindArguments(creation.Arguments, constructor);
        ListTerm list = sources.NewList(constructor, arguments, creation.Location());
        construction.Initialise(list, creation.Initializer);
        return list;
    }

    public Term? Bind(IArrayCreationOperation creation) =>
        core.Types.Resolve(creation.Type!) is IArrayTypeSymbol { Rank: 1 } type && type.AsSequence() is null
            ? tables.Bind(creation, core.Types.Resolve(type.ElementType))
            : null;

    /// <summary>Returns null for one that the core language has: numbers and spreads of arrays, as an array.</summary>
    public Term? Bind(ICollectionExpressionOperation collection)
    {
        ITypeSymbol type = core.Types.Resolve(collection.Type!);
        bool IsPlain(IOperation element) => element is not ISpreadOperation { Operand.Type: { } spread }
            || (core.Types.Resolve(spread) is var held && held.AsSequence() is not null && !MayBeMadeList(held));
        bool isList = Lists.IsList(type) || (type.TypeKind == TypeKind.Interface && type.AsSequence() is null);
        if ((type.ItemType() ?? (isList ? type.EnumeratedType() : null)) is not { } item
            || (!isList && type.AsSequence() is not null && collection.Elements.All(IsPlain)))
        {
            return null;
        }

        Location location = collection.Location();
        ListTerm list = lists.New(item, location);
        foreach (IOperation element in collection.Elements)
        {
            if (element is ISpreadOperation { Operand: var spread })
            {
                AddRange(list, sources.Bind(spread), location);
            }
            else
            {
                lists.Add(list, core.Binder.Bind(element), element.Type, element.Location());
            }
        }

        return isList ? list : sources.ToArray(sources.Of(list, lists.TypeOf(item), location), location);
    }

    /// <summary>Binds a property or the indexer of a list or an array.</summary>
    public Place Member(Term items, ISymbol member, IReadOnlyList<Term> indices, Location location) =>
        (member.Name, indices) switch
        {
            ("Count" or "Length", []) => new FixedPlace(new ScalarTerm(Count(items))),
            (_, [ScalarTerm index]) => Element(items, index.Operand, location),
            _ => throw NotInTheLanguage(member, location),
        };

    public Operand Count(Term items) => items switch
    {
        ListTerm list => lists.Count(list),
        TableTerm table => table.Columns[0].Length,
        _ => core.Memory.NonNull((ViewTerm)items).Length,
    };

    public Place Element(Term items, Operand index, Location location) => items switch
    {
        ListTerm list => lists.Element(list, index, location),
        TableTerm table => tables.Element(table, index, location),
        _ => core.Memory.Element(core.Memory.NonNull((ViewTerm)items), [index], core.Site(location)),
    };

    public Term Call(ListTerm list, IMethodSymbol method, IReadOnlyList<Term> arguments, Location location)
    {
        QueryTerm Items() => sources.Of(list, lists.TypeOf(list.Item), location);
        if (method.Name is "ToArray" or "Contains")
        {
            return queries.Apply(method, [Items(), .. arguments], location);
        }

        int site = core.Site(location);
        Action change = (method.Name, arguments) switch
        {
            ("Add", [var item]) => () => lists.Add(list, item, list.Item, location),
            ("AddRange", [var more]) when more != list =>
                () => AddRange(list, sources.Of(more, method.Parameters[0].Type, location), location),
            ("Insert", [ScalarTerm index, var item]) => () => lists.Insert(list, index.Operand, item, location),
            ("RemoveAt", [ScalarTerm index]) => () => lists.RemoveAt(list, index.Operand, location),
            ("Clear", []) => () => lists.Clear(list),
            ("Reverse", []) => () => lists.Columns(list).ForEach(column => core.Memory.Reverse(column, site)),
            ("Sort", []) when list.Item.AsScalar() is { Name: "double" or "int" } =>
                () => core.Memory.Sort(lists.Columns(list)[0], site),
            _ => throw NotInTheLanguage(method, location),
        };
        change();
        return new NoTerm();
    }

    /// <summary>Binds an index, which may count from the end.</summary>
    public Func<Func<Operand>, Operand> BindIndex(IOperation index)
    {
        index = index is IConversionOperation { Type.Name: "Index" } conversion ? conversion.Operand : index;
        IOperation? back = index is IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } hat ? hat.Operand : null;
        Operand number = (back ?? index).Type.AsScalar() == DataType.Int
            ? core.Binder.Scalar(back ?? index)
            : throw Unsupported(index.Location(), "this kind of index here", "Use an int, or 'Skip' and 'Take'");
        return count => back is null ? number : core.Code.Compute(Op.Subtract, count(), number);
    }

    private static RefusalException NotInTheLanguage(ISymbol member, Location location) => Unsupported(
        location,
        $"this form of '{member.Describe()}' on a collection that is made on the path",
        "Use its count, its indexer, LINQ, or a list's Add, AddRange, Insert, RemoveAt and Clear");

    private bool MayBeMadeList(ITypeSymbol type) =>
        type.IsList() && core.Findings.IsMade(lists.TypeOf(type.ItemType()!));

    private void AddRange(ListTerm list, QueryTerm more, Location location) =>
        sources.ForEach(more, item => lists.Add(list, item, more.Item, location));
}
