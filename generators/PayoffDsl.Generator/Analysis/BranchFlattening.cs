namespace PayoffDsl.Generator.Analysis;

/// <summary>
/// Turns a short branch into selections, where running both sides costs less than testing whether any lane takes one.
/// It runs after differentiation, which needs the branch to keep one side's NaN out of the other's adjoints.
/// </summary>
internal static class BranchFlattening
{
    // In additions. A mispredicted jump costs about this much.
    private const int VaryingBudget = 24;

    // A branch that all lanes share is predicted, but it would keep one around it from being flattened.
    private const int NestedBudget = 4;

    // An exponential or a logarithm, in additions. A division costs half of it.
    private const int ExpensiveOperation = 10;

    public static void Run(Block routine) =>
        routine.DissolveBranches(branch => IsShort(branch) ? Flatten(branch, branch.Parent) : null);

    private static bool IsShort(Branch branch)
    {
        // A backward branch reads values of its forward twin, which must then have been flattened first.
        bool readsForward = branch.Blocks.Any(side =>
            side.Forward is { } forward && side.ValuesUsed().Any(value => value.Block == forward));
        List<Node> nodes = [.. branch.Then.Nodes, .. branch.Else.Nodes];
        return !readsForward
            && !branch.GuardsLoop
            && nodes.All(CanRunOnBothSides)
            && nodes.Cast<Instruction>().Sum(Cost) <= Budget(branch);
    }

    private static int Budget(Branch branch) =>
        branch.Condition.Varies ? VaryingBudget
        : branch.Parent.Owners().TakeWhile(owner => owner is Branch { GuardsLoop: false })
            .Any(owner => ((Branch)owner).Condition.Varies) ? NestedBudget
        : 0;

    private static bool CanRunOnBothSides(Node node) =>
        node is Instruction instruction && (instruction.IsSpeculable() || instruction.Op is Op.Require or Op.Check);

    private static int Cost(Instruction instruction) => instruction.Op switch
    {
        Op.Require => 0,
        Op.Check => instruction.Operands[0].Varies || instruction.Operands[1].Varies ? VaryingBudget + 1 : 1,
        Op.Function => MathFunction.Find(instruction.Text!) switch
        {
            { IsCheap: true } => 1,
            { Vector: null } => VaryingBudget + 1,
            _ => ExpensiveOperation,
        },
        Op.Remainder => VaryingBudget + 1,
        Op.Divide => ExpensiveOperation / 2,
        _ => 1,
    };

    /// <summary>Returns a check that applies only where its branch is taken.</summary>
    private static Instruction OnlyWhere(Value taken, Instruction check, Block block)
    {
        int own = check.Op == Op.Check ? 2 : 1;
        Value applies = check.Operands.Length > own ? block.Compute(Op.And, taken, check.Operands[own]) : taken;
        return new Instruction(check.Op, null, [.. check.Operands.Take(own), applies]) { Text = check.Text };
    }

    private static List<Value> Flatten(Branch branch, Block block)
    {
        foreach (Block side in branch.Blocks)
        {
            Value Taken() => side == branch.Then ? branch.Condition : block.Compute(Op.Not, branch.Condition);
            foreach (Instruction instruction in side.TakeNodes().Cast<Instruction>())
            {
                block.Add(instruction.Result is not null ? instruction : OnlyWhere(Taken(), instruction, block));
            }
        }

        Value Select(Value result, int i)
        {
            Value selected = block.Compute(Op.Select, branch.Condition, branch.Then.Yields[i], branch.Else.Yields[i]);
            return selected.NameIfNameless(result.Name, result.Hint);
        }

        return [.. branch.Results.Select(Select)];
    }
}
