using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Collections;

/// <summary>The operators of LINQ that look for an item.</summary>
internal sealed class Searches(BinderParts core, Tables tables, Filters filters, Sorting sorting)
{
    private readonly CodeBuilder code = core.Code;

    public Operand Any(Stream items, Func<Term, Operand> matches) => Find(items, matches, _ => { }, stops: true);

    public Operand Contains(QueryTerm source, Operand wanted, Location location) => Any(source.Open(false), item =>
    {
        Operand value = core.Coercions.ToScalar(item, source.Item, location);
        if (value.Type != DataType.Double)
        {
            return code.Compute(Op.Equal, value, wanted);
        }

        Operand bothNaN = code.Compute(Op.And, code.Compute(Op.IsNaN, value), code.Compute(Op.IsNaN, wanted));
        return code.Compute(Op.Or, code.ComputeAt(core.Site(location), Op.Equal, value, wanted), bothNaN);
    });

    /// <summary>Binds <c>First</c> or <c>Last</c>.</summary>
    /// <param name="fallback">The result if there is no such item, or null to throw.</param>
    public Term End(QueryTerm source, bool isLast, QueryLambda? predicate, Term? fallback, Location location)
    {
        Stream items = source.Open(isInOrder: false);
        bool stops = !isLast || items.At is not null;
        items = isLast && stops ? filters.Backwards(items) : items;
        if (items.At is not null && predicate is null && fallback is null)
        {
            Reductions.RequireItems(code, code.Compute(Op.Greater, items.Count!, Int(0)));
            return items.At(Int(0));
        }

        if (fallback is null or DefaultTerm && IsKeptByIndex(source, items))
        {
            Variable position = code.NewVariable(DataType.Int, "position");
            code.Copy(position, Int(0));
            Operand Matches(Term index) => predicate?.Test(false, items.At!(Number(index))) ?? Bool(true);
            void Note(Term index) => code.Copy(position, Number(index));
            Operand exists = Find(Indices(items), Matches, Note, stops: true);
            return ItemIf(exists, items, code.Snapshot(position), mayBeNull: fallback is not null, location);
        }

        Place result = core.NewResult(source.Item, location);
        void Keep(Term item) => core.Variables.Write(result, item, source.Item, location);
        Keep(fallback ?? new NoTerm());
        Operand isFound = Find(items, item => predicate?.Test(false, item) ?? Bool(true), Keep, stops);
        Reductions.RequireItems(code, fallback is null ? isFound : Bool(true));
        return core.Read(result);
    }

    public Term ElementAt(QueryTerm source, Operand index, Location location)
    {
        const string Outside =
            "new ArgumentOutOfRangeException(\"index\", \"The payoff asks for an item that its sequence lacks.\")";
        code.Require(code.Compute(Op.GreaterOrEqual, index, Int(0)), Outside);
        Stream items = source.Open(isInOrder: false);
        if (items.At is not null)
        {
            code.Require(code.Compute(Op.Less, index, items.Count!), Outside);
            return items.At(index);
        }

        Place result = core.NewResult(source.Item, location);
        void Keep(Term item) => core.Variables.Write(result, item, source.Item, location);
        Keep(new NoTerm());
        Stream rest = filters.Skip(source with { Open = _ => items }, index).Open(isInOrder: false);
        code.Require(Find(rest, _ => Bool(true), Keep, stops: true), Outside);
        return core.Read(result);
    }

    /// <summary>Returns the first of the items that a key would sort first.</summary>
    /// <param name="fallback">The null that is the result if there are no items. Without one, it throws.</param>
    public Term Best(QueryTerm source, SortKey key, Term? fallback, Location location)
    {
        Stream items = source.Open(isInOrder: false);
        bool byIndex = fallback is null or DefaultTerm && IsKeptByIndex(source, items);
        ITypeSymbol kept = byIndex ? core.Source.Compilation.GetSpecialType(SpecialType.System_Int32) : source.Item;
        Place best = core.NewResult(kept, location);
        void Keep(Term item) => core.Variables.Write(best, item, kept, location);
        Keep(byIndex ? new ScalarTerm(Int(0)) : fallback ?? new NoTerm());
        bool isDouble = (key.Selector?.Result ?? source.Item).AsScalar() == DataType.Double;
        Variable bestKey = code.NewVariable(isDouble ? DataType.Double : DataType.Int, "bestKey");
        code.Copy(bestKey, Zero(bestKey.Type));
        Operand count = tables.ForEachNumbered(items, (index, item) =>
        {
            Operand own = sorting.KeyOf(key, item, source.Item);
            code.If(code.OrElse(code.Compute(Op.Equal, index, Int(0)), () => sorting.IsAfter(key, bestKey, own)), () =>
            {
                code.Copy(bestKey, own);
                Keep(byIndex ? new ScalarTerm(index) : item);
            });
        });
        Operand exists = code.Compute(Op.Greater, count, Int(0));
        if (byIndex)
        {
            return ItemIf(exists, items, Number(core.Read(best)), mayBeNull: fallback is not null, location);
        }

        Reductions.RequireItems(code, fallback is null ? exists : Bool(true));
        return core.Read(best);
    }

    private static Operand Number(Term index) => ((ScalarTerm)index).Operand;

    /// <summary>An item of a parameter is looked up again, since a variable would not carry its Greeks.</summary>
    private bool IsKeptByIndex(QueryTerm source, Stream items) =>
        items.At is not null && source.Item.AsScalar() is null && !core.Findings.IsMade(source.Item);

    /// <summary>Returns an item that a search has found. If it found none, it returns null or throws.</summary>
    private Term ItemIf(Operand exists, Stream items, Operand index, bool mayBeNull, Location location)
    {
        if (!mayBeNull)
        {
            Reductions.RequireItems(code, exists);
            return items.At!(index);
        }

        Term item = new NoTerm();
        ITypeSymbol anyObject = core.Source.Compilation.ObjectType;
        Operand IsNull(Term found) => core.Coercions.IsNull(found, anyObject, location);
        Operand isNull = code.Choose(exists, DataType.Bool, () => IsNull(item = items.At!(index)), () => Bool(true));
        Operand tag = code.Compute(Op.Select, exists, Int(1), Int(0));
        return new ChoiceTerm(tag, [(1, item), (0, new DefaultTerm())]) { IsNull = isNull };
    }

    private Stream Indices(Stream items) =>
        Stream.Indexed(code, items.Count!, items.Room, index => new ScalarTerm(index));

    private Operand Find(Stream items, Func<Term, Operand> matches, Action<Term> keep, bool stops)
    {
        Variable isFound = code.NewVariable(DataType.Bool, "found");
        code.Copy(isFound, Bool(false));
        int label = code.NewLabel();
        code.Region(label, "found", () => items.ForEach(item => code.If(matches(item), () =>
        {
            keep(item);
            code.Copy(isFound, Bool(true));
            code.Add(stops ? [new BoundExit(label)] : []);
        })));
        return code.Snapshot(isFound);
    }
}
