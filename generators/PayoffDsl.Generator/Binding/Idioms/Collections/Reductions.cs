using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Collections;

/// <summary>The operators of LINQ that fold a sequence into one value, in the framework's order.</summary>
internal sealed class Reductions(BinderParts core, Tables tables)
{
    private readonly CodeBuilder code = core.Code;

    public static void RequireItems(CodeBuilder code, Operand hasItems) => code.Require(
        hasItems, "new InvalidOperationException(\"The payoff asks for an item of a sequence that has none.\")");

    /// <summary>Binds <c>Sum</c>, <c>Average</c>, <c>Min</c> or <c>Max</c>.</summary>
    public ScalarTerm OfNumbers(string name, QueryTerm source, Location location)
    {
        if (source.Item.AsScalar() is not { Name: "double" or "int" } type)
        {
            throw new RefusalException(
                Rules.Linq,
                location,
                $"'{name}' of items of type '{source.Item.Describe()}'",
                "Select a double or an int");
        }

        bool isDouble = type == DataType.Double;
        Operand AsDouble(Operand number) => isDouble ? number : code.Compute(Op.ToDouble, number);
        (Operand Start, Func<Operand, Operand, Operand> Step) rule = (name, isDouble) switch
        {
            // Ints add up exactly in a double, where their overflow can be seen.
            ("Sum" or "Average", _) => (Double(0), (sum, x) => code.Compute(Op.Add, sum, AsDouble(x))),
            (_, false) => (Int(name == "Min" ? int.MaxValue : int.MinValue), (best, x) => code.Call(name, best, x)),

            // To LINQ, NaN is less than any number: Min returns it, and Max passes over it.
            ("Min", _) => (Double(double.PositiveInfinity), (best, x) => Better(x, best, Op.Less, x)),
            _ => (Double(double.NaN), (best, x) => Better(x, best, Op.Greater, best)),
        };
        Variable result = code.NewVariable(rule.Start.Type, name == "Average" ? "sum" : name);
        code.Copy(result, rule.Start);

        // Min stops at a NaN.
        Operand count = tables.ForEachNumbered(source.Open(isInOrder: name != "Min"), (_, item) =>
            code.Copy(result, rule.Step(result, core.Coercions.ToScalar(item, source.Item, location))));
        if (name == "Sum")
        {
            return new(isDouble ? code.Snapshot(result) : code.CheckedInt(result));
        }

        RequireItems(code, code.Compute(Op.Greater, count, Int(0)));
        return new(name == "Average"
            ? code.Compute(Op.Divide, result, code.Compute(Op.ToDouble, count))
            : code.Snapshot(result));
    }

    public ScalarTerm Count(QueryTerm source, bool isInOrder) => new(source.Open(isInOrder) switch
    {
        { Count: { } known } when !isInOrder => known,
        var items => tables.ForEachNumbered(items, (_, _) => { }),
    });

    /// <param name="seed">Null to start from the first item.</param>
    public Term Aggregate(QueryTerm source, Term? seed, QueryLambda step, Location location)
    {
        Place total = core.Variables.NewPlace(step.Result, "total", location);
        void Set(Term value) => core.Variables.Write(total, value, step.Result, location);
        Set(seed ?? new NoTerm());
        Operand count = tables.ForEachNumbered(source.Open(isInOrder: true), (index, item) =>
        {
            void Combine() => Set(step.Apply(isInOrder: true, core.Read(total), item));
            if (seed is null)
            {
                code.If(code.Compute(Op.Equal, index, Int(0)), () => Set(item), Combine);
            }
            else
            {
                Combine();
            }
        });
        RequireItems(code, seed is null ? code.Compute(Op.Greater, count, Int(0)) : Bool(true));
        return core.Read(total);
    }

    private Operand Better(Operand item, Operand best, Op beats, Operand winsIfNaN) => code.Compute(
        Op.Select, code.Compute(Op.Or, code.Compute(beats, item, best), code.Compute(Op.IsNaN, winsIfNaN)), item, best);
}
