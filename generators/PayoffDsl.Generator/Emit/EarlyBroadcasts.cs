namespace PayoffDsl.Generator.Emit;

/// <summary>
/// Finds the numbers that SIMD code should put on every lane once, at the top of its method. The JIT would do so again
/// in each step of a loop that is short of registers.
/// </summary>
internal static class EarlyBroadcasts
{
    /// <summary>Returns the fields that a loop uses, and that nothing uses but arithmetic on lanes.</summary>
    public static HashSet<Storage> Find(Block routine)
    {
        HashSet<Storage> inLoops = [], asScalars = [];
        foreach (Block block in routine.AllBlocks())
        {
            bool repeats = block.Owners().Any(owner => owner is Loop);
            asScalars.UnionWith(block.Yields.Select(FieldOf).OfType<Storage>());
            foreach (Node node in block.Nodes)
            {
                bool isOnLanes = node is Instruction { Op: <= Op.StrictChain, Result.Varies: true };
                foreach (Value input in node.Inputs)
                {
                    if (FieldOf(input) is { } field && (repeats || !isOnLanes))
                    {
                        (isOnLanes ? inLoops : asScalars).Add(field);
                    }
                }
            }
        }

        inLoops.ExceptWith(asScalars);
        return inLoops;
    }

    private static Storage? FieldOf(Value value) =>
        value.Instruction is { } load && InlinedValues.ReadsField(load) && value.Type == DataType.Double
            ? load.Storage
            : null;
}
