using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>The library functions that are part of the language, each written in terms of the IR's own.</summary>
/// <param name="site">The place of the call, for the functions that jump.</param>
/// <param name="isDivisor">Whether something is divided by the result.</param>
internal sealed class MathIntrinsics(CodeBuilder code, Func<int> site, bool isDivisor)
{
    private const double SqrtTwo = 1.4142135623730951;

    /// <summary>
    /// Whether a method may be one of them, which is so if its type has any and its parameters are scalars.
    /// </summary>
    public static bool Covers(IMethodSymbol method) =>
        method.IsStatic
        && method.Parameters.All(parameter => parameter.RefKind == RefKind.None)
        && method.Parameters.All(parameter => parameter.Type.AsScalar() is not null)
        && method.ContainingType.FullName() is "System.Math" or "System.Double" or "System.Int32" or "System.Convert"
            or "PayoffDsl.Gaussian" or "PayoffDsl.Smooth"
            or "MathNet.Numerics.SpecialFunctions" or "MathNet.Numerics.Distributions.Normal";

    /// <summary>Returns the result of a call, or null if the method is not one of them after all.</summary>
    public Term? Bind(IMethodSymbol method, Operand[] x) => (method.Name, x) switch
    {
        ("SinCos" or "SinCosPi", [var angle]) =>
            Pair(code.Call("Sin" + method.Name[6..], angle), code.Call("Cos" + method.Name[6..], angle)),
        ("DivRem", [var a, var b]) => Pair(code.Compute(Op.Divide, a, b), code.Compute(Op.Remainder, a, b)),
        _ => OfScalars(method, x) is { } result ? new ScalarTerm(result) : null,
    };

    private static TupleTerm Pair(Operand first, Operand second) =>
        new([new ScalarTerm(first), new ScalarTerm(second)]);

    private Operand? OfScalars(IMethodSymbol method, Operand[] x) => method.ContainingType.Name switch
    {
        "Gaussian" or "Smooth" or "SpecialFunctions" or "Normal" => Statistical(method.Name, x),
        "Convert" => x is [var value] && !method.Parameters[0].Type.IsEnum() ? Converted(method.Name, value) : null,
        _ when x.Length == 0 => null,
        _ => Common(method.Name, x)
            ?? (x[0].Type == DataType.Double ? OfDoubles(method, method.Name, x) : OfInts(method.Name, x)),
    };

    private Operand? Converted(string name, Operand value) => (name, value.Type.Name) switch
    {
        ("ToDouble", "double") or ("ToInt32", "int") or ("ToBoolean", "bool") => value,
        ("ToDouble", "int") => code.Compute(Op.ToDouble, value),
        ("ToDouble", "bool") => Select(value, Double(1), Double(0)),
        ("ToInt32", "bool") => Select(value, Int(1), Int(0)),
        ("ToInt32", "double") => code.CheckedInt(Jumping("Round", value)),
        ("ToBoolean", "int") => code.Compute(Op.NotEqual, value, Int(0)),
        _ => null,
    };

    private Operand? Common(string name, Operand[] x) => (name, x) switch
    {
        ("Max" or "Min", [_, _]) => code.Call(name, x),
        ("Clamp", [var value, var low, var high]) => Clamp(value, low, high),
        ("Sign", [var value]) => Sign(value),
        _ => null,
    };

    private Operand? OfInts(string name, Operand[] x) => (name, x) switch
    {
        ("Abs", [var value]) => code.Call("Max", value, code.Compute(Op.Negate, value)),
        ("IsEvenInteger" or "IsOddInteger", [var value]) =>
            code.Compute(Op.Equal, code.Compute(Op.And, value, Int(1)), Int(name == "IsOddInteger" ? 1 : 0)),
        _ => null,
    };

    private Operand? OfDoubles(IMethodSymbol method, string name, Operand[] x) => (name, x) switch
    {
        (_, [var value]) when MathFunction.IsRounding(name) => Jumping(name, value),
        ("Round", [var value, ..]) => Round(method, value, x[1], x.ElementAtOrDefault(2)),

        // x / |x| and the angle both jump where a sign changes.
        ("Abs", [var value]) when isDivisor => Times(value, Jumping("CopySign", Double(1), value)),
        ("Atan2", [var rise, var run]) when Jumping("CopySign", Double(1), rise) is var sign =>
            Times(sign, code.Call(name, Times(rise, sign), run)),
        ("Pow", [var value, Literal { Value.Literal: 2.0 or 3.0 or 4.0 } power]) =>
            SmallPower(value, (double)power.Value.Literal!),
        ("Log", [var value, var radix]) => Over(code.Call("Log", value), code.Call("Log", radix)),
        ("CopySign", [var size, var sign]) => Times(code.Call("Abs", size), Jumping("CopySign", Double(1), sign)),
        ("MultiplyAddEstimate", _) => code.Call("FusedMultiplyAdd", x),
        ("Lerp", [var from, var to, var share]) =>
            code.Call("FusedMultiplyAdd", from, Minus(Double(1), share), Times(to, share)),
        ("MaxNumber" or "MinNumber", [var a, var b]) =>
            Select(code.Compute(Op.IsNaN, a), b, Select(code.Compute(Op.IsNaN, b), a, code.Call(name[..3], a, b))),
        ("ScaleB", [var value, var power]) => Times(value, code.Call("Exp2", code.Compute(Op.ToDouble, power))),
        ("RootN", [var value, var root]) => code.Call("CopySign", RootOfSize(value, root), value),
        ("AsinPi" or "AcosPi" or "AtanPi" or "Atan2Pi", _) => Over(code.Call(name[..^2], x), Double(Math.PI)),
        ("DegreesToRadians", [var angle]) => Over(Times(angle, Double(Math.PI)), Double(180)),
        ("RadiansToDegrees", [var angle]) => Over(Times(angle, Double(180)), Double(Math.PI)),
        ("IsNaN", [var value]) => code.Compute(Op.IsNaN, value),
        ("IsFinite", [var value]) => code.Compute(Op.Less, code.Call("Abs", value), Double(double.PositiveInfinity)),
        ("IsInfinity", [var value]) => code.Compute(Op.Equal, code.Call("Abs", value), Double(double.PositiveInfinity)),
        ("IsPositiveInfinity", [var value]) => code.Compute(Op.Equal, value, Double(double.PositiveInfinity)),
        ("IsNegativeInfinity", [var value]) => code.Compute(Op.Equal, value, Double(double.NegativeInfinity)),
        _ when x.Any(operand => operand.Type != DataType.Double) => null,
        _ => MathFunction.Find(name) is null ? null : code.Call(name, x),
    };

    private Operand? Statistical(string name, Operand[] x) => (name, x) switch
    {
        ("Cdf", [var value]) => code.Call(MathFunction.NormalCdf, value),
        ("Between", [var low, var high]) => code.Call(MathFunction.NormalBetween, low, high),
        ("Quantile", [var chance]) => code.Call(MathFunction.NormalQuantile, chance),
        ("Pdf", [var value]) => Density(value),
        ("CDF", [var mean, var deviation, var value]) =>
            code.Call(MathFunction.NormalCdf, Over(Minus(value, mean), deviation)),
        ("PDF", [var mean, var deviation, var value]) => Over(Density(Over(Minus(value, mean), deviation)), deviation),
        ("Erfc", [var value]) => Times(Double(2), code.Call(MathFunction.NormalCdf, Times(value, Double(-SqrtTwo)))),
        ("Erf", [var value]) => Minus(Double(1), Statistical("Erfc", [value])!),
        ("Step", [var value, var width]) => Step(value, width),
        ("If", [var value, var above, var below, var width]) => Blend(Step(value, width), above, below),
        _ => null,
    };

    private Operand Clamp(Operand value, Operand low, Operand high, int? site = null)
    {
        code.Require(
            code.Compute(Op.Not, code.Compute(Op.Greater, low, high)),
            "new ArgumentException(\"The payoff clamps a value to a minimum that is greater than the maximum.\")");
        Operand isBelow = code.ComputeAt(site, Op.Less, value, low);
        Operand isAbove = code.ComputeAt(site, Op.Greater, value, high);
        return Select(isBelow, low, Select(isAbove, high, value));
    }

    private Operand Sign(Operand value)
    {
        bool isDouble = value.Type == DataType.Double;
        Operand Test(Op op) => code.ComputeAt(isDouble ? site() : null, op, value, isDouble ? Double(0) : Int(0));
        if (isDouble)
        {
            code.Require(
                code.Compute(Op.Not, code.Compute(Op.IsNaN, value)),
                "new ArithmeticException(\"The payoff takes the sign of NaN.\")");
        }

        return Select(Test(Op.Greater), Int(1), Select(Test(Op.Less), Int(-1), Int(0)));
    }

    /// <summary>Rounds as the framework does, to a literal number of digits and in a literal mode.</summary>
    private Operand? Round(IMethodSymbol method, Operand value, Operand second, Operand? third)
    {
        // The framework's own: a larger double has no fraction, and adding a whole half could round up twice.
        const double LargestRounded = 1e16, JustUnderHalf = 0.49999999999999994;
        (Operand digitsGiven, Operand modeGiven) = method.Parameters[1].Type.IsEnum()
            ? (Int(0), second)
            : (second, third ?? Int(0));
        if (digitsGiven is not Literal { Value.Literal: int digits and >= 0 and <= 15 }
            || modeGiven is not Literal { Value.Literal: int mode and >= 0 and <= 4 })
        {
            return null;
        }

        // In the order of MidpointRounding's members.
        string[] functions = ["Round", "Truncate", "Truncate", "Floor", "Ceiling"];
        Operand scale = Double(Math.Pow(10, digits)), scaled = Times(value, scale);
        if (mode == (int)MidpointRounding.AwayFromZero)
        {
            scaled = code.Compute(Op.Add, scaled, code.Call("CopySign", Double(JustUnderHalf), scaled));
        }

        Operand isRounded = code.Compute(Op.Less, code.Call("Abs", value), Double(LargestRounded));
        return Select(isRounded, Over(Jumping(functions[mode], scaled), scale), value);
    }

    private Operand SmallPower(Operand value, double power)
    {
        Operand square = Times(value, value);
        return power == 2 ? square : Times(square, power == 3 ? value : square);
    }

    /// <summary>An odd root of a negative number is real, and an even one is NaN.</summary>
    private Operand RootOfSize(Operand value, Operand root) => code.Call(
        "Pow",
        Select(OfInts("IsOddInteger", [root])!, code.Call("Abs", value), value),
        Over(Double(1), code.Compute(Op.ToDouble, root)));

    private Operand Density(Operand value) =>
        Times(Double(MathFunction.NormalPeak), code.Call("Exp", Times(Times(Double(-0.5), value), value)));

    private Operand Step(Operand value, Operand width)
    {
        code.Require(
            code.Compute(Op.Greater, width, Double(0)),
            "new ArgumentOutOfRangeException(\"width\", \"The width of a smoothed step must be positive.\")");

        // The band's edges are logged, since one that is too narrow for the paths acts as a jump.
        Operand share = Clamp(code.Compute(Op.Add, Over(value, width), Double(0.5)), Double(0), Double(1), site());
        return Times(Times(share, share), Minus(Double(3), Times(Double(2), share)));
    }

    private Operand Blend(Operand step, Operand above, Operand below) => code.Choose(
        code.Compute(Op.Equal, step, Double(1)),
        DataType.Double,
        () => above,
        () => code.Choose(
            code.Compute(Op.Equal, step, Double(0)),
            DataType.Double,
            () => below,
            () => code.Compute(Op.Add, below, Times(step, Minus(above, below)))));

    private Variable Jumping(string function, params Operand[] operands) =>
        code.Emit(DataType.Double, Op.Function, operands, function, site())!;

    private Operand Select(Operand condition, Operand whenTrue, Operand whenFalse) =>
        code.Compute(Op.Select, condition, whenTrue, whenFalse);

    private Operand Minus(Operand x, Operand y) => code.Compute(Op.Subtract, x, y);

    private Operand Times(Operand x, Operand y) => code.Compute(Op.Multiply, x, y);

    private Operand Over(Operand x, Operand y) => code.Compute(Op.Divide, x, y);
}
