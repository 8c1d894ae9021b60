namespace PayoffDsl.Generator.Differentiation;

/// <summary>
/// Most payoffs read each normal once, in one loop. Each derivative can then be stored rather than added, and the
/// gradient need not be cleared first.
/// </summary>
internal static class GradientStores
{
    public static void Simplify(Block routine)
    {
        List<Instruction> accesses =
            [.. routine.AllInstructions().Where(instruction => instruction.Storage?.Role == StorageRole.Gradient)];
        if (accesses is [{ Op: Op.AddTo, Parent: { Owner: Loop backward, Forward.Owner: Loop forward } } only]
            && forward is { Running: null, Test: Op.Less, CountsUp: true, Start: Constant { Literal: 0 } }
            && backward.Parent == routine
            && only.Operands[0] == forward.Index)
        {
            only.Op = Op.Store;
            routine.Write(Op.ClearFrom, only.Storage!, forward.End!);
        }
    }
}
