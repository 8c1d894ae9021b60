namespace PayoffDsl.Generator.Ir;

/// <summary>
/// Identities that make an instruction needless. Those on the user's doubles hold to the bit, so generated code takes
/// the same branches as the user's method.
/// </summary>
internal static class Folding
{
    /// <summary>
    /// Returns a simpler value for the instruction, adding to the block if need be, or null if there is none.
    /// </summary>
    public static Value? Fold(Instruction instruction, Block block)
    {
        Value[] operands = instruction.Operands;
        if (!instruction.Op.IsPure() || instruction.Op.IsExternal() || operands.Length == 0)
        {
            return null;
        }

        if (instruction.Op == Op.Select)
        {
            return FoldSelect(operands[0], operands[1], operands[2], block);
        }

        DataType type = instruction.Result!.Type;
        if (operands.Any(operand => operand.IsUndefined))
        {
            // These two may stand for a selection, whose other side is still read.
            return type == DataType.Bool && instruction.Op is Op.And or Op.Or
                ? Constant.Of(instruction.Op == Op.Or)
                : Constant.Undefined(type);
        }

        return ConstantFolding.Evaluate(instruction) ?? (operands.Length == 1
            ? FoldUnary(instruction.Op, operands[0])
            : FoldBinary(instruction.Op, operands[0], operands[1], block));
    }

    private static Value? FoldSelect(Value condition, Value whenTrue, Value whenFalse, Block block) =>
        (condition, whenTrue, whenFalse) switch
        {
            (Constant constant, _, _) => constant.Literal is true ? whenTrue : whenFalse,
            _ when whenTrue == whenFalse || whenFalse.IsUndefined => whenTrue,
            _ when whenTrue.IsUndefined => whenFalse,
            ({ Instruction: { Op: Op.Not } not }, _, _) =>
                block.Compute(Op.Select, not.Operands[0], whenFalse, whenTrue),
            (_, _, Constant { Literal: false }) => block.Compute(Op.And, condition, whenTrue),
            (_, Constant { Literal: true }, _) => block.Compute(Op.Or, condition, whenFalse),
            (_, Constant { Literal: false }, _) => block.Compute(Op.And, block.Compute(Op.Not, condition), whenFalse),
            (_, _, Constant { Literal: true }) => block.Compute(Op.Or, block.Compute(Op.Not, condition), whenTrue),
            _ => null,
        };

    private static Value? FoldUnary(Op op, Value operand) =>
        op is Op.Not or Op.Negate && operand.Instruction?.Op == op ? operand.Instruction.Operands[0] : null;

    private static Value? FoldBinary(Op op, Value left, Value right, Block block) =>
        (op, (left as Constant)?.Literal, (right as Constant)?.Literal) switch
        {
            (Op.Add, 0, _) or (Op.Multiply, 1 or 1.0, _) or (Op.And, true, _) or (Op.Or, false, _) => right,
            (Op.Add or Op.Subtract, _, 0) or (Op.Multiply or Op.Divide, _, 1 or 1.0) => left,
            (Op.And, _, true) or (Op.Or, _, false) => left,
            (Op.Multiply, 0, _) or (Op.And, false, _) or (Op.Or, true, _) => left,
            (Op.Multiply, _, 0) or (Op.And, _, false) or (Op.Or, _, true) => right,
            (Op.Equal, _, true) or (Op.NotEqual, _, false) => left,
            (Op.Equal, _, false) or (Op.NotEqual, _, true) => block.Compute(Op.Not, left),
            (Op.Divide, _, int divisor and > 1) when left.Varies && (divisor & (divisor - 1)) == 0 =>
                DivideByShifts(left, (int)Math.Round(Math.Log(divisor, 2)), block),
            (Op.Accumulate, 0.0, _) => right,
            (Op.Accumulate, _, 0.0) => left,
            (Op.Accumulate, _, _) when right is { Name: null, Instruction: { Op: Op.Negate } negation } =>
                block.Compute(Op.Subtract, left, negation.Operands[0]),
            (Op.Scale or Op.Chain or Op.StrictChain, 0.0, _) => left,
            (Op.Scale or Op.Chain or Op.StrictChain, _, 1.0) => left,
            (Op.Scale or Op.Chain or Op.StrictChain, 1.0, _) or (Op.Scale or Op.StrictChain, _, 0.0) => right,
            (Op.Chain, double, _) => block.Compute(Op.Scale, left, right),
            _ => left == right ? FoldTwins(op, left, block) : null,
        };

    /// <summary>Vectors cannot divide ints. A shift rounds down, so a negative one is first moved up.</summary>
    private static Value DivideByShifts(Value number, int bits, Block block)
    {
        Value sign = block.Compute(Op.ShiftRight, number, Constant.Of(31));
        Value bias = block.Compute(Op.And, sign, Constant.Of((1 << bits) - 1));
        return block.Compute(Op.ShiftRight, block.Compute(Op.Add, number, bias), Constant.Of(bits));
    }

    private static Value? FoldTwins(Op op, Value operand, Block block) => op switch
    {
        Op.And or Op.Or => operand,
        Op.Less or Op.Greater => Constant.False,
        Op.NotEqual => operand.Type == DataType.Double ? block.Compute(Op.IsNaN, operand) : Constant.False,
        Op.Equal or Op.LessOrEqual or Op.GreaterOrEqual =>
            block.Compute(Op.Not, FoldTwins(Op.NotEqual, operand, block)!),
        _ => null,
    };
}
