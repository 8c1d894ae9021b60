using MathNet.Numerics.Distributions;

namespace PayoffDsl.Generator.Tests.Oracle;

/// <summary>
/// Stands in for Math, double, Gaussian and Smooth, with the rules that docs/language.md gives for ties and zeros.
/// </summary>
public static class DualMath
{
    public const double PI = Math.PI, NaN = double.NaN;
    public const double PositiveInfinity = double.PositiveInfinity, NegativeInfinity = double.NegativeInfinity;

    private const double Ulps = 8;

    /// <summary>What a pattern is matched against.</summary>
    public static double Subject(Dual x) => x.Value;

    public static T Subject<T>(T x) => x;

    public static bool IsNaN(Dual x) => double.IsNaN(x.Value);

    public static bool IsFinite(Dual x) => double.IsFinite(x.Value);

    public static int Abs(int x) => Math.Abs(x);

    public static int Max(int x, int y) => Math.Max(x, y);

    public static int Min(int x, int y) => Math.Min(x, y);

    public static int Clamp(int x, int low, int high) => Math.Clamp(x, low, high);

    public static int Sign(int x) => Math.Sign(x);

    public static int Sign(Dual x) => x > 0 ? 1 : x < 0 ? -1 : 0;

    public static Dual Abs(Dual x) => IsNaN(x) || x > 0 ? x : x < 0 ? -x : 0;

    public static Dual Max(Dual x, Dual y) => (IsNaN(x) || x >= y ? x : y) with { Value = Math.Max(x.Value, y.Value) };

    public static Dual Min(Dual x, Dual y) => (IsNaN(x) || x <= y ? x : y) with { Value = Math.Min(x.Value, y.Value) };

    public static Dual Clamp(Dual x, Dual low, Dual high) => x < low ? low : x > high ? high : x;

    public static Dual CopySign(Dual x, Dual y) => Abs(x) * (y < 0 || double.IsNegative(y.Value) ? -1 : 1);

    public static Dual Floor(Dual x) => Staircase(Math.Floor, x);

    public static Dual Ceiling(Dual x) => Staircase(Math.Ceiling, x);

    public static Dual Truncate(Dual x) => Staircase(Math.Truncate, x);

    public static Dual Round(Dual x) => Staircase(Math.Round, x);

    public static Dual Round(Dual x, MidpointRounding mode) => Round(x, 0, mode);

    public static Dual Round(Dual x, int digits, MidpointRounding mode = default) =>
        Staircase(v => Math.Round(v, digits, mode), x);

    public static Dual Sqrt(Dual x) => Dual.Of(Math.Sqrt(x.Value), 0, (x, x == 0 ? 0 : 0.5 / Math.Sqrt(x.Value)));

    public static Dual Pow(Dual x, Dual y)
    {
        double power = Math.Pow(x.Value, y.Value);
        double inBase = y == 0 || (x == 0 && y < 1) ? 0 : y.Value * Math.Pow(x.Value, y.Value - 1);
        double inExponent = power == 0 ? 0 : power * Math.Log(x.Value);
        double ulps = power == 0 ? 0 : Ulps * (1 + Math.Abs(Math.Log(Math.Abs(power))));
        return Dual.Of(power, ulps, (x, inBase), (y, inExponent));
    }

    public static Dual Exp(Dual x) => Curve(Math.Exp, x, Math.Exp);

    public static Dual Exp2(Dual x) => Curve(double.Exp2, x, v => Math.Log(2) * Math.Pow(2, v));

    public static Dual Exp10(Dual x) => Curve(double.Exp10, x, v => Math.Log(10) * Math.Pow(10, v));

    public static Dual ExpM1(Dual x) => Curve(double.ExpM1, x, Math.Exp);

    public static Dual Exp2M1(Dual x) => Exp2(x) - 1;

    public static Dual Exp10M1(Dual x) => Exp10(x) - 1;

    public static Dual Log(Dual x) => Curve(Math.Log, x, v => 1 / v);

    public static Dual Log(Dual x, Dual radix) => Log(x) / Log(radix);

    public static Dual Log2(Dual x) => Log(x, 2);

    public static Dual Log10(Dual x) => Log(x, 10);

    public static Dual LogP1(Dual x) => Log(x + 1);

    public static Dual Log2P1(Dual x) => Log2(x + 1);

    public static Dual Log10P1(Dual x) => Log10(x + 1);

    public static Dual Cbrt(Dual x) => Curve(Math.Cbrt, x, v => v == 0 ? 0 : Math.Cbrt(v) / (3 * v));

    public static Dual RootN(Dual x, int root) =>
        Curve(v => double.RootN(v, root), x, v => double.RootN(v, root) / (root * v));

    public static Dual Hypot(Dual x, Dual y) => Sqrt((x * x) + (y * y));

    public static Dual Lerp(Dual from, Dual to, Dual share) => from + ((to - from) * share);

    public static Dual FusedMultiplyAdd(Dual x, Dual y, Dual z) =>
        Dual.Of(Math.FusedMultiplyAdd(x.Value, y.Value, z.Value), 0, (x, y.Value), (y, x.Value), (z, 1));

    public static Dual Sin(Dual x) => Curve(Math.Sin, x, Math.Cos);

    public static Dual Cos(Dual x) => Curve(Math.Cos, x, v => -Math.Sin(v));

    public static Dual Tan(Dual x) => Sin(x) / Cos(x);

    public static Dual SinPi(Dual x) => Sin(x * PI);

    public static Dual CosPi(Dual x) => Cos(x * PI);

    public static Dual TanPi(Dual x) => Tan(x * PI);

    public static Dual Asin(Dual x) => Curve(Math.Asin, x, v => 1 / Math.Cos(Math.Asin(v)));

    public static Dual Acos(Dual x) => Curve(Math.Acos, x, v => -1 / Math.Sin(Math.Acos(v)));

    public static Dual Atan(Dual x) => Curve(Math.Atan, x, v => 1 / (1 + (v * v)));

    public static Dual AtanPi(Dual x) => Atan(x) / PI;

    public static Dual Atan2(Dual y, Dual x) => Atan(y / x) with { Value = Math.Atan2(y.Value, x.Value) };

    public static Dual Sinh(Dual x) => Curve(Math.Sinh, x, Math.Cosh);

    public static Dual Cosh(Dual x) => Curve(Math.Cosh, x, Math.Sinh);

    public static Dual Tanh(Dual x) => Curve(Math.Tanh, x, v => Math.Pow(Math.Cosh(v), -2));

    public static Dual Asinh(Dual x) => Curve(Math.Asinh, x, v => 1 / Math.Cosh(Math.Asinh(v)));

    public static Dual Acosh(Dual x) => Curve(Math.Acosh, x, v => 1 / Math.Sinh(Math.Acosh(v)));

    public static Dual Atanh(Dual x) => Curve(Math.Atanh, x, v => Math.Pow(Math.Cosh(Math.Atanh(v)), 2));

    public static Dual Pdf(Dual x) => Exp(-0.5 * x * x) / Math.Sqrt(2 * PI);

    public static Dual Cdf(Dual x)
    {
        double ulps = 2 * (Ulps + Math.Min(1600, x.Value * x.Value));
        return Dual.Of(Normal.CDF(0, 1, x.Value), ulps, (x, Normal.PDF(0, 1, x.Value)));
    }

    public static Dual Step(Dual x, Dual width)
    {
        Dual share = Clamp((x / width) + 0.5, 0, 1);
        return share * share * (3 - (2 * share));
    }

    public static Dual If(Dual x, Dual above, Dual below, Dual width) =>
        Step(x, width) is var step && step == 1 ? above : step == 0 ? below : below + (step * (above - below));

    private static Dual Curve(Func<double, double> function, Dual x, Func<double, double> slope) =>
        Dual.Of(function(x.Value), Ulps, (x, slope(x.Value)));

    private static Dual Staircase(Func<double, double> function, Dual x)
    {
        Dual.TooCloseToCall |= double.IsFinite(x.Value)
            && function(x.Value - (4 * x.Error)) != function(x.Value + (4 * x.Error));
        return function(x.Value);
    }
}
