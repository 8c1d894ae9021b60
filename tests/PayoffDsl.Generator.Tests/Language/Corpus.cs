using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Language;

/// <summary>One small program for each construct of the language, and for each known trap in differentiating code.</summary>
internal static class Corpus
{
    public static IReadOnlyList<PayoffProgram> Programs => [.. Derivatives, .. ControlFlow, .. Arrays, .. Helpers, .. Functions];

    private static PayoffProgram[] Derivatives =>
    [
        new("NaNOnTheSideNotTaken", "return z[0] > 0 ? Math.Log(z[0]) * z[1] * A : z[1] / (z[0] < 0 ? z[0] : B);"),
        new("NaNComputedBeforeTheBranch", "double log = Math.Log(z[0]) * z[1], root = Math.Sqrt(z[2]) * A; return (z[0] > 0 ? log : 0) + (z[2] > 0 ? root : z[3]);"),
        new("NaNComputedBeforeTheBranchInALoop", "double sum = 0; for (int i = 0; i < 5; i++) { double term = Math.Log(z[i]) * z[i + 1] * B; if (z[i] > 0) sum += term; } return sum;"),
        new("InfinityOnTheSideNotTaken", "double huge = Math.Exp(900 * z[0]) * z[1]; return z[0] < 0.01 ? huge : A * z[0];"),
        new("OverflowInsideALogistic", "double sum = 0; for (int i = 0; i < 6; i++) sum += A / (1 + Math.Exp(-900 * z[i])); return sum;"),
        new("OverflowInALoopThatIsCapped", "double y = 1.5 + z[0] * z[0] * A; for (int i = 0; i < 12; i++) y *= y; return Math.Min(y, 5) * z[1];"),
        new("ParameterNaNOnTheSideNotTaken", "return z[0] > 100 ? Math.Log(B) * z[1] : Flag ? A * z[0] : Math.Sqrt(B);"),
        new("RootOfAFlooredVariance", "double v = A, s = 0; for (int i = 0; i < 3; i++) { double root = Math.Sqrt(Math.Max(v, 0) * W[0]); s += root * z[2 * i]; v += 2 * root * z[2 * i + 1]; } return s;"),
        new("PowerOfZero", "return Math.Pow(Math.Max(z[0], 0), 0.5) + Math.Pow(Math.Max(z[1], 0), A + 1) + Math.Pow(Math.Max(z[2], 0), A);"),
        new("PowerZero", "return Math.Pow(z[0], N - 3) + Math.Pow(z[1], 0) * z[2];"),
        new("PowerOfANegativeBase", "return Math.Pow(z[0], 2) + Math.Pow(z[1], 3) + Math.Pow(z[2], N + 2) + Math.Pow(z[3] - 5, -1) + Math.Pow(z[4], 4);"),
        new("PowerOfANegativeBaseIsNaN", "return Math.Pow(z[0], 0.5);"),
        new("Ties", "return Math.Max(z[0], z[1]) + 3 * Math.Min(z[2], z[3]) + 9 * Math.Clamp(z[4], 0, 1) + 27 * Math.Abs(z[5]) + Math.Max(0, z[5]);"),
        new("NaNThroughMaxAndMin", "return Math.Max(0, Math.Log(z[0])) + Math.Min(Math.Sqrt(z[1]), 1) + Math.Clamp(Math.Sqrt(z[2]), 0, 1);"),
        new("ComparisonsWithNaN", "double x = Math.Sqrt(z[0]); return (x < 1 ? 1 : 0) + (x >= 1 ? 2 : 0) + (x != x ? 4 : 0) + (!(x > 1) ? 8 : 0) + (x != z[1] ? 16 : 0) + (double.IsNaN(x) ? z[1] : x);"),
        new("ExpAtTheEdgeOfItsRange", "return Math.Log(Math.Exp(-708.0 + z[0] * 0.1)) + Math.Exp(-709.5 + z[1]) * 1e300 + (double.IsFinite(Math.Exp(709.7 + z[2])) ? 1 : 0);"),
        new("SquaringInPlace", "double x = z[0]; for (int i = 0; i < N; i++) x *= x; return x;"),
        new("ChangingDivisor", "double x = A, d = 2; for (int i = 0; i < 6; i++) { d += z[i] * z[i]; x /= d; x += 1; } return x;"),
        new("SwapEachStep", "double a = z[0], b = z[1]; for (int i = 0; i < 5; i++) { (a, b) = (b, a); a *= z[i]; } return a + 2 * b;"),
        new("SwapThroughATemporary", "double a = z[0], b = A, c = z[1]; for (int i = 0; i < 4; i++) { double t = a; a = b; b = c; c = t; } return a + 2 * b + 4 * c;"),
        new("OverwrittenParameter", "z = z[1..]; return Twice(z[0]) + z[0];", "static double Twice(double x) { x *= 2; x += x * x; return x; }"),
        new("AssignmentInsideAnExpression", "double x = z[0], y; if ((y = x * A) > 0) x += (x = z[1]) * x; return x + (x = y) + x * (y += 1);"),
        new("IncrementInsideAnExpression", "int k = 0; double sum = z[k++] * z[k++]; while (k < 5 && z[k++] > 0) sum += z[k]; return sum + k;"),
        new("AndGuardsAnIndex", "int k = (int)(3 * z[0]); return k >= 0 && k < W.Length && W[k] > 0 ? W[k] * z[k] : k < 0 || k > 5 || z[k] > 0 ? 1 : 2;"),
        new("IntegerDivision", "int k = (int)(4 * z[0]); return N / 2 * z[1] + k / 3 + k % 3 + (k != 0 ? 7 / k : 0) + 1 / 2 * z[2];"),
        new("IntegersWrap", "int k = (int)(1e9 * z[0]) * 7 + int.MaxValue; return (k >>> 28) + (k >> 30) + (~k & 3) + (int)(1e30 * z[1]) * 1e-9 + (int)Math.Sqrt(z[2]);"),
        new("Literals", "return - -0.5 * z[0] - -z[1] + 1e-320 * 1e300 * z[2] + Math.Min(double.PositiveInfinity, z[3]) + Math.Max(double.NegativeInfinity, z[4]) + Math.CopySign(1, -0.0);"),
        new("KeywordsAndGeneratedNames", "double @event = z[0], spot = A, spotBar = z[1], gradient = B, values = 2, group = 3, zBar = z[2], log = 1, Lanes = z[3];"
            + "for (int i1 = 0; i1 < N; i1++) { double i = @event * spot; spot = i + spotBar * gradient; @event *= zBar; } return spot * values + group * log + Lanes;"),
    ];

    private static PayoffProgram[] ControlFlow =>
    [
        .. from jump in (string[])["break", "continue", "return sum * B"]
           from step in (int[])[0, 2, 5]
           select new PayoffProgram(
               $"Jump_{jump.Split(' ')[0]}_{step}",
               $"double sum = A; for (int i = 0; i < 6; i++) {{ sum += z[i] * sum; if (i == {step} && z[i] > 0) {jump}; sum *= W[i & 3]; }} return sum;"),
        new("LoopOfNoSteps", "double x = z[0]; for (int i = 0; i < N - 3; i++) x *= z[i + 9] * W[7]; for (int i = 5; i < N; i++) x += A; while (x > 99) x--; return x;"),
        new("NestedLoops", "double sum = 0; for (int i = 0; i < N - 1; i++) for (int j = 0; j < N; j++) sum += Math.Exp(M[i, j] * A) * z[i * N + j] * sum + B; return sum;"),
        new("TriangularLoops", "double sum = 1; for (int i = 0; i <= N; i++) for (int j = i; j > 0; j--) sum += Math.Sin(sum * z[j]) * W[i]; return sum;"),
        new("WhileUntilABarrier", "double spot = 1, t = 0; int k = 0; while (spot < 1.5 && k < 6) { spot *= Math.Exp(0.3 * z[k]); t += A; k++; } return spot * Math.Exp(-t * W[0]) + k;"),
        new("NewtonIteration", "double target = 1 + z[0] * z[0], x = A; do { x = 0.5 * (x + target / x); } while (Math.Abs(x * x - target) > 1e-3); return x;"),
        new("EndlessLoopWithReturn", "double x = z[0]; for (int k = 1; ; k++) { x += A * k; if (x > 3) return x * z[k % 6]; }"),
        new("ReturnFromNestedLoops", "for (int i = 0; i < 2; i++) { foreach (double w in W) { if (z[i] * w > 1) return z[i] * w; if (w * z[2] < -1) break; } if (z[5] > 1) continue; if (z[4] > 1) return B; } return z[3];"),
        new("CounterAfterItsLoop", "int i; for (i = 0; i < 5; i++) if (z[i] > 1) break; return z[i] * i;"),
        new("CounterChangedInItsLoop", "double sum = 0; int end = 6; for (int i = 0, j = 5; i < end; i++, j -= i) { sum += z[i] * j; if (z[i] > 1) i++; if (z[0] < 0) end--; } return sum;"),
        new("PreviousDate", "double previous = 0, sum = 0; for (int i = 0; i < 4; i++) { double now = previous + W[i] * W[i], dt = i == 0 ? now : now - previous; sum += Math.Sqrt(dt) * z[i]; if (sum > 1) return Math.Exp(-A * now); previous = now; } return sum;"),
        new("ElementOutOfRangeOnTheSideNotTaken", "double sum = 0; for (int i = 0; i < 6; i++) sum += z[i] > 50 ? Math.Exp(W[i]) + W[9] : z[i]; return sum;"),
        new("SwitchStatement", "switch (z[0]) { case < -1: return z[1]; case >= -1 and < 0 or 2: return z[2] * A; case 1 when z[1] > 0: break; default: return z[3]; } return z[4];"),
        new("SwitchWithDefaultAmongCases", "double x = 0; switch ((int)z[0]) { case 1: default: x = z[1]; break; case > 0: x = z[2]; break; case -1: if (z[3] > 0) break; x = B; break; } return x;"),
        new("EnumThatVaries", "Side side = z[0] > 1 ? Side.Call : z[0] < -1 ? Kind : (Side)2; return side switch { Side.Call => z[1], Side.Put => -z[1] * A, Side.Both => (int)side * z[2], _ => throw new ArgumentException(\"side\") };"),
        new("EnumMethods", "Side side = z[0] > 0 ? Kind : Side.Both; return (side.Equals(Side.Put) ? z[1] : 0) + (Kind.Equals(Side.Put) ? A : B) + (side.HasFlag(Side.Both) ? z[2] : 0);"),
        new("TuplePatterns", "return (z[0] > 0, (int)z[1]) switch { (true, 0) => z[2], (false, not 0) => z[3] * B, (_, var k) => k * A };"),
        new("Tuples", "var pair = (Low: z[0], Count: 1); if (z[1] > 0) pair = (pair.Low * A, 2); pair.Low += z[2]; (double low, double count) = pair; var (_, other) = Split(low); return low * count + other;",
            "static (double, double) Split(double x) { if (x > 0) return (x, 0.0); return (0.0, x * x); }"),
        new("Substeps", "double x = A; int k = 0; for (int date = 0; date < 4; date++) for (int i = 0; i < K[date]; i++) x += Math.Sin(x) * z[k++] * W[date]; return x;"),
        new("Nullables", "double? hit = null; int? when = default; for (int i = 0; i < 5; i++) if (z[i] > 1) { hit ??= z[i] * A; when = i; } double? twice = hit * 2;"
            + "return (twice ?? B) + (hit > 1.1 ? hit.Value : 0) + (when is > 1 and not 3 ? 1 : 0) + (when == 0 ? 2 : 0) + (when is { } at ? z[at] : 0) + hit.GetValueOrDefault() + (hit != null ? 4 : 0);"),
        new("ManyReturns", string.Concat(Enumerable.Range(0, 60).Select(i => $"if (z[0] < {i - 30} * 0.1) return {i} * z[{i % 6}];")) + "return A;"),
    ];

    private static PayoffProgram[] Arrays =>
    [
        new("InsertionSort", "Span<double> s = stackalloc double[6]; z.CopyTo(s); for (int i = 1; i < 6; i++) { double key = s[i]; int j = i - 1; while (j >= 0 && s[j] > key) { s[j + 1] = s[j]; j--; } s[j + 1] = key; } return s[0] + 2 * s[2] + 3 * s[^1];"),
        new("LibrarySort", "double[] s = [z[0] + 0.1, z[1] + 0.2, z[2] + 0.3, A + 0.04]; Array.Sort(s); Array.Reverse(s); return s[0] + 2 * s[1] + 3 * s[3];"),
        new("InterpolatedSmile", "double x = Math.Clamp(z[0] + 1.5, 0, 2.99); int k = (int)x; return (W[k] + (x - k) * (W[k + 1] - W[k])) * M[z[1] > 0 ? 1 : 0, k] * K[k];"),
        new("Histogram", "var bins = new double[12]; var counts = new int[12]; var seen = new bool[12]; foreach (double x in z) { int k = (int)(2 * x + 6); bins[k] += x * A; counts[k]++; seen[k] = x > 0; } double sum = 0; for (int k = 0; k < 12; k++) sum += seen[k] ? bins[k] * bins[k] : counts[k]; return sum;"),
        new("SlicesAndRanges", "ReadOnlySpan<double> tail = z[2..]; double[] copy = W[1..^1]; copy[0] *= tail[^2]; return tail.Slice(1, 2)[1] * copy[0] + W[1] + W[^1] * z[..N][^1] + W.AsSpan(1)[0] + tail.Length;"),
        new("SliceThatVaries", "ReadOnlySpan<double> rest = z[(z[0] > 0 ? 1 : 3)..]; double sum = 0; while (!rest.IsEmpty) { sum = sum * A + rest[0]; rest = rest[1..]; } return sum;"),
        new("OverlappingCopies", "Span<double> s = [.. z]; s[..4].CopyTo(s[2..]); s[1..].CopyTo(s); s[4..].Fill(A * z[5]); s[..1].Clear(); double sum = 0; foreach (double x in s) sum = 2 * sum + x; return sum;"),
        new("SwappedArrays", "double[] now = [1.0, A], next = new double[2]; for (int i = 0; i < 5; i++) { next[0] = now[1] * z[i]; next[1] = now[0] + B; if (z[i] > -1) (now, next) = (next, now); } return now[0] + 3 * next[1];"),
        new("StackOrHeap", "Span<double> s = N <= 2 ? stackalloc double[N] : new double[N]; s.Fill(z[0]); s[1] *= z[1]; ReadOnlySpan<double> either = z[2] > 0 ? W : s; return either[1];"),
        new("AllocatedInEachStep", "double sum = 0; for (int i = 4; i > 0; i--) { double[] s = new double[i]; s[i - 1] += z[i] * A; s[0] += sum; sum += s[0] * s[i - 1]; } return sum;"),
        new("Rectangular", "var grid = new double[M.GetLength(0), M.GetLength(1)]; double[,] mix = { { A, 1 }, { z[0], B } }; for (int i = 0; i < 2; i++) for (int j = 0; j < 3; j++) grid[i, j] = M[i, j] * z[j] * mix[i, j & 1]; double sum = 0; foreach (double cell in grid) sum += cell * sum + 1; return sum;"),
        new("SharedArrayReadBetweenWrites", "double[] s = [A, B]; double sum = 0; for (int i = 0; i < 4; i++) { sum += s[z[i] > 0 ? 0 : 1] * z[i]; s[i & 1] *= W[i]; } return sum + s[0];"),
        new("SharedArrayUnderABranch", "if (!Flag) return 0; double[] s = new double[4]; for (int i = 0; i < 4; i++) s[i] = Math.Exp(W[i] * A); double first = s[0]; s[0] = B; return first * s[z[0] > 0 ? 0 : 1] * z[1];"),
        new("ReferenceLocals", "Span<double> s = [.. z]; ref double chosen = ref s[z[0] > 0 ? 1 : 2]; chosen *= A; foreach (ref double x in s) x *= x; return chosen + s[1];"),
    ];

    private static PayoffProgram[] Helpers =>
    [
        new("HelperWritesItsSpan", "Span<double> s = stackalloc double[3]; Grow(s, z); Grow(s[1..], z[3..]); return s[0] * s[1] + s[2];",
            "void Grow(Span<double> target, ReadOnlySpan<double> from) { for (int i = 0; i < target.Length; i++) target[i] += Math.Exp(A * from[i]); }"),
        new("RefOutAndIn", "double a = z[0], b = z[1]; Swap(ref a, ref b); Alias(ref a, in a); if (TryRoot(b, out double root) && TryRoot(a, out _)) a += root; return a;",
            "static void Swap<T>(ref T x, ref T y) { T t = x; x = y; y = t; } static void Alias(ref double x, in double y) { x *= 2; x += y * y; }"
            + "static bool TryRoot(double x, out double root) { root = 0; if (x <= 0) return false; root = Math.Sqrt(x); return true; }"),
        new("CapturingLocalFunctions", "double total = 0; int calls = 0; Add(z[0]); if (z[1] > 0) Add(Scaled(Scaled(z[1]))); return total * calls; void Add(double x) { total += x * total + A; calls++; } double Scaled(double x) => x * total;"),
        new("ComputedProperties", "return Drift * z[0] + Knots[N] * z[1] + this[z[2]] + Pair.Item2;",
            "double Drift => A - 0.5 * Variance; double Variance { get { if (B < 0) return B * B; return 0; } } double[] Knots => [A, B, A * B, Drift];"
            + "double this[double x] => x * W[0]; (double, double) Pair => (A, A * A);"),
        new("NamedOptionalAndParams", "int k = 0; return Mix(second: z[k++], first: z[k++]) + Sum(z[2], A, z[3]) + Sum();",
            "static double Mix(double first, double second, int scale = 3) => first - scale * second; static double Sum(params double[] terms) { double sum = 0; foreach (double term in terms) sum += term * term; return sum; }"),
        new("StaticTables", "return Table[z[0] > 0 ? 1 : 2] * z[1] * Half + Steps[N];",
            "const double Half = 0.5; static readonly double[] Table = [1.5, 2.5, 3.5]; static readonly ImmutableArray<int> Steps = [1, 2, 4, 8];"),
    ];

    private static IEnumerable<PayoffProgram> Functions =>
    [
        .. "Exp Exp2 Exp10 ExpM1 Exp2M1 Exp10M1 Sin Cos Tan SinPi CosPi TanPi Asin Acos Atan AtanPi Sinh Cosh Tanh Asinh Atanh Cbrt LogP1 Log2P1 Log10P1"
            .Split(' ').Chunk(5).Select(names => new PayoffProgram(
                "Functions" + names[0], "return " + string.Join(" + ", names.Select((name, i) => $"double.{name}(0.15 * z[{i}] * A + 0.01)")) + ";")),
        new("Logarithms", "double x = z[0] + 4; return Math.Log(x) + Math.Log2(x * A) + Math.Log10(x) + Math.Log(x, z[1] + 5) + Math.Acosh(x) + double.RootN(z[2] - 4, 3);"),
        new("FunctionsOfSeveral", "return Math.Atan2(z[0], z[1] + 0.1) + double.Hypot(z[2], A) + Math.FusedMultiplyAdd(z[3], z[4], B) + double.Lerp(z[0], A, z[5]) + Math.CopySign(z[1], z[2] - 0.5) + z[3] % A;"),
        new("Staircases", "return (Math.Floor(z[0]) + Math.Ceiling(z[1]) + Math.Round(z[2] + 0.5) + Math.Truncate(z[3]) + Math.Sign(z[4]) + Math.Sign((int)z[4]) + Math.Abs((int)z[0])) * z[5];"),
        new("RoundingToDigits", "return (Math.Round(z[0] / 8, 2) + Math.Round(z[1] + 0.5, MidpointRounding.AwayFromZero) + Math.Round(z[2], 1, MidpointRounding.ToZero)"
            + "+ Math.Round(z[3], 3, MidpointRounding.ToNegativeInfinity) + Math.Round(z[4], MidpointRounding.ToPositiveInfinity)) * z[5];"),
        new("DividingByAbs", "return (z[0] + 0.5) / Math.Abs(z[0] + 0.5) * z[1] + A / Math.Abs(z[2] - 0.5);"),
        new("NormalAndSmoothed", "return Gaussian.Cdf(3 * z[0] * A) + Gaussian.Pdf(z[1] + B) + Smooth.Step(z[2], A) + Smooth.If(z[3], z[4] * B, Math.Log(z[3] < 1 ? 2 - z[3] : -1), 2 * A);"),
    ];
}
