using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Language;

internal static partial class Corpus
{
    private static PayoffProgram[] Arrays =>
    [
        new("InsertionSort", """
            Span<double> s = stackalloc double[6];
            z.CopyTo(s);
            for (int i = 1; i < 6; i++)
            {
                double key = s[i];
                int j = i - 1;
                while (j >= 0 && s[j] > key) { s[j + 1] = s[j]; j--; }
                s[j + 1] = key;
            }
            return s[0] + 2 * s[2] + 3 * s[^1];
            """),
        new("LibrarySort", """
            double[] s = [z[0] + 0.1, z[1] + 0.2, z[2] + 0.3, A + 0.04];
            Array.Sort(s);
            Array.Reverse(s);
            return s[0] + 2 * s[1] + 3 * s[3];
            """),
        new("InterpolatedSmile", """
            double x = Math.Clamp(z[0] + 1.5, 0, 2.99);
            int k = (int)x;
            return (W[k] + (x - k) * (W[k + 1] - W[k])) * M[z[1] > 0 ? 1 : 0, k] * K[k];
            """),
        new("Histogram", """
            var bins = new double[12];
            var counts = new int[12];
            var seen = new bool[12];
            foreach (double x in z) { int k = (int)(2 * x + 6); bins[k] += x * A; counts[k]++; seen[k] = x > 0; }
            double sum = 0;
            for (int k = 0; k < 12; k++) sum += seen[k] ? bins[k] * bins[k] : counts[k];
            return sum;
            """),
        new("SlicesAndRanges", """
            ReadOnlySpan<double> tail = z[2..];
            double[] copy = W[1..^1];
            copy[0] *= tail[^2];
            return tail.Slice(1, 2)[1] * copy[0] + W[1] + W[^1] * z[..N][^1] + W.AsSpan(1)[0] + tail.Length;
            """),
        new("SliceThatVaries", """
            ReadOnlySpan<double> rest = z[(z[0] > 0 ? 1 : 3)..];
            double sum = 0;
            while (!rest.IsEmpty) { sum = sum * A + rest[0]; rest = rest[1..]; }
            return sum;
            """),
        new("OverlappingCopies", """
            Span<double> s = [.. z];
            s[..4].CopyTo(s[2..]);
            s[1..].CopyTo(s);
            s[4..].Fill(A * z[5]);
            s[..1].Clear();
            double sum = 0;
            foreach (double x in s) sum = 2 * sum + x;
            return sum;
            """),
        new("SwappedArrays", """
            double[] now = [1.0, A], next = new double[2];
            for (int i = 0; i < 5; i++)
            {
                next[0] = now[1] * z[i];
                next[1] = now[0] + B;
                if (z[i] > -1) (now, next) = (next, now);
            }
            return now[0] + 3 * next[1];
            """),
        new("StackOrHeap", """
            Span<double> s = N <= 2 ? stackalloc double[N] : new double[N];
            s.Fill(z[0]);
            s[1] *= z[1];
            ReadOnlySpan<double> either = z[2] > 0 ? W : s;
            return either[1];
            """),
        new("AllocatedInEachStep", """
            double sum = 0;
            for (int i = 4; i > 0; i--)
            {
                double[] s = new double[i];
                s[i - 1] += z[i] * A;
                s[0] += sum;
                sum += s[0] * s[i - 1];
            }
            return sum;
            """),
        new("Rectangular", """
            var grid = new double[M.GetLength(0), M.GetLength(1)];
            double[,] mix = { { A, 1 }, { z[0], B } };
            for (int i = 0; i < 2; i++) for (int j = 0; j < 3; j++) grid[i, j] = M[i, j] * z[j] * mix[i, j & 1];
            double sum = 0;
            foreach (double cell in grid) sum += cell * sum + 1;
            return sum;
            """),
        new("SharedArrayReadBetweenWrites", """
            double[] s = [A, B];
            double sum = 0;
            for (int i = 0; i < 4; i++) { sum += s[z[i] > 0 ? 0 : 1] * z[i]; s[i & 1] *= W[i]; }
            return sum + s[0];
            """),
        new("SharedArrayUnderABranch", """
            if (!Flag) return 0;
            double[] s = new double[4];
            for (int i = 0; i < 4; i++) s[i] = Math.Exp(W[i] * A);
            double first = s[0];
            s[0] = B;
            return first * s[z[0] > 0 ? 0 : 1] * z[1];
            """),
        new("ReferenceLocals", """
            Span<double> s = [.. z];
            ref double chosen = ref s[z[0] > 0 ? 1 : 2];
            chosen *= A;
            foreach (ref double x in s) x *= x;
            return chosen + s[1];
            """),
    ];
}
