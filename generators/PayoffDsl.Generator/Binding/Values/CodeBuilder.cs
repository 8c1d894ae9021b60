namespace PayoffDsl.Generator.Binding.Values;

/// <summary>Collects bound statements.</summary>
internal sealed class CodeBuilder(SiteTable sites)
{
    private const int NoLoop = -1;

    private readonly List<BoundStatement> opening = [];
    private List<BoundStatement> statements = [];
    private int labelCount, operationCount;

    public int VariableCount { get; private set; }

    /// <summary>The label of the innermost loop that is being bound, if there is one.</summary>
    public int Loop { get; private set; } = NoLoop;

    /// <summary>The statements that go before all the others.</summary>
    public IReadOnlyList<BoundStatement> Opening => opening;

    public static Literal Int(int value) => new(Constant.Of(value));

    public static Literal Double(double value) => new(Constant.Of(value));

    public static Literal Bool(bool value) => new(Constant.Of(value));

    public static Literal Zero(DataType type) =>
        type == DataType.Double ? Double(0)
        : type == DataType.Int ? Int(0)
        : type == DataType.Bool ? Bool(false)
        : new(new Constant(type, $"default({type.Name})"));

    /// <summary>Numbers a place in the user's source.</summary>
    public int Site(Location location) => sites.Add(location);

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

    /// <summary>Throws unless the condition holds. The text is the code that creates the exception.</summary>
    public void Require(Operand condition, string exception) => Emit(null, Op.Require, [condition], exception);

    /// <summary>Converts a whole number to an int, and throws if it does not fit.</summary>
    public Operand CheckedInt(Operand whole)
    {
        Operand isNotBelow = Compute(Op.GreaterOrEqual, whole, Double(int.MinValue));
        Require(
            Compute(Op.And, isNotBelow, Compute(Op.LessOrEqual, whole, Double(int.MaxValue))),
            "new OverflowException(\"The payoff computes a number that is too large for an int.\")");
        return Compute(Op.ToInt, whole);
    }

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

    public void AtStart(Action action) => opening.AddRange(CaptureStep(NoLoop, action));

    /// <summary>As <see cref="Capture"/>, for statements that run once in each step of a loop.</summary>
    public EquatableArray<BoundStatement> CaptureStep(int loop, Action action)
    {
        (int outer, Loop) = (Loop, loop);
        try
        {
            return Capture(action);
        }
        finally
        {
            Loop = outer;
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
    public void Region(int label, string flagName, Action body)
    {
        EquatableArray<BoundStatement> inside = TailExits.Remove(Capture(body), label);
        Add(inside.Flatten().Contains(new BoundExit(label)) ? [new BoundRegion(label, flagName, inside)] : inside);
    }

    /// <summary>Adds a loop that only an exit ends.</summary>
    public void Repeat(int label, Action body) => Add(new BoundLoop(label, null, CaptureStep(label, body)));

    /// <summary>Adds a loop whose index runs from zero to below a count.</summary>
    public void For(Operand count, Action<Operand> body, int? label = null)
    {
        Variable index = NewVariable(DataType.Int, "index");
        Copy(index, Int(0));
        var counter = new BoundCounter(index, Op.Less, count, 1);
        int loop = label ?? NewLabel();
        Add(new BoundLoop(loop, counter, CaptureStep(loop, () => body(Snapshot(index)))));
    }
}
