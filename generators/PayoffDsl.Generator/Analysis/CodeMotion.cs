namespace PayoffDsl.Generator.Analysis;

/// <summary>Moves each instruction out to the outermost block in which its operands exist.</summary>
internal static class CodeMotion
{
    public static void Run(Block block)
    {
        foreach (Node node in block.TakeNodes())
        {
            // A node joins its block after its own blocks are done, so what leaves them lands before it.
            foreach (Block inner in node.Blocks)
            {
                Run(inner);
            }

            (node is Instruction instruction ? Destination(instruction, block) : block).Add(node);
        }
    }

    private static Block Destination(Instruction instruction, Block home)
    {
        bool readsArray = instruction is { Op: Op.Load, Result.Varies: false }
            && instruction.Storage is { Role: StorageRole.Parameter, IsScalar: false };
        if (!readsArray && !instruction.IsSpeculable())
        {
            return home;
        }

        // What varies stays inside its branch, which keeps its derivative away from the lanes that skip it.
        Block block = home;
        while (block.Outer is { } outer
            && instruction.Operands.All(operand => operand.Block != block)
            && (block.Owner is Loop || !instruction.Result!.Varies))
        {
            block = outer;
        }

        if (readsArray && block != home)
        {
            home.CheckIndex(instruction.Storage!, instruction.Operands[0]);
            instruction.Op = Op.ReadAhead;
        }

        return block;
    }
}
