namespace PayoffDsl.Generator.Ir;

/// <summary>
/// Evaluates operators on literals, which the C# compiler would otherwise do, with errors for overflow.
/// </summary>
internal static class ConstantFolding
{
    public static Constant? Evaluate(Instruction instruction)
    {
        if (!instruction.Operands.All(operand => operand is Constant))
        {
            return null;
        }

        object? literal = instruction.Operands.Select(operand => ((Constant)operand).Literal).ToArray() switch
        {
            [double x] => Unary(instruction.Op, x),
            [int x] => Unary(instruction.Op, x),
            [bool x] => instruction.Op == Op.Not ? !x : null,
            [double x, double y] => Binary(instruction.Op, x, y),
            [int x, int y] when instruction.Op.IsComparison() => Binary(instruction.Op, (double)x, y),
            [int x, int y] => Binary(instruction, x, y),
            [bool x, bool y] => Binary(instruction.Op, x, y),
            _ => null,
        };
        return literal is null ? null : new Constant(instruction.Result!.Type, literal);
    }

    private static object? Unary(Op op, double x) => op switch
    {
        Op.Negate => -x,
        Op.IsNaN => double.IsNaN(x),

        // The compiler's own runtime may be one on which the cast does not saturate.
        Op.ToInt => double.IsNaN(x) ? 0 : (int)Math.Max(int.MinValue, Math.Min(int.MaxValue, x)),
        _ => null,
    };

    private static object? Unary(Op op, int x) => op switch
    {
        Op.Negate => unchecked(-x),
        Op.Not => ~x,
        Op.ToDouble => (double)x,
        _ => null,
    };

    private static object? Binary(Op op, double x, double y) => op switch
    {
        Op.Add or Op.Accumulate => x + y,
        Op.Subtract => x - y,
        Op.Multiply or Op.Scale => x * y,
        Op.Chain or Op.StrictChain => x == 0 || (op == Op.StrictChain && y == 0) ? 0.0 : x * y,
        Op.Divide => x / y,
        Op.Remainder => x % y,
        Op.Less => x < y,
        Op.LessOrEqual => x <= y,
        Op.Greater => x > y,
        Op.GreaterOrEqual => x >= y,
        Op.Equal => x == y,
        Op.NotEqual => x != y,
        _ => null,
    };

    private static int? Binary(Instruction instruction, int x, int y) => instruction.Op switch
    {
        Op.Divide or Op.Remainder when y == 0 || (y == -1 && x == int.MinValue) => null,
        Op.Add => unchecked(x + y),
        Op.Subtract => unchecked(x - y),
        Op.Multiply => unchecked(x * y),
        Op.Divide => x / y,
        Op.Remainder => x % y,
        Op.And => x & y,
        Op.Or => x | y,
        Op.Xor => x ^ y,
        Op.ShiftLeft => x << y,
        Op.ShiftRight => x >> y,
        Op.ShiftRightUnsigned => x >>> y,
        Op.Function when instruction.Text == "Max" => Math.Max(x, y),
        Op.Function when instruction.Text == "Min" => Math.Min(x, y),
        _ => null,
    };

    private static bool? Binary(Op op, bool x, bool y) => op switch
    {
        Op.And => x & y,
        Op.Or => x | y,
        Op.Xor or Op.NotEqual => x != y,
        Op.Equal => x == y,
        _ => null,
    };
}
