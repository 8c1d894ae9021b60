namespace PayoffDsl.Generator.Tests.Language;

/// <summary>Ways to declare a payoff: the expression that creates each, and its files.</summary>
internal static class Declarations
{
    private const string Members = """
        public int Dimension => 2;
        public double Evaluate(global::System.ReadOnlySpan<double> z) => global::System.Math.Exp(z[0]) * z[1];
        """;

    public static readonly Dictionary<string, (string Create, string[] Files)> Shapes = new()
    {
        ["global namespace"] = ("new P()", [$"[Payoff] public partial struct P {{ {Members} }}"]),
        ["file-scoped namespace"] =
            ("new Desk.Rates.P()", [$"namespace Desk.Rates; [Payoff] internal partial record P {{ {Members} }}"]),
        ["keyword names"] =
            ("new @event.@class()", [$"namespace @event; [Payoff] partial class @class {{ {Members} }}"]),
        ["lower-case name"] = ("new @note()", [$"[Payoff] partial class @note {{ {Members} }}"]),
        ["namespaces named like the library's"] = ("new Desk.System.Math.PayoffDsl.P()",
            [$"namespace Desk.System.Math.PayoffDsl; [global::PayoffDsl.Payoff] partial class P {{ {Members} }}"]),
        ["types named like the library's"] = ("new Desk.P()", [$$"""
            class Math;
            class Lanes;
            class Vector512;
            class LaneMath;
            class Span<T>;
            namespace Desk
            {
                class System;
                class PayoffDsl;
                class IPayoff;
                [global::PayoffDsl.Payoff] partial class P { int Math => 1; void PrepareKernel() { } {{Members}} }
            }
            """]),
        ["an alias named like the kernel's"] = ("new P()",
        [
            $"[Payoff] partial class P {{ {Members} }}",
            "global using Lanes = System.Text.StringBuilder;",
        ]),
        ["nested in every kind of type"] = ("new A.B.C.I.P()", [$$"""
            static partial class A
            {
                public partial struct B
                {
                    public partial record C
                    {
                        public partial interface I
                        {
                            [Payoff] public readonly partial record struct P { {{Members}} }
                        }
                    }
                }
            }
            """]),
        ["nested in a generic type"] = ("new Book<string>.P<int>()", [$$"""
            partial class Book<T> where T : class
            {
                [Payoff] public partial class P<U> where U : struct { {{Members}} }
            }
            """]),
        ["private and nested"] = ("Book.Make()", [$$"""
            partial class Book
            {
                public static IPayoff Make() => new P();
                [Payoff] private partial class P { {{Members}} }
            }
            """]),
        ["two parts"] = ("new P(2)",
        [
            "[Payoff] partial class P(double scale) { public int Dimension => 1; }",
            "partial class P { public double Evaluate(ReadOnlySpan<double> z) => scale * z[0]; }",
        ]),
        ["one name in two namespaces"] = ("new B.P()", [$$"""
            namespace A { [Payoff] partial class P { {{Members}} } }
            namespace B { [Payoff] partial class P { {{Members}} } }
            """]),
        ["names that differ in case"] = ("new NOTE()",
        [
            $"[Payoff] partial class Note {{ {Members} }} [Payoff] partial class NOTE {{ {Members} }}",
        ]),
        ["members that are not public"] = ("new P()", ["""
            [Payoff] partial class P
            {
                const int Dimension = 1;
                static double Evaluate(ReadOnlySpan<double> draw) => draw[0];
            }
            """]),
        ["already declares the interface"] = ("new P()", [$"[Payoff] partial class P : IPayoff {{ {Members} }}"]),
        ["parameters named like generated locals"] = ("new P(2, 3, 4)", ["""
            [Payoff] partial class P(double kernel, double target, double idle)
            {
                public int Dimension => 1;
                public double Evaluate(ReadOnlySpan<double> z) => kernel * z[0] + target * idle;
            }
            """]),
        ["using static and aliases"] = ("new P()", ["""
            using static System.Math;
            using M = System.Math;
            using Real = double;
            [Payoff] partial class P
            {
                public int Dimension => 1;
                public Real Evaluate(ReadOnlySpan<Real> z) => Exp(z[0]) * M.Abs(z[0]) * PI;
            }
            """]),
        ["helpers and constants in another file"] = ("new P()",
        [
            """
            [Payoff] partial class P
            {
                public int Dimension => 1;
                public double Evaluate(ReadOnlySpan<double> z) =>
                    Tables.Smile(z[0]).Squared() * Tables.Half * Tables.Scale;
            }
            """,
            """
            static class Tables
            {
                public const double Half = 0.5;
                public static readonly double Scale = Math.Sqrt(2);
                private static readonly double[] Knots = [1, 2, 4];
                public static double Smile(double x) => Knots[x > 0 ? 1 : 2] * x;
                public static double Squared(this double x) => x * x;
            }
            """,
        ]),
        ["a parameter object with private state"] = ("new P(new Curve([0.1, 0.2], 3), new(0.5))",
        [
            """
            [Payoff] partial record P(Curve Curve, Shift Shift)
            {
                public int Dimension => 1;
                public double Evaluate(ReadOnlySpan<double> z) => Curve.At(z[0]) + Shift.Apply(z[0]);
            }
            """,
            """
            class Curve(double[] rates, double scale)
            {
                private readonly double[] rates = rates;
                public double At(double x) => rates[x > 0 ? 0 : 1] * x * scale;
            }
            readonly struct Shift(double by)
            {
                private double By { get; } = by;
                public double Apply(double x) => x * By;
            }
            """,
        ]),
        ["a template method in a base class"] = ("new Call { Spot = 2 }", ["""
            abstract class Option
            {
                public double Spot { get; init; }
                private readonly double vol = 0.2;
                public int Dimension => 1;
                protected virtual double Pay(double s) => s;
                public double Evaluate(ReadOnlySpan<double> z) => Pay(Spot * Math.Exp(vol * z[0]));
            }
            [Payoff] sealed partial class Call : Option
            {
                protected override double Pay(double s) => base.Pay(s) * s;
            }
            """]),
        ["a payoff that derives from a payoff"] = ("new Second()", [$$"""
            [Payoff] partial class First { {{Members}} }
            [Payoff] partial class Second : First
            {
                public new double Evaluate(ReadOnlySpan<double> z) => base.Evaluate(z) * z[0];
            }
            """]),
        ["a payoff inside a payoff"] = ("new Twice(new())", [$$"""
            [Payoff] partial struct Leg { {{Members}} }
            [Payoff] partial record Twice(Leg Leg)
            {
                public int Dimension => 2 * Leg.Dimension;
                public double Evaluate(ReadOnlySpan<double> z) => Leg.Evaluate(z[..2]) - Leg.Evaluate(z[2..]);
            }
            """]),
        ["every kind of parameter"] = ("new P { Strike = 2, Levels = [1, 2] }", ["""
            using System.Collections.Immutable;
            enum Small : byte { A, B }
            enum Side { Call, Put }
            [Payoff] partial class P
            {
                public required double Strike { get; init; }
                public double Field = 3;
                public ImmutableArray<double> Levels { get; init; }
                public IReadOnlyList<double> Listed { get; set; } = [3, 4];
                public List<int> Counts = [1, 2];
                public bool[] Flags = [true, false];
                public Side[] Sides = [Side.Put, Side.Call];
                public List<Side> More = [Side.Put];
                public Small Small = Small.B;
                public double[][] Rows = [[1], [2, 3]];
                public double[,,] Cube = new double[2, 2, 2];
                public (double Low, double High) Range = (1, 2);
                public double[]? Absent { get; init; }
                public double? Cap { get; init; } = 4;
                public int Dimension => 1;
                public double Evaluate(ReadOnlySpan<double> z)
                {
                    int k = z[0] > 0 ? 1 : 0;
                    double sum = Absent is null ? 1 : Absent[0];
                    sum += Absent?.Length ?? 2;
                    foreach (var row in Rows) sum += row[^1];
                    return z[0] * (sum + Strike + Field + Levels[k] + Listed[k] + Counts[k] + (Flags[k] ? 1 : 2)
                        + (int)Sides[k] + (int)More[0] + (int)Small + Rows[k][k] + Cube[k, 1, k] + Range.High
                        + (Cap ?? 9) + (Cap is double c ? c : 0));
                }
            }
            """]),
        ["helpers with no source, on shared values"] = (
            "new P(new(2020, 1, 1), new(2021, 7, 1), t => 0.03 * t, [new(1, 2), new(3, 4)], \"call\", 1000)",
        [
            """
            record struct Coupon(double Time, double Amount);
            [Payoff] partial record P(
                DateTime Start, DateTime End, Func<double, double> Curve, Coupon[] Coupons, string Kind,
                decimal Notional)
            {
                public int Dimension => 2;
                public double Evaluate(ReadOnlySpan<double> z)
                {
                    ArgumentOutOfRangeException.ThrowIfNegative(Coupons.Length);
                    System.Diagnostics.Debug.Assert(z[0] < 9);
                    double sum = (End - Start).TotalDays / 365 * MathNet.Numerics.SpecialFunctions.Gamma(2.5)
                        + Math.Round(1.26, 1) + (Start.DayOfWeek == DayOfWeek.Wednesday ? 1 : 0)
                        + (long)Coupons.Length * 2L;
                    foreach (Coupon coupon in Coupons)
                    {
                        if (z[0] * coupon.Time > 1) break;
                        sum += coupon.Amount * Curve(coupon.Time) * z[1];
                    }
                    return Kind == "call"
                        ? sum * (double)Notional * MathNet.Numerics.Distributions.Normal.CDF(0, 2, z[0]) : 0;
                }
            }
            """,
        ]),
        ["a helper in another assembly"] = ("new P()", ["""
            [Payoff] partial class P
            {
                public int Dimension => 1;
                public double Evaluate(ReadOnlySpan<double> z) =>
                    PayoffDsl.Samples.Suite.Covariance.Volatilities[1] * z[0];
            }
            """]),
    };
}
