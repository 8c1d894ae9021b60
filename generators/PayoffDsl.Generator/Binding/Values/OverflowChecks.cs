using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>Writes out the checks of <c>checked</c> arithmetic on ints, since a kernel's own always wraps.</summary>
internal static class OverflowChecks
{
    public static bool IsChecked(IOperation expression) => expression
        is IBinaryOperation { IsChecked: true } or IUnaryOperation { IsChecked: true }
        or ICompoundAssignmentOperation { IsChecked: true } or IIncrementOrDecrementOperation { IsChecked: true };

    /// <summary>Checks an operation by doing it in doubles, which are exact wherever the result fits.</summary>
    public static void Check(CodeBuilder code, IOperation expression, Op op, params Operand[] operands)
    {
        if (op is Op.Add or Op.Subtract or Op.Multiply or Op.Negate
            && operands[0].Type == DataType.Int
            && IsChecked(expression))
        {
            RequireInt(code, code.Compute(op, [.. operands.Select(operand => code.Compute(Op.ToDouble, operand))]));
        }
    }

    public static void RequireInt(CodeBuilder code, Operand number)
    {
        Operand above = code.Compute(Op.Greater, number, Double(int.MinValue - 1.0));
        Operand below = code.Compute(Op.Less, number, Double(int.MaxValue + 1.0));
        code.Require(code.Compute(Op.And, above, below), "new OverflowException()");
    }
}
