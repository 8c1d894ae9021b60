using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Language;

internal static partial class Corpus
{
    private const string FunctionsNearZero = "Exp Exp2 Exp10 ExpM1 Exp2M1 Exp10M1 Sin Cos Tan SinPi CosPi TanPi "
        + "Asin Acos Atan AtanPi Sinh Cosh Tanh Asinh Atanh Cbrt LogP1 Log2P1 Log10P1";

    private static PayoffProgram[] Helpers =>
    [
        new(
            "HelperWritesItsSpan",
            "Span<double> s = stackalloc double[3]; Grow(s, z); Grow(s[1..], z[3..]); return s[0] * s[1] + s[2];",
            """
            void Grow(Span<double> target, ReadOnlySpan<double> from)
            {
                for (int i = 0; i < target.Length; i++) target[i] += Math.Exp(A * from[i]);
            }
            """),
        new("RefOutAndIn", """
            double a = z[0], b = z[1];
            Swap(ref a, ref b);
            Alias(ref a, in a);
            if (TryRoot(b, out double root) && TryRoot(a, out _)) a += root;
            return a;
            """, """
            static void Swap<T>(ref T x, ref T y) { T t = x; x = y; y = t; }
            static void Alias(ref double x, in double y) { x *= 2; x += y * y; }
            static bool TryRoot(double x, out double root)
            {
                root = 0;
                if (x <= 0) return false;
                root = Math.Sqrt(x);
                return true;
            }
            """),
        new("CapturingLocalFunctions", """
            double total = 0;
            int calls = 0;
            Add(z[0]);
            if (z[1] > 0) Add(Scaled(Scaled(z[1])));
            return total * calls;
            void Add(double x) { total += x * total + A; calls++; }
            double Scaled(double x) => x * total;
            """),
        new("ComputedProperties", "return Drift * z[0] + Knots[N] * z[1] + this[z[2]] + Pair.Item2;", """
            double Drift => A - 0.5 * Variance;
            double Variance { get { if (B < 0) return B * B; return 0; } }
            double[] Knots => [A, B, A * B, Drift];
            double this[double x] => x * W[0];
            (double, double) Pair => (A, A * A);
            """),
        new(
            "NamedOptionalAndParams",
            "int k = 0; return Mix(second: z[k++], first: z[k++]) + Sum(z[2], A, z[3]) + Sum();",
            """
            static double Mix(double first, double second, int scale = 3) => first - scale * second;
            static double Sum(params double[] terms)
            {
                double sum = 0;
                foreach (double term in terms) sum += term * term;
                return sum;
            }
            """),
        new("StaticTables", "return Table[z[0] > 0 ? 1 : 2] * z[1] * Half + Steps[N];", """
            const double Half = 0.5;
            static readonly double[] Table = [1.5, 2.5, 3.5];
            static readonly ImmutableArray<int> Steps = [1, 2, 4, 8];
            """),
    ];

    private static IEnumerable<PayoffProgram> Functions =>
    [
        .. FunctionsNearZero.Split(' ').Chunk(5).Select(SumOfCalls),
        new("Logarithms", """
            double x = z[0] + 4;
            return Math.Log(x) + Math.Log2(x * A) + Math.Log10(x) + Math.Log(x, z[1] + 5) + Math.Acosh(x)
                + double.RootN(z[2] - 4, 3);
            """),
        new("FunctionsOfSeveral", """
            return Math.Atan2(z[0], z[1] + 0.1) + double.Hypot(z[2], A) + Math.FusedMultiplyAdd(z[3], z[4], B)
                + double.Lerp(z[0], A, z[5]) + Math.CopySign(z[1], z[2] - 0.5) + z[3] % A;
            """),
        new("Staircases", """
            return (Math.Floor(z[0]) + Math.Ceiling(z[1]) + Math.Round(z[2] + 0.5) + Math.Truncate(z[3])
                + Math.Sign(z[4]) + Math.Sign((int)z[4]) + Math.Abs((int)z[0])) * z[5];
            """),
        new("RoundingToDigits", """
            return (Math.Round(z[0] / 8, 2) + Math.Round(z[1] + 0.5, MidpointRounding.AwayFromZero)
                + Math.Round(z[2], 1, MidpointRounding.ToZero)
                + Math.Round(z[3], 3, MidpointRounding.ToNegativeInfinity)
                + Math.Round(z[4], MidpointRounding.ToPositiveInfinity)) * z[5];
            """),
        new("DividingByAbs", "return (z[0] + 0.5) / Math.Abs(z[0] + 0.5) * z[1] + A / Math.Abs(z[2] - 0.5);"),
        new("NormalAndSmoothed", """
            return Gaussian.Cdf(3 * z[0] * A) + Gaussian.Pdf(z[1] + B) + Smooth.Step(z[2], A)
                + Smooth.If(z[3], z[4] * B, Math.Log(z[3] < 1 ? 2 - z[3] : -1), 2 * A);
            """),
    ];

    private static PayoffProgram SumOfCalls(string[] names)
    {
        IEnumerable<string> calls = names.Select((name, i) => $"double.{name}(0.15 * z[{i}] * A + 0.01)");
        return new("Functions" + names[0], $"return {string.Join(" + ", calls)};");
    }
}
