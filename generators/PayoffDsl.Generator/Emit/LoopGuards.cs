namespace PayoffDsl.Generator.Emit;

/// <summary>
/// Removes the branch that keeps departed lanes out of a loop's body, since the loop's own test already shows that it
/// is taken. In SIMD code, selections preserve what the departed lanes hold.
/// </summary>
internal static class LoopGuards
{
    public static void Dissolve(Block routine, bool lanes) => routine.DissolveBranches(branch =>
        branch is { GuardsLoop: true, Else.Nodes.Count: 0 } ? Dissolve(branch, branch.Parent, lanes) : null);

    private static List<Value> Dissolve(Branch guard, Block block, bool lanes)
    {
        guard.Then.TakeNodes().ForEach(inner => block.Add(inner));
        Value Merged(int i) => lanes && guard.Condition.Varies
            ? block.Compute(Op.Select, guard.Condition, guard.Then.Yields[i], guard.Else.Yields[i])
            : guard.Then.Yields[i];
        return [.. guard.Results.Select((result, i) => Merged(i).NameIfNameless(result.Name, null))];
    }
}
