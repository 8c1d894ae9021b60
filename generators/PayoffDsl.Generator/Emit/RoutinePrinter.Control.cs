namespace PayoffDsl.Generator.Emit;

internal sealed partial class RoutinePrinter
{
    private void PrintBranch(Branch branch)
    {
        Expression condition = Use(branch.Condition);

        // A side with nothing to do only supplies the values that the results start with.
        Block? idle = new[] { branch.Else, branch.Then }.FirstOrDefault(side => side.Nodes.Count == 0);
        for (int i = 0; i < branch.Results.Count; i++)
        {
            Value result = branch.Results[i], start = idle?.Yields[i] ?? Constant.Undefined(result.Type);
            Start(result, start, () => Use(start), liveness.End(branch));
        }

        Expression opposite = OperatorSpelling.Not(condition);
        if (idle == branch.Then)
        {
            PrintSide(branch, branch.Else, opposite, keepsOthers: true);
            return;
        }

        PrintSide(branch, branch.Then, condition, keepsOthers: idle is not null);
        if (idle is null && condition.IsVector)
        {
            PrintSide(branch, branch.Else, opposite, keepsOthers: true);
        }
        else if (idle is null)
        {
            PrintBody("else", branch, branch.Else);
        }
    }

    /// <summary>Gives a value the local of the one that it starts as, if that is free by then, or a new one.</summary>
    private void Start(Value value, Value start, Func<Expression> initial, int position)
    {
        Local? inherited = locals.FindInherited(value, start, position);
        Local local = locals.Place(value, inherited ?? locals.Declare(value), position + 1);
        if (inherited is null)
        {
            Define(local, initial());
        }
    }

    /// <param name="keepsOthers">Whether the results already hold what the other side yields.</param>
    private void PrintSide(Branch branch, Block side, Expression taken, bool keepsOthers)
    {
        if (!taken.IsVector)
        {
            PrintBody($"if ({taken})", branch, side);
            return;
        }

        string? outer = mask;
        if (outer is not null || taken.Precedence != Precedence.Primary)
        {
            string name = names.Declare("taken");
            writer.Line($"Lanes {name} = {Masked(taken)};");
            taken = new Expression(name, DataType.Bool, true);
        }

        mask = taken.Text;
        PrintBody($"if (LaneMath.Any({mask}))", branch, side, onlyWhere: keepsOthers ? taken : null);
        mask = outer;
    }

    private List<Move> Yields(Branch branch, Block side, Expression? onlyWhere)
    {
        Block other = side == branch.Then ? branch.Else : branch.Then;
        var moves = new List<Move>();
        for (int i = 0; i < branch.Results.Count; i++)
        {
            if (side.Yields[i].IsUndefined)
            {
                continue;
            }

            Move move = MoveInto(branch.Results[i], side.Yields[i]);
            if (onlyWhere is not null && !other.Yields[i].IsUndefined)
            {
                Expression merged = OperatorSpelling.Select(onlyWhere, move.Value, move.Target.Reference, narrow);
                move = new Move(move.Target, merged, [.. move.Reads, locals[branch.Condition]]);
            }

            moves.Add(move);
        }

        return moves;
    }

    private void PrintLoop(Loop loop)
    {
        Expression start = Use(loop.Start);
        List<Expression> initials = [.. loop.Carried.Select(carried => Use(carried.Initial))];
        for (int i = 0; i < loop.Carried.Count; i++)
        {
            Start(loop.Carried[i].Current, loop.Carried[i].Initial, () => initials[i], liveness.Start(loop));
        }

        // An index that is read after the loop is declared before it.
        bool outlives = inlining.IsUsed(loop.Stop);
        if (outlives)
        {
            Define(locals.Declare(loop.Index), start);
            locals.Share(loop.Stop, locals[loop.Index]);
        }

        locals.Enter();
        string initializer = outlives ? "" : $"{locals.Declare(loop.Index).Declaration} = {start}";
        string? outer = mask;
        writer.Block(LoopHeader(loop, initializer), () => PrintStep(loop));
        mask = outer;
        locals.Leave();
        loop.Carried.ForEach(carried => locals.Place(carried.Final, locals[carried.Current]));
    }

    private string LoopHeader(Loop loop, string initializer)
    {
        string index = locals[loop.Index].Reference.Text;
        string test = loop.End is null
            ? $"KernelSupport.MayContinue({index})"
            : $"{index} {loop.Test.Symbol()} {Use(loop.End)}";
        if (loop.Running is not null && Use(loop.Running) is var running)
        {
            test = $"{(running.IsVector ? $"LaneMath.Any({Masked(running)})" : running.Text)} && {test}";
        }

        string step = loop.Step switch
        {
            1 => "++",
            -1 => "--",
            > 0 => " += " + Literals.Number(loop.Step),
            _ => " -= " + Literals.Number(-loop.Step),
        };
        return $"for ({initializer}; {test}; {index}{step})";
    }

    private void PrintStep(Loop loop)
    {
        Expression? running = loop.Running is null ? null : Use(loop.Running);
        if (running is { IsVector: true } && loop.Body.AllNodes().Any(NeedsMask))
        {
            string name = names.Declare("active");
            writer.Line($"Lanes {name} = {Masked(running)};");
            mask = name;
        }

        PrintNodes(loop.Body);
        Move? Advance(Carried carried, Value next) => next.IsUndefined ? null : MoveInto(carried.Current, next);
        AssignAll([.. loop.Carried.Zip(loop.Body.Yields, Advance).OfType<Move>()]);
    }

    private static bool NeedsMask(Node node) => node switch
    {
        Branch branch => branch.Condition.Varies,
        Loop loop => loop.Running is { Varies: true },
        Instruction { Op: Op.Ask } => true,
        Instruction { Op: Op.Store or Op.AddTo, Storage: { } storage } =>
            storage.Varies && storage.Role != StorageRole.Saved,
        Instruction { Op: not Op.Push } instruction =>
            !instruction.IsSpeculable() && instruction.Operands.Any(operand => operand.Varies),
        _ => false,
    };

    private void PrintBody(string header, Branch branch, Block side, Expression? onlyWhere = null) =>
        PrintScope(header, () =>
        {
            PrintNodes(side);
            AssignAll(Yields(branch, side, onlyWhere));
        });

    private void PrintScope(string header, Action body)
    {
        locals.Enter();
        writer.Block(header, body);
        locals.Leave();
    }

    private Move MoveInto(Value target, Value source) => new(locals[target], Use(source), [.. LocalsRead(source)]);

    private IEnumerable<Local> LocalsRead(Value value) =>
        inlining.IsInlined(value) ? value.Instruction!.Operands.SelectMany(LocalsRead)
        : locals.Find(value) is { } local ? [local]
        : [];

    /// <summary>Makes assignments that take effect together, in an order in which none spoils another.</summary>
    private void AssignAll(List<Move> moves)
    {
        bool SpoilsNoOther(Move move) => !moves.Any(other => other != move && other.Reads.Contains(move.Target));
        moves.RemoveAll(move => move.Value.Text == move.Target.Reference.Text);
        while (moves.Count > 0)
        {
            int ready = moves.FindIndex(SpoilsNoOther);
            if (ready >= 0)
            {
                Assign(moves[ready].Target, moves[ready].Value);
                moves.RemoveAt(ready);
                continue;
            }

            Move blocked = moves.First(move => move.Reads.Count > 0);
            Expression target = blocked.Target.Reference;
            string name = names.Declare("next" + Identifiers.Pascal(target.Text.TrimStart('@')));
            var temporary = new Local(name, target.Type, target.IsVector);
            Define(temporary, blocked.Value);
            moves[moves.IndexOf(blocked)] = new Move(blocked.Target, temporary.Reference, []);
        }
    }

    private sealed record Move(Local Target, Expression Value, HashSet<Local> Reads);
}
