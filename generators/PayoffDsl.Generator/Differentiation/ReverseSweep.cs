namespace PayoffDsl.Generator.Differentiation;

/// <summary>Which derivatives a routine gives.</summary>
internal enum SweepKind
{
    /// <summary>Of the path's value, in its draws or its scenario.</summary>
    Gradient,

    /// <summary>Of the path's weighted value, in the parameters and the hoisted work.</summary>
    Greeks,

    /// <summary>Of the margins that the log gives a seed, in all of the above.</summary>
    Margins,

    /// <summary>Of the hoisted work, in the parameters.</summary>
    Prologue,
}

/// <summary>
/// Appends to a routine its backward sweep. That reads the forward sweep's values freely, even those that are out of
/// scope, until <see cref="ValueSaving"/> has arranged to keep them.
/// </summary>
internal sealed partial class ReverseSweep(Block block, SweepKind kind, Activity activity)
{
    private readonly Dictionary<Instruction, Value> firstWins = [];
    private readonly Dictionary<Instruction, Value> marginSeeds = [];
    private Dictionary<Value, Value> adjoints = [];
    private Value seed = Constant.Of(kind == SweepKind.Margins ? 0.0 : 1.0);

    public static void Append(Block routine, SweepKind kind, IEnumerable<Storage> inputs)
    {
        var sweep = new ReverseSweep(routine, kind, new Activity(routine, inputs));
        List<Node> forward = routine.TakeNodes();
        sweep.Comment("Forward sweep");
        if (kind == SweepKind.Greeks)
        {
            sweep.seed = routine.Add(new Instruction(Op.Weight, DataType.Double)).Result!;
            sweep.seed.Name = "weight";
        }

        forward.ForEach(node => sweep.Prepare(node, routine));
        forward = [.. routine.Nodes];
        sweep.Comment("Backward sweep: a name that ends in Bar is the derivative in the value of that name");
        sweep.Reverse(forward);
        routine.RemoveAtEveryDepth(node => node is Instruction { Op: Op.Date });
    }

    private void Comment(string text) => block.Add(new Instruction(Op.Comment, null) { Text = text });

    /// <summary>Adds a node back to the forward sweep, with what the backward sweep needs done beside it.</summary>
    private void Prepare(Node node, Block target)
    {
        foreach (Block inner in node.Blocks)
        {
            inner.TakeNodes().ForEach(child => Prepare(child, inner));
        }

        switch (node)
        {
            case Instruction { Op: Op.Function, Text: "Max" or "Min" } choice when activity.IsActive(choice.Result!):
                // One mask is cheaper to keep than both operands. A tie goes to the first.
                Value wins = target.Compute(choice.Text == "Max" ? Op.GreaterOrEqual : Op.LessOrEqual, choice.Operands);
                if (wins is not Constant)
                {
                    wins.Hint = "firstIs" + choice.Text;
                }

                firstWins[choice] = wins;
                break;
            case Instruction { Op: Op.Allocate or Op.Reserve, Storage.Role: StorageRole.Scratch } allocation
                when activity.IsActive(allocation.Storage):
                target.Write(Op.Reserve, allocation.Storage.Adjoint, allocation.Operands[0]);
                break;
            case Instruction { Op: Op.Pay } payment when kind != SweepKind.Margins:
                payment.Text = kind == SweepKind.Greeks ? "AccumulateGreeks" : "Differentiate";
                break;
        }

        target.Add(node);
        if (node is Instruction { Op: Op.Decide } decision)
        {
            Value marginSeed = target.Add(new Instruction(Op.MarginSeed, DataType.Double)).Result!;
            (marginSeeds[decision], marginSeed.Hint, marginSeed.Varies) = (marginSeed, "marginBar", true);
        }
    }

    private Value AdjointOf(Value value) => adjoints.Find(value) ?? Constant.Zero;

    private void Contribute(Value value, Func<Value> contribution)
    {
        if (activity.IsActive(value))
        {
            Value sum = adjoints[value] = block.Compute(Op.Accumulate, AdjointOf(value), contribution());
            if (sum is { Instruction: not null, Name: null, Hint: null })
            {
                NameAfter(value, sum);
            }
        }
    }

    private static void NameAfter(Value primal, Value adjoint) =>
        (adjoint.Name, adjoint.Hint) = (primal.Name is null ? null : primal.Name + "Bar", primal.Label + "Bar");

    private void Reverse(IReadOnlyList<Node> nodes)
    {
        for (int i = nodes.Count - 1; i >= 0; i--)
        {
            switch (nodes[i])
            {
                case Instruction instruction:
                    ReverseInstruction(instruction);
                    break;
                case Branch branch:
                    ReverseBranch(branch);
                    break;
                case Loop loop:
                    ReverseLoop(loop);
                    break;
            }
        }
    }

    /// <summary>Lists the active values that a node's blocks read from outside it.</summary>
    private List<Value> Captured(Node node)
    {
        List<Block> blocks = [.. node.Blocks.SelectMany(inner => inner.AllBlocks())];
        HashSet<Block?> inside = [.. blocks];
        return
        [
            .. blocks.SelectMany(inner => inner.ValuesUsed())
                .Where(value => activity.IsActive(value) && !inside.Contains(value.Block)).Distinct(),
        ];
    }

    /// <summary>Reverses a block, and returns the adjoints that it ends with.</summary>
    private Dictionary<Value, Value> ReverseBlock(
        Block forward, Block backward, Dictionary<Value, Value> start, IReadOnlyList<Value> yieldAdjoints)
    {
        (Block outerBlock, Dictionary<Value, Value> outerAdjoints) = (block, adjoints);
        (block, adjoints, backward.Forward) = (backward, start, forward);
        for (int i = 0; i < forward.Yields.Count; i++)
        {
            Contribute(forward.Yields[i], () => yieldAdjoints[i]);
        }

        Reverse(forward.Nodes);
        (block, adjoints) = (outerBlock, outerAdjoints);
        return start;
    }

    private void ReverseBranch(Branch forward)
    {
        Branch backward = block.Add(new Branch(forward.Condition));
        List<Value> captured = Captured(forward), seeds = [.. forward.Results.Select(AdjointOf)];
        Dictionary<Value, Value> Side(Block side, Block twin) =>
            ReverseBlock(side, twin, captured.ToDictionary(value => value, AdjointOf), seeds);
        Dictionary<Value, Value> afterThen = Side(forward.Then, backward.Then);
        Dictionary<Value, Value> afterElse = Side(forward.Else, backward.Else);
        bool Changed(Value value) => afterThen[value] != AdjointOf(value) || afterElse[value] != AdjointOf(value);
        foreach (Value value in captured.Where(Changed))
        {
            NameAfter(value, adjoints[value] = backward.AddResult(afterThen[value], afterElse[value]));
        }
    }

    private void ReverseLoop(Loop forward)
    {
        Value last = forward is { Running: null, CountsUp: true }
            ? block.Compute(Op.Subtract, forward.End!, Constant.Of(forward.Test == Op.Less ? 1 : 0))
            : block.Compute(Op.Subtract, forward.Stop, Constant.Of(forward.Step));
        Op test = forward.Step > 0 ? Op.GreaterOrEqual : Op.LessOrEqual;
        Loop backward = block.Add(new Loop(last, test, forward.Start, -forward.Step));
        backward.Index.Name = forward.Index.Name;

        Carried Carry(Value primal, Value adjoint) => backward.Carry(adjoint, primal.Label + "Bar");
        Carried? Twin(Carried carried) =>
            activity.IsActive(carried.Current) ? Carry(carried.Current, AdjointOf(carried.Final)) : null;
        List<Carried?> twins = [.. forward.Carried.Select(Twin)];
        List<Value> captured = Captured(forward);
        Dictionary<Value, Carried> sums =
            captured.ToDictionary(value => value, value => Carry(value, AdjointOf(value)));

        Dictionary<Value, Value> after = ReverseBlock(
            forward.Body,
            backward.Body,
            captured.ToDictionary(value => value, value => sums[value].Current),
            [.. twins.Select(twin => twin?.Current ?? Constant.Zero)]);
        IEnumerable<Value> active = forward.Carried.Select(carried => carried.Current).Where(activity.IsActive);
        backward.Body.Yields.AddRange(active.Concat(captured).Select(value => after.Find(value) ?? Constant.Zero));

        captured.ForEach(value => adjoints[value] = sums[value].Final);
        for (int i = 0; i < twins.Count; i++)
        {
            Contribute(forward.Carried[i].Initial, () => twins[i]!.Final);
        }
    }
}
