using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Collections;

/// <summary>The operators of LINQ that choose among items.</summary>
internal sealed class Filters(BinderParts core, Tables tables, Sources sources)
{
    private readonly CodeBuilder code = core.Code;

    public QueryTerm Where(QueryTerm source, QueryLambda predicate) => new(source.Item, isInOrder =>
        Sift(source.Open(isInOrder), (index, item, keep, _) => code.If(Test(predicate, isInOrder, item, index), keep)));

    public QueryTerm TakeWhile(QueryTerm source, QueryLambda predicate) => new(source.Item, isInOrder =>
        Sift(source.Open(isInOrder), (index, item, keep, stop) =>
        {
            code.If(code.Compute(Op.Not, Test(predicate, isInOrder, item, index)), stop);
            keep();
        }));

    public QueryTerm SkipWhile(QueryTerm source, QueryLambda predicate) => new(source.Item, isInOrder =>
    {
        Variable skips = code.NewVariable(DataType.Bool, "skips");
        code.Copy(skips, Bool(true));
        return Sift(source.Open(isInOrder), (index, item, keep, _) =>
        {
            code.Copy(skips, code.AndAlso(code.Snapshot(skips), () => Test(predicate, isInOrder, item, index)));
            code.If(code.Compute(Op.Not, skips), keep);
        });
    });

    public QueryTerm Skip(QueryTerm source, Operand count) => new(source.Item, _ => source.Open(false) switch
    {
        { Count: { } all } items when Within(count, all) is var skipped => Part(items, skipped, Minus(all, skipped)),
        var items => Sift(items, (index, _, keep, _) => code.If(code.Compute(Op.GreaterOrEqual, index, count), keep)),
    });

    public QueryTerm Take(QueryTerm source, Operand count) => new(source.Item, _ =>
    {
        Stream items = source.Open(isInOrder: false);
        if (items.Count is { } all)
        {
            return Part(items, Int(0), Within(count, all));
        }

        // It does not ask for an item past the last that it takes.
        Stream taken = Sift(items, (index, _, keep, stop) =>
        {
            keep();
            code.If(code.Compute(Op.GreaterOrEqual, code.Compute(Op.Add, index, Int(1)), count), stop);
        });
        return new(visit => code.If(code.Compute(Op.Greater, count, Int(0)), () => taken.ForEach(visit)), items.Room);
    });

    public QueryTerm TakeLast(QueryTerm source, Operand count, Location location) => new(source.Item, _ =>
    {
        Stream items = ReadAhead(source, location);
        Operand taken = Within(count, items.Count!);
        return Part(items, Minus(items.Count!, taken), taken);
    });

    public QueryTerm SkipLast(QueryTerm source, Operand count, Location location) => new(source.Item, _ =>
    {
        Stream items = ReadAhead(source, location);
        return Part(items, Int(0), Minus(items.Count!, Within(count, items.Count!)));
    });

    public QueryTerm Reverse(QueryTerm source, Location location) =>
        new(source.Item, _ => Backwards(Stored(source, location)));

    public Stream Backwards(Stream items) => Stream.Indexed(
        code, items.Count!, items.Room, index => items.At!(Minus(Minus(items.Count!, Int(1)), index)));

    private static Operand Test(QueryLambda predicate, bool isInOrder, Term item, Operand index) =>
        predicate.Test(isInOrder, predicate.Arity == 1 ? [item] : [item, new ScalarTerm(index)]);

    private Stream ReadAhead(QueryTerm source, Location location) => sources.Lookahead.Open(
        () => source.Open(isInOrder: false) is var items && items.Count is null
            ? Stored(source with { Open = _ => items }, location)
            : items,
        location);

    private Stream Stored(QueryTerm source, Location location) =>
        tables.Open(source.Item, sources.ToColumns(source, isInOrder: false, location), location);

    /// <param name="decide">Is given each item's position, the item, and code that keeps it or ends the pass.</param>
    private Stream Sift(Stream items, Action<Operand, Term, Action, Action> decide) => new(
        visit =>
        {
            int label = code.NewLabel();
            code.Region(label, "ended", () => tables.ForEachNumbered(
                items, (index, item) => decide(index, item, () => visit(item), () => code.Add(new BoundExit(label)))));
        },
        items.Room);

    private Stream Part(Stream items, Operand start, Operand count) =>
        Stream.Indexed(code, count, items.Room, index => items.At!(code.Compute(Op.Add, start, index)));

    private Operand Within(Operand count, Operand all) => code.Call("Min", code.Call("Max", count, Int(0)), all);

    private Operand Minus(Operand x, Operand y) => code.Compute(Op.Subtract, x, y);
}
