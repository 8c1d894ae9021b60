namespace PayoffDsl.Generator.Ir;

/// <summary>
/// A nest of loops whose steps can be numbered in advance, so that an array can hold one value for each.
/// </summary>
internal sealed class IterationSpace(List<Loop> outermostFirst)
{
    public IReadOnlyList<Loop> Loops => outermostFirst;

    /// <summary>
    /// Returns the loops around a block, or null unless each counts up between bounds known outside them all.
    /// </summary>
    public static IterationSpace? Around(Block block)
    {
        List<Loop> loops = [.. block.Owners().OfType<Loop>().Reverse()];
        static bool IsKnownOutside(Value bound) => bound.Block?.Owner is null;
        return loops.All(loop => loop.CountsUp && loop.Bounds.All(IsKnownOutside)) ? new(loops) : null;
    }

    /// <summary>Returns the innermost loop around a block, or null unless it counts up.</summary>
    public static IterationSpace? Innermost(Block block) =>
        block.Owners().OfType<Loop>().First() is { CountsUp: true } loop ? new([loop]) : null;

    /// <summary>
    /// Whether a loop moves along the draws or the scenario. The number of its steps is then of the order of the
    /// dimension, and not some huge bound that it always leaves early.
    /// </summary>
    public static bool WalksThePath(Loop loop) => loop.Body.AllInstructions().Any(access =>
        access.Storage?.Role is StorageRole.Draws or StorageRole.ScenarioInput or StorageRole.ScenarioOutput
        && (loop.Running is null || access.Operands.Any(index => index.Type == DataType.Int && Advances(index, loop))));

    /// <summary>
    /// Computes the number of steps. It cannot wrap around, so an array of this size needs no bounds checks.
    /// </summary>
    public Value Size(Block target, Func<Value, Value> map)
    {
        Value Count(string function, Value first, Value second)
        {
            Value count = target.Call(function, first, second);
            count.Hint = "steps";
            return count;
        }

        Value CountSteps(Loop loop) =>
            Count(loop.Test == Op.Less ? "StepsBefore" : "StepsThrough", map(loop.Start), map(loop.End!));
        return outermostFirst.Select(CountSteps).Aggregate((outer, inner) => Count("NestedSteps", outer, inner));
    }

    /// <summary>Computes the number of the current step. Outside any loop there is none.</summary>
    public Value[] Position(Block target, Func<Value, Value> map)
    {
        Value? position = null;
        foreach (Loop loop in outermostFirst)
        {
            Value offset = target.Compute(Op.Subtract, map(loop.Index), map(loop.Start));
            position = position is null
                ? offset
                : target.Compute(Op.Add, target.Compute(Op.Multiply, position, Steps(loop, target, map)), offset);
            if (position.Instruction is not null)
            {
                position.Hint ??= "position";
            }
        }

        return position is null ? [] : [position];
    }

    /// <summary>Whether an index follows a loop's steps, with nothing to wrap it around or hold it back.</summary>
    private static bool Advances(Value index, Loop loop)
    {
        HashSet<Value> seen = [];
        IEnumerable<Value> Sources(Value value) =>
            seen.Add(value) && value.Instruction is { Op: not (Op.Remainder or Op.And or Op.Function or Op.ToInt) } step
                ? step.Operands
                : [];
        return Walks.DepthFirst([index], Sources)
            .Any(value => value.Instruction is null && value.Block?.Owners().Contains(loop) == true);
    }

    private static Value Steps(Loop loop, Block target, Func<Value, Value> map) => target.Compute(
        Op.Add,
        target.Compute(Op.Subtract, map(loop.End!), map(loop.Start)),
        Constant.Of(loop.Test == Op.LessOrEqual ? 1 : 0));
}
