using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Language;

internal static partial class Corpus
{
    private static PayoffProgram[] Derivatives =>
    [
        new("NaNOnTheSideNotTaken", "return z[0] > 0 ? Math.Log(z[0]) * z[1] * A : z[1] / (z[0] < 0 ? z[0] : B);"),
        new("NaNComputedBeforeTheBranch", """
            double log = Math.Log(z[0]) * z[1], root = Math.Sqrt(z[2]) * A;
            return (z[0] > 0 ? log : 0) + (z[2] > 0 ? root : z[3]);
            """),
        new("NaNComputedBeforeTheBranchInALoop", """
            double sum = 0;
            for (int i = 0; i < 5; i++) { double term = Math.Log(z[i]) * z[i + 1] * B; if (z[i] > 0) sum += term; }
            return sum;
            """),
        new(
            "InfinityOnTheSideNotTaken",
            "double huge = Math.Exp(900 * z[0]) * z[1]; return z[0] < 0.01 ? huge : A * z[0];"),
        new(
            "OverflowInsideALogistic",
            "double sum = 0; for (int i = 0; i < 6; i++) sum += A / (1 + Math.Exp(-900 * z[i])); return sum;"),
        new(
            "OverflowInALoopThatIsCapped",
            "double y = 1.5 + z[0] * z[0] * A; for (int i = 0; i < 12; i++) y *= y; return Math.Min(y, 5) * z[1];"),
        new(
            "ParameterNaNOnTheSideNotTaken",
            "return z[0] > 100 ? Math.Log(B) * z[1] : Flag ? A * z[0] : Math.Sqrt(B);"),
        new("RootOfAFlooredVariance", """
            double v = A, s = 0;
            for (int i = 0; i < 3; i++)
            {
                double root = Math.Sqrt(Math.Max(v, 0) * W[0]);
                s += root * z[2 * i];
                v += 2 * root * z[2 * i + 1];
            }
            return s;
            """),
        new("PowerOfZero", """
            return Math.Pow(Math.Max(z[0], 0), 0.5) + Math.Pow(Math.Max(z[1], 0), A + 1)
                + Math.Pow(Math.Max(z[2], 0), A);
            """),
        new("PowerZero", "return Math.Pow(z[0], N - 3) + Math.Pow(z[1], 0) * z[2];"),
        new("PowerOfANegativeBase", """
            return Math.Pow(z[0], 2) + Math.Pow(z[1], 3) + Math.Pow(z[2], N + 2) + Math.Pow(z[3] - 5, -1)
                + Math.Pow(z[4], 4);
            """),
        new("PowerOfANegativeBaseIsNaN", "return Math.Pow(z[0], 0.5);"),
        new("Ties", """
            return Math.Max(z[0], z[1]) + 3 * Math.Min(z[2], z[3]) + 9 * Math.Clamp(z[4], 0, 1)
                + 27 * Math.Abs(z[5]) + Math.Max(0, z[5]);
            """),
        new(
            "NaNThroughMaxAndMin",
            "return Math.Max(0, Math.Log(z[0])) + Math.Min(Math.Sqrt(z[1]), 1) + Math.Clamp(Math.Sqrt(z[2]), 0, 1);"),
        new("ComparisonsWithNaN", """
            double x = Math.Sqrt(z[0]);
            return (x < 1 ? 1 : 0) + (x >= 1 ? 2 : 0) + (x != x ? 4 : 0) + (!(x > 1) ? 8 : 0) + (x != z[1] ? 16 : 0)
                + (double.IsNaN(x) ? z[1] : x);
            """),
        new("ExpAtTheEdgeOfItsRange", """
            return Math.Log(Math.Exp(-708.0 + z[0] * 0.1)) + Math.Exp(-709.5 + z[1]) * 1e300
                + (double.IsFinite(Math.Exp(709.7 + z[2])) ? 1 : 0);
            """),
        new("SquaringInPlace", "double x = z[0]; for (int i = 0; i < N; i++) x *= x; return x;"),
        new(
            "ChangingDivisor",
            "double x = A, d = 2; for (int i = 0; i < 6; i++) { d += z[i] * z[i]; x /= d; x += 1; } return x;"),
        new("SwapEachStep", """
            double a = z[0], b = z[1];
            for (int i = 0; i < 5; i++) { (a, b) = (b, a); a *= z[i]; }
            return a + 2 * b;
            """),
        new("SwapThroughATemporary", """
            double a = z[0], b = A, c = z[1];
            for (int i = 0; i < 4; i++) { double t = a; a = b; b = c; c = t; }
            return a + 2 * b + 4 * c;
            """),
        new(
            "OverwrittenParameter",
            "z = z[1..]; return Twice(z[0]) + z[0];",
            "static double Twice(double x) { x *= 2; x += x * x; return x; }"),
        new(
            "AssignmentInsideAnExpression",
            "double x = z[0], y; if ((y = x * A) > 0) x += (x = z[1]) * x; return x + (x = y) + x * (y += 1);"),
        new(
            "IncrementInsideAnExpression",
            "int k = 0; double sum = z[k++] * z[k++]; while (k < 5 && z[k++] > 0) sum += z[k]; return sum + k;"),
        new("AndGuardsAnIndex", """
            int k = (int)(3 * z[0]);
            return k >= 0 && k < W.Length && W[k] > 0 ? W[k] * z[k] : k < 0 || k > 5 || z[k] > 0 ? 1 : 2;
            """),
        new(
            "IntegerDivision",
            "int k = (int)(4 * z[0]); return N / 2 * z[1] + k / 3 + k % 3 + (k != 0 ? 7 / k : 0) + 1 / 2 * z[2];"),
        new("IntegersWrap", """
            int k = (int)(1e9 * z[0]) * 7 + int.MaxValue;
            return (k >>> 28) + (k >> 30) + (~k & 3) + (int)(1e30 * z[1]) * 1e-9 + (int)Math.Sqrt(z[2]);
            """),
        new("Literals", """
            return - -0.5 * z[0] - -z[1] + 1e-320 * 1e300 * z[2] + Math.Min(double.PositiveInfinity, z[3])
                + Math.Max(double.NegativeInfinity, z[4]) + Math.CopySign(1, -0.0);
            """),
        new("KeywordsAndGeneratedNames", """
            double @event = z[0], spot = A, spotBar = z[1], gradient = B, values = 2, group = 3, zBar = z[2], log = 1,
                Lanes = z[3];
            for (int i1 = 0; i1 < N; i1++)
            {
                double i = @event * spot;
                spot = i + spotBar * gradient;
                @event *= zBar;
            }
            return spot * values + group * log + Lanes;
            """),
    ];
}
