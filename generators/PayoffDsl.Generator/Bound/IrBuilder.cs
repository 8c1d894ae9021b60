namespace PayoffDsl.Generator.Bound;

/// <summary>Turns bound statements, with their variables and jumps, into IR, which has neither.</summary>
internal sealed partial class IrBuilder(BoundBody body, StatementFacts facts, ArrayFlow arrays, HashSet<int> uncounted)
{
    private readonly VariableValues values = new();
    private readonly Dictionary<Loop, int> countedLoops = [];
    private readonly List<Storage> storages = [.. body.Storages.Select(bound => bound.ToStorage())];
    private Block block = new();

    /// <summary>Returns the routine, and its storages by number.</summary>
    /// <param name="analyse">Simplifies a routine and marks what varies, which decides the form of each loop.</param>
    public static (Block Routine, IReadOnlyList<Storage> Storages) Build(BoundBody body, Action<Block> analyse)
    {
        var facts = new StatementFacts(body);
        var arrays = new ArrayFlow(body.Statements);
        var uncounted = new HashSet<int>();
        while (true)
        {
            var builder = new IrBuilder(body, facts, arrays, uncounted);
            builder.BuildSequence(body.Statements);
            analyse(builder.block);

            // Lanes cannot share a counter whose bounds vary, so such a loop is built again with an ordinary test.
            List<Loop> varying =
                [.. builder.block.AllNodes().OfType<Loop>().Where(loop => loop.Bounds.Any(bound => bound.Varies))];
            if (varying.Count == 0)
            {
                return (builder.block, builder.storages);
            }

            uncounted.UnionWith(varying.Select(loop => builder.countedLoops[loop]));
        }
    }

    private Value Read(Operand operand) => operand is Literal literal ? literal.Value : values[(Variable)operand];

    /// <summary>Builds a statement, and returns whether every lane leaves it by an exit.</summary>
    private bool Build(BoundStatement statement) => statement switch
    {
        BoundIf branch => Fork(
            Read(branch.Condition),
            () => BuildSequence(branch.Then),
            () => BuildSequence(branch.Else),
            variable => facts.Escapes(variable.Id, branch, branch)),
        BoundRegion region => BuildRegion(region),
        BoundLoop loop => BuildLoop(loop),
        BoundExit exit => Exit(targets[exit.Label]),
        _ => BuildOperation((BoundOperation)statement),
    };

    private bool BuildOperation(BoundOperation operation)
    {
        Value[] operands = [.. operation.Operands.Select(Read)];
        if (!operation.UsesStorage)
        {
            Assign(operation.Target, operation.Op == Op.Copy ? operands[0] : Emit(operation, null, operands));
            return false;
        }

        return operands[0] is Constant { Literal: int number }
            ? Access(operation, number == ArrayFlow.NoStorage ? [] : [number], operands)
            : Access(operation, arrays.Candidates(operation.Operands[0]), operands);
    }

    /// <summary>Accesses whichever of the candidate storages the first operand names.</summary>
    private bool Access(BoundOperation operation, IReadOnlyList<int> candidates, Value[] operands)
    {
        if (candidates.Count > 1)
        {
            return Fork(
                block.Compute(Op.Equal, operands[0], Constant.Of(candidates[0])),
                () => Access(operation, [candidates[0]], operands),
                () => Access(operation, [.. candidates.Skip(1)], operands),
                _ => true);
        }

        Value? result = candidates is [int only] ? Emit(operation, storages[only], [.. operands.Skip(1)]) : null;
        Assign(operation.Target, result);
        return false;
    }

    private Value? Emit(BoundOperation operation, Storage? storage, Value[] operands) =>
        block.Emit(new Instruction(operation.Op, operation.Target?.Type, operands)
        {
            Storage = storage,
            Text = operation.Text,
            Site = operation.Site,
            Subject = operation.Subject,
        });

    private void Assign(Variable? target, Value? value)
    {
        if (target is not null)
        {
            values[target] = value ??= Constant.Undefined(target.Type);
            if (value.Definition is Branch or Instruction { Storage: not { IsScalar: true } })
            {
                value.Name ??= target.Name;
            }
        }
    }

    /// <summary>Builds a branch, and merges the variables that its sides assign.</summary>
    /// <param name="whenTrue">Builds one side, and returns whether every lane leaves it by an exit.</param>
    /// <param name="whenFalse">The same for the other side.</param>
    /// <param name="matters">Whether one of the user's variables is needed after the branch.</param>
    private bool Fork(Value condition, Func<bool> whenTrue, Func<bool> whenFalse, Func<Variable, bool> matters)
    {
        if (condition is Constant constant)
        {
            return constant.Literal is true ? whenTrue() : whenFalse();
        }

        Branch branch = block.Add(new Branch(condition));
        bool thenExits = false, elseExits = false;
        Dictionary<Variable, Value> thenValues = Inside(branch.Then, () => thenExits = whenTrue());
        Dictionary<Variable, Value> elseValues = Inside(branch.Else, () => elseExits = whenFalse());
        foreach (Variable variable in thenValues.Keys.Union(elseValues.Keys).OrderBy(variable => variable.Id))
        {
            bool isRecord = IsExitRecord(variable);
            if (isRecord ? openRecords.Contains(variable) : matters(variable))
            {
                // The user's variables were recorded at the exit, so what they hold after it does not matter.
                Value Side(Dictionary<Variable, Value> changes, bool exits) =>
                    exits && !isRecord ? Constant.Undefined(variable.Type) : changes.Find(variable) ?? values[variable];
                Value merged = branch.AddResult(Side(thenValues, thenExits), Side(elseValues, elseExits));
                merged.Name = variable.Name;
                values[variable] = merged;
            }
        }

        return thenExits && elseExits;
    }

    private Dictionary<Variable, Value> Inside(Block inner, Action build)
    {
        Block outer = block;
        block = inner;
        Dictionary<Variable, Value> changes = values.Try(build);
        block = outer;
        return changes;
    }
}
