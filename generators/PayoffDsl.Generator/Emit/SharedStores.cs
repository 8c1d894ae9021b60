namespace PayoffDsl.Generator.Emit;

/// <summary>
/// Finds where a model writes a part of its scenario that is the same on every path, such as the discounts. A contract
/// never changes a scenario, so what the first group of a call writes there serves the rest.
/// </summary>
internal static class SharedStores
{
    /// <summary>Returns the outermost nodes that do nothing else.</summary>
    public static HashSet<Node> Find(Block routine, InlinedValues inlining)
    {
        HashSet<Instruction> stores =
        [
            .. routine.AllInstructions()
                .Where(access => access.Storage?.Role == StorageRole.ScenarioOutput)
                .GroupBy(access => access.Storage)
                .Where(accesses => accesses.All(IsSameForEveryGroup))
                .SelectMany(accesses => accesses),
        ];

        bool OnlyStores(Node node) => !node.Outputs.Any(inlining.IsUsed) && node.Blocks
            .SelectMany(block => block.AllInstructions())
            .All(inner => stores.Contains(inner) || OnlyComputes(inner));
        return [.. stores.Select(store => store.Parent.Owners().TakeWhile(OnlyStores).LastOrDefault() ?? store)];
    }

    private static bool IsSameForEveryGroup(Instruction access) =>
        access.Op == Op.Store
        && !access.Operands.Any(operand => operand.Varies)
        && !access.Parent.Owners().Any(DependsOnLanes);

    private static bool DependsOnLanes(Node owner) => owner is Loop loop
        ? loop.Running is { Varies: true } || loop.Bounds.Any(bound => bound.Varies)
        : owner is Branch { Condition.Varies: true };

    private static bool OnlyComputes(Instruction instruction) =>
        instruction.Result is { Varies: false } && (instruction.IsSpeculable() || instruction.Op == Op.Load);
}
