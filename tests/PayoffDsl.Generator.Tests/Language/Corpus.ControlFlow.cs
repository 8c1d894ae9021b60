using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Language;

internal static partial class Corpus
{
    private static PayoffProgram[] ControlFlow =>
    [
        .. from jump in (string[])["break", "continue", "return sum * B"]
           from step in (int[])[0, 2, 5]
           select new PayoffProgram($"Jump_{jump.Split(' ')[0]}_{step}", $$"""
               double sum = A;
               for (int i = 0; i < 6; i++)
               {
                   sum += z[i] * sum;
                   if (i == {{step}} && z[i] > 0) {{jump}};
                   sum *= W[i & 3];
               }
               return sum;
               """),
        new("LoopOfNoSteps", """
            double x = z[0];
            for (int i = 0; i < N - 3; i++) x *= z[i + 9] * W[7];
            for (int i = 5; i < N; i++) x += A;
            while (x > 99) x--;
            return x;
            """),
        new("NestedLoops", """
            double sum = 0;
            for (int i = 0; i < N - 1; i++)
                for (int j = 0; j < N; j++) sum += Math.Exp(M[i, j] * A) * z[i * N + j] * sum + B;
            return sum;
            """),
        new("TriangularLoops", """
            double sum = 1;
            for (int i = 0; i <= N; i++) for (int j = i; j > 0; j--) sum += Math.Sin(sum * z[j]) * W[i];
            return sum;
            """),
        new("WhileUntilABarrier", """
            double spot = 1, t = 0;
            int k = 0;
            while (spot < 1.5 && k < 6) { spot *= Math.Exp(0.3 * z[k]); t += A; k++; }
            return spot * Math.Exp(-t * W[0]) + k;
            """),
        new("WhileThatCounts", """
            double x = A;
            int up = 0, down = 5, odd = -1;
            while (x < 1.5 && up < W.Length) x += z[up++] * Math.Exp(-B * up);
            while (down >= 0 && x > -1) { x -= z[down] * W[down & 3]; down = down - 2; if (x > 2) break; x *= down; }
            while (Flag && odd <= N) { odd += 2; if (z[odd] > 0) continue; x += odd * z[0]; }
            return x * (up + 7 * down + 49 * odd);
            """),
        new("WhileThatDoesNotCount", """
            double x = A;
            int a = 0, b = 0, c = 0, d = 0, e = 0, end = 6, tests = 0, before = 2;
            while (a < 5) { if (z[a] > 0 && x < 2) { x += 1; continue; } a++; x *= B; }
            while (b < end) { x += z[b++]; if (x > 0) end--; }
            while (++tests > 0 && c < 3) x += z[c++];
            while (d < 5) { d = before + 1; before = d + 1; x *= z[d]; }
            while (e < 4) { x += z[e++]; if (x > 1) e++; }
            return x + a + 7 * b + 49 * tests + d * z[e];
            """),
        new("Bisection", """
            int low = -3, high = 12;
            while (high - low > 1) { int mid = (low + high) / 2; if (mid * 0.2 < z[0]) low = mid; else high = mid; }
            return (low / 4 + (low - 9) / 8 * 5 + (z[1] > 0 ? int.MinValue : high) / (1 << 30)) * z[2] + W[low & 3];
            """),
        new("NewtonIteration", """
            double target = 1 + z[0] * z[0], x = A;
            do { x = 0.5 * (x + target / x); } while (Math.Abs(x * x - target) > 1e-3);
            return x;
            """),
        new(
            "EndlessLoopWithReturn",
            "double x = z[0]; for (int k = 1; ; k++) { x += A * k; if (x > 3) return x * z[k % 6]; }"),
        new("ReturnFromNestedLoops", """
            for (int i = 0; i < 2; i++)
            {
                foreach (double w in W) { if (z[i] * w > 1) return z[i] * w; if (w * z[2] < -1) break; }
                if (z[5] > 1) continue;
                if (z[4] > 1) return B;
            }
            return z[3];
            """),
        new("CounterAfterItsLoop", "int i; for (i = 0; i < 5; i++) if (z[i] > 1) break; return z[i] * i;"),
        new("CounterChangedInItsLoop", """
            double sum = 0;
            int end = 6;
            for (int i = 0, j = 5; i < end; i++, j -= i) { sum += z[i] * j; if (z[i] > 1) i++; if (z[0] < 0) end--; }
            return sum;
            """),
        new("PreviousDate", """
            double previous = 0, sum = 0;
            for (int i = 0; i < 4; i++)
            {
                double now = previous + W[i] * W[i], dt = i == 0 ? now : now - previous;
                sum += Math.Sqrt(dt) * z[i];
                if (sum > 1) return Math.Exp(-A * now);
                previous = now;
            }
            return sum;
            """),
        new("ElementOutOfRangeOnTheSideNotTaken", """
            double sum = 0;
            for (int i = 0; i < 6; i++) sum += z[i] > 50 ? Math.Exp(W[i]) + W[9] : z[i];
            return sum;
            """),
        new("SwitchStatement", """
            switch (z[0])
            {
                case < -1: return z[1];
                case >= -1 and < 0 or 2: return z[2] * A;
                case 1 when z[1] > 0: break;
                default: return z[3];
            }
            return z[4];
            """),
        new("SwitchWithDefaultAmongCases", """
            double x = 0;
            switch ((int)z[0])
            {
                case 1: default: x = z[1]; break;
                case > 0: x = z[2]; break;
                case -1: if (z[3] > 0) break; x = B;
                break;
            }
            return x;
            """),
        new("EnumThatVaries", """
            Side side = z[0] > 1 ? Side.Call : z[0] < -1 ? Kind : (Side)2;
            return side switch
            {
                Side.Call => z[1], Side.Put => -z[1] * A, Side.Both => (int)side * z[2],
                _ => throw new ArgumentException("side")
            };
            """),
        new("EnumMethods", """
            Side side = z[0] > 0 ? Kind : Side.Both;
            return (side.Equals(Side.Put) ? z[1] : 0) + (Kind.Equals(Side.Put) ? A : B)
                + (side.HasFlag(Side.Both) ? z[2] : 0);
            """),
        new("TuplePatterns", """
            return (z[0] > 0, (int)z[1]) switch
            {
                (true, 0) => z[2], (false, not 0) => z[3] * B, (_, var k) => k * A
            };
            """),
        new("Tuples", """
            var pair = (Low: z[0], Count: 1);
            if (z[1] > 0) pair = (pair.Low * A, 2);
            pair.Low += z[2];
            (double low, double count) = pair;
            var (_, other) = Split(low);
            return low * count + other;
            """,
            "static (double, double) Split(double x) { if (x > 0) return (x, 0.0); return (0.0, x * x); }"),
        new("Substeps", """
            double x = A;
            int k = 0;
            for (int date = 0; date < 4; date++) for (int i = 0; i < K[date]; i++) x += Math.Sin(x) * z[k++] * W[date];
            return x;
            """),
        new("Nullables", """
            double? hit = null;
            int? when = default;
            for (int i = 0; i < 5; i++) if (z[i] > 1) { hit ??= z[i] * A; when = i; }
            double? twice = hit * 2;
            return (twice ?? B) + (hit > 1.1 ? hit.Value : 0) + (when is > 1 and not 3 ? 1 : 0)
                + (when == 0 ? 2 : 0) + (when is { } at ? z[at] : 0) + hit.GetValueOrDefault() + (hit != null ? 4 : 0);
            """),
        new("ManyReturns", string.Concat(Enumerable.Range(0, 60).Select(EarlyReturn)) + "return A;"),
    ];

    private static string EarlyReturn(int i) => $"if (z[0] < {i - 30} * 0.1) return {i} * z[{i % 6}];";
}
