using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>
/// A scratch array that grows as the neediest lane asks. Its length is the same on all lanes, though what they use of
/// it is not. The kernel keeps the memory, so a warm run allocates nothing.
/// </summary>
internal sealed class GrowingStorage(CodeBuilder code, int storage, DataType type)
{
    // Enough for a year of monthly dates in one growth.
    private const int LeastGrowth = 16;

    public DataType Type => type;

    public Literal Handle => Int(storage);

    public Operand Room => code.Emit(DataType.Int, Op.Length, [Handle])!;

    public void Reset() => code.Emit(null, Op.Allocate, [Handle, Int(0)]);

    /// <summary>Makes room for an element that is at most one past the end.</summary>
    public void Reach(Operand index) => code.If(code.Compute(Op.GreaterOrEqual, index, Room), Grow);

    /// <summary>Sets aside a stretch for the rest of the path, and returns where it starts.</summary>
    public Operand Carve(Operand length)
    {
        Variable used = code.NewVariable(DataType.Int, "used");
        code.AtStart(() =>
        {
            Reset();
            code.Copy(used, Int(0));
        });
        Operand start = code.Snapshot(used), end = code.Compute(Op.Add, start, length);
        code.Require(
            code.Compute(Op.GreaterOrEqual, end, start),
            "new OverflowException(\"The payoff asks for an array whose length is negative or too large.\")");
        code.Copy(used, end);

        int label = code.NewLabel();
        code.If(code.Compute(Op.Greater, end, Room), () => code.Repeat(label, () =>
        {
            Grow();
            code.If(code.Compute(Op.LessOrEqual, end, Room), () => code.Add(new BoundExit(label)));
        }));
        return start;
    }

    private void Grow() => code.Emit(
        null, Op.Reserve, [Handle, code.Compute(Op.Add, code.Compute(Op.Multiply, Room, Int(2)), Int(LeastGrowth))]);
}
