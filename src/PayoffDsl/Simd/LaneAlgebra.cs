using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl.Simd;

/// <summary>Products of a row-major matrix with lane-major groups of paths, blocked to stay in registers.</summary>
internal static class LaneAlgebra
{
    private const int TileRows = 4;

    // Without AVX-512 a tile two vectors wide would not fit in the registers, so its second half is left out.
    private static int TileWidth
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Avx512F.IsSupported ? 2 : 1;
    }

    /// <summary>Sets each path of <paramref name="output"/> to the matrix times that path of the input.</summary>
    /// <param name="matrix"><paramref name="rows"/> by <paramref name="columns"/>, row-major.</param>
    /// <param name="rows">The dimension of the output.</param>
    /// <param name="columns">The dimension of the input.</param>
    /// <param name="groups">The number of groups.</param>
    /// <param name="input">Must not overlap the output.</param>
    /// <param name="output">Overwritten.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(
        ReadOnlySpan<double> matrix, int rows, int columns, int groups, ReadOnlySpan<Lanes> input, Span<Lanes> output)
    {
        ref double a = ref MemoryMarshal.GetReference(matrix[..(rows * columns)]);
        ref Lanes x = ref MemoryMarshal.GetReference(input[..(groups * columns)]);
        ref Lanes y = ref MemoryMarshal.GetReference(output[..(groups * rows)]);

        // A tile at an edge repeats its last row or group, which rewrites a result rather than needing its own loop.
        for (int g0 = 0; g0 < groups; g0 += TileWidth)
        {
            int g1 = Math.Min(g0 + 1, groups - 1);
            ref Lanes x0 = ref Unsafe.Add(ref x, g0 * columns);
            ref Lanes x1 = ref Unsafe.Add(ref x, g1 * columns);
            ref Lanes y0 = ref Unsafe.Add(ref y, g0 * rows);
            ref Lanes y1 = ref Unsafe.Add(ref y, g1 * rows);
            for (int r0 = 0; r0 < rows; r0 += TileRows)
            {
                int r1 = Math.Min(r0 + 1, rows - 1), r2 = Math.Min(r0 + 2, rows - 1), r3 = Math.Min(r0 + 3, rows - 1);
                ref double a0 = ref Unsafe.Add(ref a, r0 * columns);
                ref double a1 = ref Unsafe.Add(ref a, r1 * columns);
                ref double a2 = ref Unsafe.Add(ref a, r2 * columns);
                ref double a3 = ref Unsafe.Add(ref a, r3 * columns);
                TileColumn first = default, second = default;
                for (nint k = 0; k < columns; k++)
                {
                    Lanes w0 = Vector512.Create(Unsafe.Add(ref a0, k)), w1 = Vector512.Create(Unsafe.Add(ref a1, k));
                    Lanes w2 = Vector512.Create(Unsafe.Add(ref a2, k)), w3 = Vector512.Create(Unsafe.Add(ref a3, k));
                    first.Add(w0, w1, w2, w3, Unsafe.Add(ref x0, k));
                    if (Avx512F.IsSupported)
                    {
                        second.Add(w0, w1, w2, w3, Unsafe.Add(ref x1, k));
                    }
                }

                first.Write(ref y0, r0, r1, r2, r3);
                if (Avx512F.IsSupported)
                {
                    second.Write(ref y1, r0, r1, r2, r3);
                }
            }
        }
    }

    /// <summary>Adds, over all paths, the outer product of the path on the left with the path on the right.</summary>
    /// <param name="left">Groups of dimension <paramref name="rows"/>.</param>
    /// <param name="rows">The dimension on the left.</param>
    /// <param name="right">Groups of dimension <paramref name="columns"/>.</param>
    /// <param name="columns">The dimension on the right.</param>
    /// <param name="groups">The number of groups.</param>
    /// <param name="sum"><paramref name="rows"/> by <paramref name="columns"/>, row-major.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOuterProducts(
        ReadOnlySpan<Lanes> left, int rows, ReadOnlySpan<Lanes> right, int columns, int groups, Span<double> sum)
    {
        ref Lanes u = ref MemoryMarshal.GetReference(left[..(groups * rows)]);
        ref Lanes v = ref MemoryMarshal.GetReference(right[..(groups * columns)]);
        Span<Lanes> totals = stackalloc Lanes[TileRows];
        for (int r0 = 0; r0 < rows; r0 += TileRows)
        {
            int r1 = Math.Min(r0 + 1, rows - 1), r2 = Math.Min(r0 + 2, rows - 1), r3 = Math.Min(r0 + 3, rows - 1);
            for (int c0 = 0; c0 < columns; c0 += TileWidth)
            {
                int c1 = Math.Min(c0 + 1, columns - 1);
                TileColumn first = default, second = default;
                for (nint g = 0; g < groups; g++)
                {
                    ref Lanes ug = ref Unsafe.Add(ref u, g * rows);
                    Lanes w0 = Unsafe.Add(ref ug, r0), w1 = Unsafe.Add(ref ug, r1);
                    Lanes w2 = Unsafe.Add(ref ug, r2), w3 = Unsafe.Add(ref ug, r3);
                    first.Add(w0, w1, w2, w3, Unsafe.Add(ref v, (g * columns) + c0));
                    if (Avx512F.IsSupported)
                    {
                        second.Add(w0, w1, w2, w3, Unsafe.Add(ref v, (g * columns) + c1));
                    }
                }

                first.Write(ref totals[0], 0, 1, 2, 3);
                AddDown(sum[((r0 * columns) + c0)..], columns, totals[..(r3 - r0 + 1)]);
                if (Avx512F.IsSupported && c1 > c0)
                {
                    second.Write(ref totals[0], 0, 1, 2, 3);
                    AddDown(sum[((r0 * columns) + c1)..], columns, totals[..(r3 - r0 + 1)]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddDown(Span<double> column, int stride, ReadOnlySpan<Lanes> totals)
    {
        for (int row = 0; row < totals.Length; row++)
        {
            column[row * stride] += Vector512.Sum(totals[row]);
        }
    }

    /// <summary>The running sums of a tile's four rows.</summary>
    private struct TileColumn
    {
        private Lanes s0, s1, s2, s3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Lanes w0, Lanes w1, Lanes w2, Lanes w3, Lanes x)
        {
            (s0, s1) = (Vector512.MultiplyAddEstimate(w0, x, s0), Vector512.MultiplyAddEstimate(w1, x, s1));
            (s2, s3) = (Vector512.MultiplyAddEstimate(w2, x, s2), Vector512.MultiplyAddEstimate(w3, x, s3));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Write(ref Lanes path, int r0, int r1, int r2, int r3)
        {
            (Unsafe.Add(ref path, r0), Unsafe.Add(ref path, r1)) = (s0, s1);
            (Unsafe.Add(ref path, r2), Unsafe.Add(ref path, r3)) = (s2, s3);
        }
    }
}
