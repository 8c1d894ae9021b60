using static PayoffDsl.Generator.Tests.Desk;

namespace PayoffDsl.Generator.Tests.Language;

/// <summary>
/// What is written out again as text must mean what C# bound. In each case the text could bind to something else,
/// with another value. The expected factors are worked by hand.
/// </summary>
public class MeaningTests
{
    private const string Library = """
        namespace Lib;
        public class Curve
        {
            public virtual double Factor(double time) => 2 * time;
            public virtual double Level => 5;
            public virtual double this[int i] => i;
            public virtual double Pick(int i) => 1;
        }
        public class Rivalled : Curve
        {
            public override double Pick(int i) => 2;
            public double Pick(double x) => 3;
        }
        public static class Sums
        {
            public static double Of(double[] items) => 1;
            public static double Of(ReadOnlySpan<double> items) => 2;
            public static double[] ToArray(this double[] items) => [7];
        }
        """;

    private const string Types = """
        using Lib;
        class Risky : Curve
        {
            public override double Factor(double time) => 3 * base.Factor(time);
            public override double Level => 7 * base.Level;
            public override double this[int i] => 11 * base[i];
        }
        sealed class Riskier : Risky { public override double Factor(double time) => 5 * base.Factor(time); }
        sealed class Scaled : Curve { public override double Level => 2 * base.Level; }
        sealed class Overloaded : Rivalled;
        class Quote { public virtual double Mid { get; } = 2; }
        class Wide : Quote { public override double Mid => 9; public double Plain => base.Mid; }
        record Currency(string Code);
        enum Side { Buy, Sell }
        class Amount
        {
            public static double operator *(Amount a, Side side) => 2;
            public static double operator *(Amount a, int times) => 3;
            public static double operator -(Amount a) => 4;
            public static explicit operator double(Amount a) => 5;
        }
        sealed class Cash : Amount
        {
            public static double operator *(Cash a, int times) => 30;
            public static double operator -(Cash a) => 40;
            public static explicit operator double(Cash a) => 50;
        }
        readonly record struct Day(int Number)
        {
            public static Day operator ++(Day day) => new(day.Number + 3);
            public static Day operator +(Day day, int days) => new(day.Number + days);
            public static Day operator -(Day day, int days) => new(1);
            public static Day operator checked -(Day day, int days) => new(2);
        }
        #pragma warning disable CS0660, CS0661
        sealed class Missing
        {
            public static bool operator ==(Missing? a, Missing? b) => true;
            public static bool operator !=(Missing? a, Missing? b) => false;
        }
        sealed class Shifted : List<double> { public new double this[int i] => 9; public new int Count => 0; }
        interface IRate { double Get(); double Value { get; } }
        class Flat : IRate { public double Get() => 1; public double Value { get; } = 1; }
        class Steep : Flat, IRate { double IRate.Get() => 2; double IRate.Value => 3; }
        class Scale { public virtual double By<T>(T x) => 1; }
        sealed class Twice : Scale { public override double By<T>(T x) => x is Side _ ? 2 : 3; }
        static class Cache<T> { public static readonly double Value = typeof(T) == typeof(int) ? 1 : 10; }
        class Lots
        {
            public static implicit operator int(Lots lots) => 3;
            public static explicit operator double(Lots lots) => 7;
        }
        sealed class Private(double hidden) { public double Shown => hidden; }

        """;

    private static readonly (string Name, string Members, string Factor, double Expected)[] Cases =
    [
        ("BaseMethod", "Scaled a = new(); Riskier c = new();", "c.Factor(1) + a.Factor(1)", 32),
        ("BaseProperty", "Scaled a = new(); Riskier c = new();", "c.Level + a.Level", 45),
        ("BaseIndexer", "Riskier c = new();", "c[2]", 22),
        ("BaseStoredProperty", "Wide q = new();", "q.Plain", 2),
        ("OverrideWithARival", "Overloaded c = new(); static double F(Curve c) => c.Pick(1);", "F(c)", 2),
        ("SpanOverload", "double[] w = [1]; static double F(ReadOnlySpan<double> s) => Sums.Of(s);", "F(w)", 2),
        ("LibraryToArray", "double[] w = [1];", "Sums.ToArray(w)[0]", 7),
        ("OwnEmpty", "static readonly double[] Empty = [1, 2];", "Empty.Length", 2),
        ("ObjectEquality", Currencies + "static bool F(object x, object y) => x == y;", "F(a, b) ? 20 : 1", 1),
        ("GenericEquality", Currencies + "static bool F<T>(T x, T y) where T : class => x != y;", "F(a, b) ? 2 : 1", 2),
        ("RecordEquality", Currencies, "a == b ? 20 : 1", 20),
        ("OwnNull", "Missing m = new();", "m == null ? 2 : 1", 2),
        ("EnumOperand", "Amount a = new(); Side s = Side.Sell;", "a * s", 2),
        ("BaseOperators", "Cash c = new(); static double F(Amount a) => a * 2 + -a + (double)a;", "F(c)", 12),
        ("Increment", "Day d = new(1); static int F(Day day) { day++; return day.Number; }", "F(d)", 4),
        ("CheckedOperator", "Day d = new(1);", "checked(d - 1).Number", 2),
        ("HiddenIndexer", "Shifted s = [4]; static double F(List<double> l) => l[0] * l.Count;", "F(s)", 4),
        ("ArrayAsList", "string[] s = [\"a\"]; static int F(IReadOnlyList<string> l) => l.Count;", "F(s)", 1),
        ("BoxedConstant", "object o = 3; object s = Side.Sell;", "(o is 3 ? 1 : 0) + (s is Side.Sell ? 2 : 0)", 3),
        ("TextConstant", "object o = new string('a', 2);", "o is \"aa\" ? 2 : 1", 2),
        ("NaNConstant", "float f = float.NaN;", "f is float.NaN ? 2 : 1", 2),
        ("GenericConstant", "double x = 1; static int F<T>(T t) => t is 1 ? 2 : t is 1.0 ? 3 : 4;", "F(x)", 3),
        ("ImplementedAnew", "Flat f = new Steep(); static double F(IRate r) => r.Get() * r.Value;", "F(f)", 6),
        ("GenericOverride", "Twice t = new(); Side s = Side.Sell; double F(Scale c) => c.By(s);", "F(t)", 2),
        ("GenericStatic", "static double F<T>(T t) => Cache<T>.Value;", "F(1.0) + F(1)", 11),
        ("SameArray", "double[] w = [1]; static bool F(double[] x, double[] y) => x == y;", "F(w, w) ? 2 : 1", 2),
        ("Coalescing", "Lots? l = new();", "l ?? 1.0", 3),
        ("Deconstructing", Pair + "double F() { (double a, double b) = t; return a + b; }", "F()", 4),
        ("ImplicitTuple", Pair + "static double F((double, double) u) => u.Item1;", "F(t)", 3),
        ("ExplicitTuple", Pair, "(((double, double))t).Item1", 7),
        ("LoopCast", "Lots[] l = [new()]; double F() { foreach (double x in l) return x; return 0; }", "F()", 7),
        ("LoopBox", "Side[] s = [Side.Buy]; bool F() { foreach (object o in s) return o is Side _; return false; }",
            "F() ? 2 : 1", 2),
        ("HiddenInAnItem", "Shifted[] s = [[4]]; static double F(List<double> l) => l[0];", "F(s[0])", 4),
        ("PrivateOfNull", "Private? p = null;", "p?.Shown ?? 2", 2),
    ];

    private const string Pair = "(Lots, int) t = (new(), 1); ";
    private const string Currencies = "Currency a = new(\"EUR\"), b = new(\"EUR\"); ";

    private static readonly Desk Desk = new(
        Types + string.Concat(Cases.Select(each => Payoff($"sealed class {each.Name}", $"({each.Factor}) * z[0]",
            each.Members)))
        + $"class Cases {{ {string.Concat(Cases.Select(c => $"public static IPayoff {c.Name} => new {c.Name}();"))} }}",
        Library);

    public static TheoryData<string> Names => [.. Cases.Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void GeneratedCodeMeansWhatCSharpBound(string name)
    {
        double expected = Cases.Single(each => each.Name == name).Expected;
        double[] batch = new double[1];
        Desk[name].EvaluateBatch([1], batch);
        Assert.Equal(expected, Desk[name].Evaluate([1]));
        Assert.Equal((expected, expected), (Desk[name].ValueAndGradient([1], new double[1]), batch[0]));
    }

    [Fact]
    public void WhatCannotBeWrittenAgainIsRefused()
    {
        var build = new Build("using PayoffDsl; using System.Numerics;\n" + """
            class Tally { public void operator +=(int more) { } }
            struct Odd : IUnaryNegationOperators<Odd, Odd>
            {
                static Odd IUnaryNegationOperators<Odd, Odd>.operator -(Odd odd) => odd;
            }
            static class More { extension(double? x) { public double Twice => 2; } }

            """
            + Payoff("sealed class A", "base.GetHashCode()", "public override int GetHashCode() => 1;")
            + Payoff("class B", "{ var t = tally; t += 1; return 0; }", "Tally tally = new();")
            + Payoff("class C", "{ F(odd); return 0; }", """
                Odd odd = new(); static T F<T>(T x) where T : IUnaryNegationOperators<T, T> => -x;
                """)
            + Payoff("record D(double? Cap)", "Cap.Twice"));
        Assert.Equal(["base.GetHashCode()", "t += 1", "-x", "Cap.Twice"], build.Reported.Select(Build.Marked));
        Assert.All(build.Reported, error => Assert.Equal("PAY005", error.Id));
    }
}
