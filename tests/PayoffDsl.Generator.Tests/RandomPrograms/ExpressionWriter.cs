using System.Globalization;

namespace PayoffDsl.Generator.Tests.RandomPrograms;

/// <summary>Writes random expressions that never throw.</summary>
internal sealed class ExpressionWriter(Random random)
{
    private static readonly string[] Curves =
        ["Math.Sin", "Math.Cos", "Math.Tanh", "Math.Atan", "Math.Abs", "double.Asinh", "Gaussian.Cdf", "Gaussian.Pdf"];

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    public bool Chance(double probability) => random.NextDouble() < probability;

    public string Double(Scope scope, int depth = 2)
    {
        string D() => Double(scope, depth - 1);
        string Bounded() => $"Math.Clamp({D()}, -3.0, 3.0)";
        string Positive() => $"(0.5 + Math.Abs({D()}))";
        return depth <= 0 || Chance(0.15) ? Leaf(scope) : random.Next(30) switch
        {
            < 4 => $"({D()} + {D()})",
            < 6 => $"({D()} - {D()})",
            < 10 => $"({D()} * {D()})",
            10 => $"({D()} / {Positive()})",
            11 => $"(-({D()}))",
            12 or 13 => $"Math.{Pick("Max", "Min")}({D()}, {D()})",
            14 or 15 => $"({Bool(scope, depth - 1)} ? {D()} : {D()})",
            16 => $"Math.Exp({Bounded()})",
            17 => $"Math.{Pick("Log", "Sqrt", "Log10")}({Positive()})",
            18 => $"{Pick<string>(Curves)}({Bounded()})",
            19 => $"Math.{Pick("Floor", "Ceiling", "Round", "Truncate")}({D()})",
            20 => $"(double)({Int(scope, depth - 1)})",
            21 => $"Math.Pow({Positive()}, {Pick("2.0", "0.7", "A", Bounded())})",
            22 when scope.Doubles.Count > 0 && Pick(scope.Doubles) is var x =>
                Pick($"({x} > 0.1 ? Math.Log({x}) : {D()})", $"({x} < 0.1 ? {D()} : Math.Sqrt({x}) / {x})"),
            23 when scope.Doubles.Count > 0 => $"({Pick(scope.Doubles)} {Pick("=", "+=", "-=")} {D()})",
            24 => $"(({Int(scope, depth - 1)}) switch {{ 0 => {D()}, 1 or 3 => {D()}, "
                + $"< 0 and > -3 when {Bool(scope, 0)} => {D()}, _ => {D()} }})",
            25 => $"Smooth.If({D()}, {D()}, {D()}, 1.7)",
            26 => $"({Bounded()} % 1.37)",
            > 26 when scope.Helpers.Count > 0 => Pick(scope.Helpers)(scope),
            _ => Leaf(scope),
        };
    }

    public string Int(Scope scope, int depth = 1)
    {
        string I() => Int(scope, depth - 1);
        return depth <= 0 ? IntLeaf(scope) : random.Next(14) switch
        {
            < 3 => $"({I()} {Pick("+", "-", "*", "&", "^", "|")} {I()})",
            3 => $"({I()} {Pick("/", "%")} {Pick("2", "N", $"(1 + ({I()} & 3))")})",
            4 or 5 => $"(int)Math.Clamp(2.3 * {Double(scope, depth - 1)}, -9.5, 9.5)",
            6 => $"({Bool(scope, depth - 1)} ? {I()} : {I()})",
            7 => $"Math.{Pick("Max", "Min")}({I()}, {I()})",
            8 when scope.Ints.Count > 0 && Pick(scope.Ints) is var n => Pick($"({n}++)", $"(--{n})"),
            9 => $"({I()} {Pick("<<", ">>")} {Pick("1", $"({I()} & 1)")})",
            10 => $"{Pick(scope.IntArrays.Add("K"))}[{Index(scope, depth - 1)}]",
            _ => IntLeaf(scope),
        };
    }

    public string Bool(Scope scope, int depth = 1) => random.Next(depth <= 0 ? 7 : 12) switch
    {
        < 4 => $"({Double(scope, depth)} {Pick("<", ">", "<=", ">=")} {Double(scope, 0)})",
        4 => $"({Int(scope, depth)} {Pick("<", "==", "!=", ">=")} {Int(scope, 0)})",
        5 or 6 => Pick([.. scope.Bools, .. scope.Bools, "Flag", "(Kind == Side.Call)", "(A > B)"]),
        7 or 8 => $"({Bool(scope, depth - 1)} {Pick("&&", "||", "&&", "||", "^", "==", "&")} {Bool(scope, depth - 1)})",
        9 => $"!{Bool(scope, depth - 1)}",
        10 when scope.Ints.Count > 0 && Pick(scope.Ints) is var n =>
            $"({n} >= 0 && {n} < 4 && {Pick(scope.Arrays.Add("W"))}[{n}] > 0.3)",
        _ => $"({Int(scope, depth - 1)} * N is > 1 and < 7 or -3)",
    };

    /// <summary>An index from 0 to 3.</summary>
    public string Index(Scope scope, int depth = 1) =>
        scope.Counters.Count > 0 && Chance(0.6) ? Pick(scope.Counters)
        : depth < 0 || Chance(0.4) ? Pick("0", "1", "2", "3", "N")
        : Pick($"({Int(scope, depth)} & 3)", $"Math.Clamp({Int(scope, depth)}, 0, 3)");

    private string IntLeaf(Scope scope) =>
        Pick([.. scope.Ints, .. scope.Ints, .. scope.Counters, "N", "1", "2", "(-1)", "W.Length"]);

    private string Leaf(Scope scope) => random.Next(16) switch
    {
        < 6 when scope.Doubles.Count + scope.Fixed.Count > 0 => Pick([.. scope.Doubles, .. scope.Fixed]),
        < 9 when scope.HasDraws =>
            Pick($"z[{Index(scope, 0)}]", $"z[{Index(scope, 0)} + 2]", "z[^1]", $"z[1..][{Index(scope, 0)}]"),
        < 11 when scope.Arrays.Count > 0 => $"{Pick(scope.Arrays)}[{Index(scope, 0)}]",
        11 or 12 => Pick("A", "B"),
        13 => $"W[{Index(scope, 0)}]",
        14 => $"M[{Index(scope, 0)} & 1, {Index(scope, 0)} % 3]",
        _ => $"({(random.Next(-20, 21) / 10.0).ToString("0.0", CultureInfo.InvariantCulture)})",
    };
}
