namespace PayoffDsl.Generator.Differentiation;

/// <summary>
/// Copies a routine so that it logs its decisions: the comparisons and roundings at which it may jump. Each has a
/// margin, a smooth function of the path that says how far it is from another outcome.
/// </summary>
internal sealed class Decisions(Activity activity) : Cloner
{
    /// <summary>Returns the copy, or null if no decision is on a value that moves with the path.</summary>
    /// <param name="inputs">The storages that hold the path.</param>
    public static Block? Logged(Block routine, IEnumerable<Storage> inputs)
    {
        if (!routine.AllInstructions().Any(instruction => instruction.MayJump() || instruction.IsQuestion()))
        {
            return null;
        }

        Block copy = new Decisions(new Activity(routine, inputs)).Run(routine);
        return copy.AllInstructions().Any(instruction => instruction.Op == Op.Decide) ? copy : null;
    }

    protected override void CopyNode(Node node, Block target)
    {
        base.CopyNode(node, target);
        if (node is Instruction decision
            && (decision.IsQuestion() || (decision.MayJump() && decision.Operands.Any(activity.IsActive))))
        {
            Value outcome = Map(decision.Result!), logged = Log(outcome.Instruction!, target);
            (logged.Name, logged.Hint, logged.Varies) = (outcome.Name, outcome.Hint, true);
            outcome.Name = null;
            Bind(decision.Result!, logged);
        }
    }

    private static Value Log(Instruction decision, Block block)
    {
        Value outcome = decision.Result!, x = decision.Operands[0], y = decision.Operands[^1];
        Value Decide(string method, Value margin, Value result) => block.Add(
            new Instruction(Op.Decide, result.Type, margin, result) { Text = method, Site = decision.Site }).Result!;
        switch (decision.Op)
        {
            case Op.Ask:
                return Decide("Question", y, outcome);
            case Op.ToInt:
                return block.Compute(Op.ToInt, Decide("Round", x, block.Compute(Op.ToDouble, outcome)));
            case Op.Remainder:
                // What jumps is the number of times that the divisor goes in.
                Value times = block.Call("Round", block.Compute(Op.Divide, block.Compute(Op.Subtract, x, outcome), y));
                Value logged = Decide("Round", block.Compute(Op.Divide, x, y), times);
                Value change = block.Compute(Op.Subtract, times, logged);
                Value moved = block.Compute(Op.Add, outcome, block.Compute(Op.Multiply, change, y));
                Value isChanged = block.Compute(Op.Greater, block.Call("Abs", change), Constant.Zero);
                return block.Compute(Op.Select, isChanged, moved, outcome);
            case Op.Function:
                return Decide("Round", y, outcome);
            default:
                return Decide("Compare", y == Constant.Zero ? x : block.Compute(Op.Subtract, x, y), outcome);
        }
    }
}
