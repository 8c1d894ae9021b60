using PayoffDsl.Generator.Bound;
using PayoffDsl.Generator.Diagnostics;

namespace PayoffDsl.Generator.Binding;

/// <summary>Collects bound statements.</summary>
internal sealed class CodeBuilder
{
    private List<BoundStatement> statements = [];
    private int labelCount, operationCount;

    public int VariableCount { get; private set; }

    public static Literal Int(int value) => new(Constant.Of(value));

    public static Literal Double(double value) => new(Constant.Of(value));

    public static Literal Bool(bool value) => new(Constant.Of(value));

    public Variable NewVariable(DataType type, string? name = null) =>
        new(VariableCount++, name is null ? null : Identifiers.Camel(name), type);

    public int NewLabel() => labelCount++;

    /// <summary>Counts towards the limit on a payoff's size.</summary>
    public void Count()
    {
        if (++operationCount > PayoffSizeLimits.Operations)
        {
            throw new LimitException(
                $"with its helpers inlined it has more than {PayoffSizeLimits.Operations} operations");
        }
    }

    public void Add(BoundStatement statement) => statements.Add(statement);

    public void Add(IEnumerable<BoundStatement> more) => statements.AddRange(more);

    /// <summary>Adds an operation, and returns its result if it has one.</summary>
    public Variable? Emit(
        DataType? type,
        Op op,
        IEnumerable<Operand> operands,
        string? text = null,
        int? site = null,
        string? subject = null)
    {
        Count();
        Variable? target = type is null ? null : NewVariable(type);
        Add(new BoundOperation(target, op, operands.ToEquatable()) { Text = text, Site = site, Subject = subject });
        return target;
    }

    public Operand Compute(Op op, params Operand[] operands) => ComputeAt(null, op, operands);

    /// <summary>Adds an operation at which the payoff may jump.</summary>
    public Operand ComputeAt(int? site, Op op, params Operand[] operands) =>
        Emit(BlockBuilder.TypeOf(op, [.. operands.Select(operand => operand.Type)]), op, operands, site: site)!;

    public Operand Call(string function, params Operand[] operands) =>
        Emit(operands[0].Type, Op.Function, operands, function)!;

    public void Copy(Variable target, Operand value) => Add(new BoundOperation(target, Op.Copy, new([value])));

    /// <summary>
    /// Returns an operand that keeps a variable's present value, whatever is assigned to the variable later.
    /// </summary>
    public Operand Snapshot(Operand operand, string? name = null)
    {
        if (operand is Literal)
        {
            return operand;
        }

        Variable copy = NewVariable(operand.Type, name);
        Copy(copy, operand);
        return copy;
    }

    public void Check(Operand index, Operand length, string what) => Emit(null, Op.Check, [index, length], what);

    /// <param name="condition">What must hold.</param>
    /// <param name="exception">The code that creates the exception to throw if it does not.</param>
    public void Require(Operand condition, string exception) => Emit(null, Op.Require, [condition], exception);

    /// <summary>Returns the statements that an action adds, without adding them.</summary>
    public EquatableArray<BoundStatement> Capture(Action action)
    {
        List<BoundStatement> outer = statements;
        statements = [];
        try
        {
            action();
            return statements.ToEquatable();
        }
        finally
        {
            statements = outer;
        }
    }

    public void If(Operand condition, Action whenTrue, Action? whenFalse = null) =>
        Add(new BoundIf(condition, Capture(whenTrue), Capture(whenFalse ?? (() => { }))));

    /// <summary>Returns one of two operands, and computes only that one.</summary>
    public Operand Choose(Operand condition, DataType type, Func<Operand> whenTrue, Func<Operand> whenFalse)
    {
        Variable result = NewVariable(type);
        If(condition, () => Copy(result, whenTrue()), () => Copy(result, whenFalse()));
        return result;
    }

    public Operand AndAlso(Operand left, Func<Operand> right) => Choose(left, DataType.Bool, right, () => Bool(false));

    public Operand OrElse(Operand left, Func<Operand> right) => Choose(left, DataType.Bool, () => Bool(true), right);

    /// <param name="label">The label that exits from the region name.</param>
    /// <param name="flagName">A name for whether a lane has taken such an exit.</param>
    /// <param name="body">Adds the region's statements.</param>
    public void Region(int label, string flagName, Action body)
    {
        EquatableArray<BoundStatement> inside = TailExits.Remove(Capture(body), label);
        Add(inside.Flatten().Contains(new BoundExit(label)) ? [new BoundRegion(label, flagName, inside)] : inside);
    }

    /// <summary>Adds a loop whose index runs from zero to below a count.</summary>
    public void For(Operand count, Action<Operand> body, int? label = null)
    {
        Variable index = NewVariable(DataType.Int, "index");
        Copy(index, Int(0));
        var counter = new BoundCounter(index, Op.Less, count, 1);
        Add(new BoundLoop(label ?? NewLabel(), counter, Capture(() => body(Snapshot(index)))));
    }
}
