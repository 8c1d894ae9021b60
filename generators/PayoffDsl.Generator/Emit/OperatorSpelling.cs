using System.Globalization;

namespace PayoffDsl.Generator.Emit;

/// <summary>Spells an instruction that computes a value from its operands, in scalar or in SIMD code.</summary>
internal static class OperatorSpelling
{
    /// <param name="operands">Its operands. The result is a vector if any of them is.</param>
    /// <param name="active">The mask of the running lanes.</param>
    /// <param name="narrow">Whether the vectors are <c>System.Numerics</c>'s, of the hardware's own width.</param>
    public static Expression Spell(Instruction instruction, Expression[] operands, string active, bool narrow)
    {
        if (instruction.Op == Op.Not)
        {
            return Not(operands[0]);
        }

        bool isVector = operands.Any(operand => operand.IsVector);
        (string text, Precedence precedence) =
            isVector ? Vector(instruction, operands, active, narrow) : Scalar(instruction, operands);
        bool isSum = precedence == Precedence.Additive;
        return new Expression(text, instruction.Result?.Type ?? DataType.Bool, isVector, precedence)
        {
            Compound = isSum || precedence == Precedence.Multiplicative
                ? (operands[0].Text, instruction.Op.Symbol(), operands[1].As(isVector && isSum).Text)
                : null,
        };
    }

    public static Expression Not(Expression operand) => operand.Negated ?? new Expression(
        (operand.IsVector || operand.Type == DataType.Int ? "~" : "!") + operand.At(Precedence.Primary),
        operand.Type,
        operand.IsVector,
        Precedence.Unary)
    {
        Negated = operand,
    };

    public static Expression Select(Expression condition, Expression whenTrue, Expression whenFalse, bool narrow)
    {
        bool isVector = condition.IsVector || whenTrue.IsVector || whenFalse.IsVector;
        (whenTrue, whenFalse) = (whenTrue.As(isVector), whenFalse.As(isVector));
        DataType type = whenTrue.Type;
        if (!condition.IsVector)
        {
            string choice = $"{condition.At(Precedence.Logical)} ? {whenTrue.At(Precedence.Logical)} : {whenFalse}";
            return new(choice, type, isVector, Precedence.Conditional);
        }

        if (!narrow)
        {
            return new($"LaneMath.Select({condition}, {whenTrue}, {whenFalse})", type, true);
        }

        string mask = type == DataType.Int ? condition.At(Precedence.Primary) + ".As<double, int>()" : condition.Text;
        return new($"Simd.ConditionalSelect({mask}, {whenTrue}, {whenFalse})", type, true);
    }

    /// <summary>Says why an instruction that varies by path runs one lane at a time, if it does.</summary>
    public static string? FallbackReason(Instruction instruction) => instruction switch
    {
        { Op: Op.Function } when FunctionOf(instruction) is { Vector: null } function => function.Scalar,
        { Op: Op.Remainder } when instruction.Result!.Type == DataType.Double => "The remainder of doubles",
        { Op: >= Op.ShiftLeft and <= Op.ShiftRightUnsigned, Operands: [_, { Varies: true }] } =>
            "A shift by a count that varies",
        _ => null,
    } is { } subject ? subject + " has no SIMD form, so it runs one lane at a time." : null;

    private static (string, Precedence) Scalar(Instruction instruction, Expression[] x) => instruction.Op switch
    {
        Op.Negate => Prefix("-", x[0]),
        Op.ToDouble => Prefix("(double)", x[0]),
        Op.ToInt => Prefix("(int)", x[0]),
        Op.IsNaN => Call("double.IsNaN", x),
        Op.Select => Parts(Select(x[0], x[1], x[2], narrow: false)),
        Op.Function => Call(FunctionOf(instruction).Scalar, x),
        Op.Chain => Call("KernelSupport.Chain", x),
        Op.StrictChain => Call("KernelSupport.StrictChain", x),
        Op.And when x[0].Type == DataType.Bool => Infix(Op.And, x[0], x[1], "&&"),
        Op.Or when x[0].Type == DataType.Bool => Infix(Op.Or, x[0], x[1], "||"),
        Op.External or Op.Foreign => Format(instruction.Text!, x),
        Op.Divide when MayNotCompile(instruction) => ($"int.DivRem({x[0]}, {x[1]}).Quotient", Precedence.Primary),
        Op.Remainder when MayNotCompile(instruction) => ($"int.DivRem({x[0]}, {x[1]}).Remainder", Precedence.Primary),
        _ => Infix(instruction.Op, x[0], x[1]),
    };

    // With literals the compiler would refuse what the user's code only throws on.
    private static bool MayNotCompile(Instruction division) =>
        division.Operands is [_, Constant { Literal: 0 }] or [Constant { Literal: int }, Constant];

    private static MathFunction FunctionOf(Instruction call) => MathFunction.Find(call.Text!)!;

    private static (string, Precedence) Vector(
        Instruction instruction, Expression[] operands, string active, bool narrow)
    {
        Op op = instruction.Op;
        Expression[] x = [.. operands.Select(operand => operand.Broadcast())];
        bool isInt = x[0].Type == DataType.Int;
        return op switch
        {
            Op.Negate => Prefix("-", x[0]),
            Op.ToDouble or Op.ToInt => Call($"LaneMath.{op}", x),
            Op.IsNaN => Call("Simd.IsNaN", x),
            Op.Select => Parts(Select(operands[0], operands[1], operands[2], narrow)),
            Op.Function when narrow && instruction.Text == "Sqrt" => Call("Simd.SquareRoot", x),
            Op.Function when !narrow && !isInt && instruction.Text is "Max" or "Min" =>
                Call("LaneMath." + instruction.Text, x),
            Op.Function => FunctionOf(instruction).Vector is { } method
                ? Call(method, x)
                : PerLane(FunctionOf(instruction).Scalar, x),
            Op.Chain => Call("LaneMath.Chain", x),
            Op.StrictChain => Call("KernelSupport.StrictChain", x),
            Op.Divide or Op.Remainder when isInt => ($"LaneMath.{op}({x[0]}, {x[1]}, {active})", Precedence.Primary),
            Op.Remainder => PerLane("static (double x, double y) => x % y", x),
            >= Op.ShiftLeft and <= Op.ShiftRightUnsigned => operands[1].IsVector
                ? PerLane($"static (int x, int y) => x {op.Symbol()} y", x)
                : Infix(op, x[0], operands[1]),
            Op.Multiply or Op.Scale => Infix(op, operands[0], operands[1]),
            Op.Divide => Infix(op, x[0], operands[1]),
            Op.Equal when x[0].Type == DataType.Bool => ($"~({Infix(Op.Xor, x[0], x[1]).Text})", Precedence.Unary),
            Op.NotEqual when x[0].Type == DataType.Bool => Infix(Op.Xor, x[0], x[1]),
            _ when op.IsComparison() => Compare(op, x, narrow),
            _ => Infix(op, x[0], x[1]),
        };
    }

    private static (string, Precedence) Compare(Op op, Expression[] x, bool narrow)
    {
        // Without its type argument, a narrow comparison of doubles gives a mask of longs.
        bool isInt = x[0].Type == DataType.Int;
        string call = $"Simd.{ComparisonMethod(op)}{(narrow && !isInt ? "<double>" : "")}({x[0]}, {x[1]})";
        string mask = isInt ? call + ".As<int, double>()" : call;
        return op == Op.NotEqual ? ("~" + mask, Precedence.Unary) : (mask, Precedence.Primary);
    }

    private static string ComparisonMethod(Op op) => op switch
    {
        Op.Less => "LessThan",
        Op.LessOrEqual => "LessThanOrEqual",
        Op.Greater => "GreaterThan",
        Op.GreaterOrEqual => "GreaterThanOrEqual",
        _ => "Equals",
    };

    private static (string, Precedence) Parts(Expression expression) => (expression.Text, expression.Precedence);

    private static (string, Precedence) Call(string method, Expression[] arguments) =>
        ($"{method}({string.Join<Expression>(", ", arguments)})", Precedence.Primary);

    private static (string, Precedence) PerLane(string function, Expression[] arguments) =>
        ($"LaneMath.PerLane({function}, {string.Join<Expression>(", ", arguments)})", Precedence.Primary);

    private static (string, Precedence) Format(string format, Expression[] operands)
    {
        object[] arguments = [.. operands.Select(operand => operand.At(Precedence.Primary))];
        return (string.Format(CultureInfo.InvariantCulture, format, arguments), Precedence.Primary);
    }

    private static (string, Precedence) Prefix(string symbol, Expression operand) =>
        (symbol + operand.At(Precedence.Primary), Precedence.Unary);

    private static (string Text, Precedence) Infix(Op op, Expression left, Expression right, string? symbol = null)
    {
        // Logical operators and comparisons get parentheses among themselves, whatever C# would do without them.
        (Precedence own, Precedence onLeft, Precedence onRight) = op switch
        {
            Op.Add or Op.Accumulate or Op.Subtract =>
                (Precedence.Additive, Precedence.Additive, Precedence.Multiplicative),
            Op.Multiply or Op.Scale or Op.Divide or Op.Remainder =>
                (Precedence.Multiplicative, Precedence.Multiplicative, Precedence.Unary),
            Op.And or Op.Or or Op.Xor => (Precedence.Logical, Precedence.Comparison, Precedence.Comparison),
            _ when op.IsComparison() => (Precedence.Comparison, Precedence.Additive, Precedence.Additive),
            _ => (Precedence.Shift, Precedence.Additive, Precedence.Additive),
        };
        return ($"{left.At(onLeft)} {symbol ?? op.Symbol()} {right.At(onRight)}", own);
    }
}
