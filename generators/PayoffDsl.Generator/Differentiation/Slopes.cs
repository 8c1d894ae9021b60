namespace PayoffDsl.Generator.Differentiation;

/// <summary>The partial derivatives of the smooth functions.</summary>
internal sealed class Slopes(Block block)
{
    private const double Ln2 = 0.6931471805599453;
    private const double Ln10 = 2.302585092994046;

    /// <summary>Computes the derivative of a call in one of its arguments.</summary>
    public Value Of(Instruction call, int argument)
    {
        Value x = call.Operands[0], result = call.Result!, y = call.Operands[^1];
        return call.Text switch
        {
            "Exp" => result,
            "Exp2" => Times(result, Number(Ln2)),
            "Exp10" => Times(result, Number(Ln10)),
            "ExpM1" => block.Call("Exp", x),
            "Exp2M1" => Times(block.Call("Exp2", x), Number(Ln2)),
            "Exp10M1" => Times(block.Call("Exp10", x), Number(Ln10)),
            "Log" => Inverse(x),
            "Log2" => Over(Number(1 / Ln2), x),
            "Log10" => Over(Number(1 / Ln10), x),
            "LogP1" => Inverse(Plus(Number(1), x)),
            "Log2P1" => Over(Number(1 / Ln2), Plus(Number(1), x)),
            "Log10P1" => Over(Number(1 / Ln10), Plus(Number(1), x)),
            "Sqrt" => FlatAtZero(x, Over(Number(0.5), result)),
            "Cbrt" => FlatAtZero(x, Over(Number(1.0 / 3), Square(result))),
            "Pow" => argument == 0 ? PowerInBase(x, y) : ZeroWhere(IsZero(result), Times(result, block.Call("Log", x))),
            "Hypot" => ZeroWhere(IsZero(result), Over(call.Operands[argument], result)),
            "Sin" => block.Call("Cos", x),
            "Cos" => block.Compute(Op.Negate, block.Call("Sin", x)),
            "Tan" => Plus(Number(1), Square(result)),
            "SinPi" => Times(Number(Math.PI), block.Call("CosPi", x)),
            "CosPi" => Times(Number(-Math.PI), block.Call("SinPi", x)),
            "TanPi" => Times(Number(Math.PI), Plus(Number(1), Square(result))),
            "Asin" => Inverse(block.Call("Sqrt", OneMinusSquare(x))),
            "Acos" => Over(Number(-1), block.Call("Sqrt", OneMinusSquare(x))),
            "Atan" => Inverse(Plus(Number(1), Square(x))),
            "Atan2" => Over(argument == 0 ? y : block.Compute(Op.Negate, x), Plus(Square(x), Square(y))),
            "Sinh" => block.Call("Cosh", x),
            "Cosh" => block.Call("Sinh", x),
            "Tanh" => OneMinusSquare(result),
            "Asinh" => Inverse(block.Call("Sqrt", Plus(Number(1), Square(x)))),
            "Acosh" => Inverse(block.Call("Sqrt", block.Compute(Op.Negate, OneMinusSquare(x)))),
            "Atanh" => Inverse(OneMinusSquare(x)),
            "FusedMultiplyAdd" => argument == 2 ? Number(1) : call.Operands[1 - argument],
            "Abs" => Sign(x),
            "CopySign" => argument == 0 ? Times(Sign(x), Sign(result)) : Number(0),
            MathFunction.NormalCdf => Density(x, 1),
            MathFunction.NormalQuantile => Inverse(Density(result, 1)),
            MathFunction.NormalBetween => argument == 0 ? Density(x, -1) : Density(y, 1),
            _ => throw new InvalidOperationException($"{call.Text} has no derivative."),
        };
    }

    private static Constant Number(double value) => Constant.Of(value);

    private Value Density(Value x, int sign) =>
        Times(Number(sign * MathFunction.NormalPeak), block.Call("Exp", Times(Number(-0.5), Square(x))));

    private Value PowerInBase(Value x, Value y)
    {
        Value slope = Times(y, block.Call("Pow", x, block.Compute(Op.Subtract, y, Number(1))));
        Value infinite = x.Varies
            ? block.Compute(Op.And, IsZero(x), block.Compute(Op.Less, y, Number(1)))
            : Constant.False;
        return ZeroWhere(block.Compute(Op.Or, IsZero(y), infinite), slope);
    }

    /// <summary>
    /// A path sits exactly on a root's zero only where something has held it there, so the infinite slope there counts
    /// as none. A parameter at zero keeps it, and its Greek is reported as not finite.
    /// </summary>
    private Value FlatAtZero(Value x, Value slope) => x.Varies ? ZeroWhere(IsZero(x), slope) : slope;

    private Value Sign(Value x) => ZeroWhere(IsZero(x), block.Call("CopySign", Number(1), x));

    private Value IsZero(Value x) => block.Compute(Op.Equal, x, Number(0));

    private Value ZeroWhere(Value condition, Value value) => block.Compute(Op.Select, condition, Number(0), value);

    private Value OneMinusSquare(Value x) => Times(block.Compute(Op.Subtract, Number(1), x), Plus(Number(1), x));

    private Value Square(Value x) => Times(x, x);

    private Value Inverse(Value x) => Over(Number(1), x);

    private Value Plus(Value x, Value y) => block.Compute(Op.Add, x, y);

    private Value Times(Value x, Value y) => block.Compute(Op.Multiply, x, y);

    private Value Over(Value x, Value y) => block.Compute(Op.Divide, x, y);
}
