using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Collections;

/// <summary>The operators of LINQ that make, change or join items.</summary>
internal sealed class Projections(BinderParts core, Tables tables, Sources sources, Filters filters)
{
    private readonly CodeBuilder code = core.Code;

    public QueryTerm Generate(ITypeSymbol item, Operand count, Func<Operand, Term> at)
    {
        code.Require(
            code.Compute(Op.GreaterOrEqual, count, Int(0)),
            "new ArgumentOutOfRangeException(\"count\", \"The payoff asks for a negative number of items.\")");
        return new(item, _ => Stream.Indexed(code, count, count, at));
    }

    public QueryTerm Select(QueryTerm source, QueryLambda selector) => new(selector.Result, isInOrder =>
    {
        Stream items = source.Open(isInOrder);
        Term Map(Operand index, Term item) =>
            selector.Apply(isInOrder, selector.Arity == 1 ? [item] : [item, new ScalarTerm(index)]);
        return items is { Count: { } count, At: { } at }
            ? Stream.Indexed(code, count, items.Room, index => Map(index, at(index)))
            : new(visit => tables.ForEachNumbered(items, (index, item) => visit(Map(index, item))), items.Room);
    });

    public QueryTerm SelectMany(QueryTerm source, QueryLambda selector, QueryLambda? pairing, ITypeSymbol item) => new(
        item,
        _ => new(
            visit => tables.ForEachNumbered(source.Open(isInOrder: false), (index, outer) =>
            {
                Term inner = selector.Apply(false, selector.Arity == 1 ? [outer] : [outer, new ScalarTerm(index)]);
                sources.Of(inner, selector.Result, selector.Location).Open(isInOrder: false)
                    .ForEach(each => visit(pairing?.Apply(false, outer, each) ?? each));
            }),
            Room: null));

    public QueryTerm Concat(QueryTerm first, QueryTerm second) => new(first.Item, _ =>
    {
        void ForEach(Action<Term> visit)
        {
            first.Open(isInOrder: false).ForEach(visit);
            second.Open(isInOrder: false).ForEach(visit);
        }

        return new(ForEach, Room: null);
    });

    public static QueryTerm Single(ITypeSymbol type, Term item) => new(type, _ => new(visit => visit(item), Int(1)));

    public QueryTerm DefaultIfEmpty(QueryTerm source, Term fallback) => new(source.Item, _ => new(
        visit => code.If(
            code.Compute(Op.Equal, tables.ForEachNumbered(source.Open(false), (_, item) => visit(item)), Int(0)),
            () => visit(fallback)),
        Room: null));

    public QueryTerm Zip(
        QueryTerm first, QueryTerm second, QueryLambda? pairing, ITypeSymbol item, Location location) =>
        new(item, isInOrder =>
        {
            Stream left = first.Open(isInOrder: false), right = second.Open(isInOrder: false);
            Term Pair(Term a, Term b) => pairing?.Apply(isInOrder, a, b) ?? new TupleTerm([a, b]);
            if (left.At is not null && right.At is not null)
            {
                Operand count = code.Call("Min", left.Count!, right.Count!);
                bool isShared = left.Room == left.Count && right.Room == right.Count;
                return Stream.Indexed(code, count, isShared ? count : left.Room, i => Pair(left.At(i), right.At(i)));
            }

            // The second is not asked for an item once the first has ended.
            Stream Limited() => filters.Take(second with { Open = _ => right }, left.Count!).Open(isInOrder: false);
            return right.At is not null ? Alongside(left, right, Pair)
                : left.At is not null ? Alongside(Limited(), left, (b, a) => Pair(a, b))
                : throw new RefusalException(
                    Rules.Linq, location, "'Zip' of two filtered or joined queries", "Call 'ToArray()' on one of them");
        });

    private Stream Alongside(Stream walked, Stream indexed, Func<Term, Term, Term> pair) => new(
        visit =>
        {
            int label = code.NewLabel();
            code.Region(label, "ended", () => tables.ForEachNumbered(walked, (index, item) =>
            {
                code.If(code.Compute(Op.GreaterOrEqual, index, indexed.Count!), () => code.Add(new BoundExit(label)));
                visit(pair(item, indexed.At!(index)));
            }));
        },
        indexed.Room);
}
