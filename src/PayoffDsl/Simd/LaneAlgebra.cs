using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl.Simd;

/// <summary>Products of a row-major matrix with lane-major groups of paths, blocked to stay in registers.</summary>
internal static class LaneAlgebra
{
    private const int TileRows = 4;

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
        for (int g0 = 0; g0 < groups; g0 += 2)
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
                Lanes s00 = default, s01 = default, s10 = default, s11 = default;
                Lanes s20 = default, s21 = default, s30 = default, s31 = default;
                for (nint k = 0; k < columns; k++)
                {
                    Lanes u = Unsafe.Add(ref x0, k), v = Unsafe.Add(ref x1, k);
                    Lanes c = Vector512.Create(Unsafe.Add(ref a0, k));
                    (s00, s01) = (Vector512.MultiplyAddEstimate(c, u, s00), Vector512.MultiplyAddEstimate(c, v, s01));
                    c = Vector512.Create(Unsafe.Add(ref a1, k));
                    (s10, s11) = (Vector512.MultiplyAddEstimate(c, u, s10), Vector512.MultiplyAddEstimate(c, v, s11));
                    c = Vector512.Create(Unsafe.Add(ref a2, k));
                    (s20, s21) = (Vector512.MultiplyAddEstimate(c, u, s20), Vector512.MultiplyAddEstimate(c, v, s21));
                    c = Vector512.Create(Unsafe.Add(ref a3, k));
                    (s30, s31) = (Vector512.MultiplyAddEstimate(c, u, s30), Vector512.MultiplyAddEstimate(c, v, s31));
                }

                (Unsafe.Add(ref y0, r0), Unsafe.Add(ref y1, r0)) = (s00, s01);
                (Unsafe.Add(ref y0, r1), Unsafe.Add(ref y1, r1)) = (s10, s11);
                (Unsafe.Add(ref y0, r2), Unsafe.Add(ref y1, r2)) = (s20, s21);
                (Unsafe.Add(ref y0, r3), Unsafe.Add(ref y1, r3)) = (s30, s31);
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
        for (int r0 = 0; r0 < rows; r0 += TileRows)
        {
            int r1 = Math.Min(r0 + 1, rows - 1), r2 = Math.Min(r0 + 2, rows - 1), r3 = Math.Min(r0 + 3, rows - 1);
            for (int c0 = 0; c0 < columns; c0 += 2)
            {
                int c1 = Math.Min(c0 + 1, columns - 1);
                Lanes s00 = default, s01 = default, s10 = default, s11 = default;
                Lanes s20 = default, s21 = default, s30 = default, s31 = default;
                for (nint g = 0; g < groups; g++)
                {
                    ref Lanes ug = ref Unsafe.Add(ref u, g * rows);
                    Lanes p = Unsafe.Add(ref v, (g * columns) + c0), q = Unsafe.Add(ref v, (g * columns) + c1);
                    Lanes c = Unsafe.Add(ref ug, r0);
                    (s00, s01) = (Vector512.MultiplyAddEstimate(c, p, s00), Vector512.MultiplyAddEstimate(c, q, s01));
                    c = Unsafe.Add(ref ug, r1);
                    (s10, s11) = (Vector512.MultiplyAddEstimate(c, p, s10), Vector512.MultiplyAddEstimate(c, q, s11));
                    c = Unsafe.Add(ref ug, r2);
                    (s20, s21) = (Vector512.MultiplyAddEstimate(c, p, s20), Vector512.MultiplyAddEstimate(c, q, s21));
                    c = Unsafe.Add(ref ug, r3);
                    (s30, s31) = (Vector512.MultiplyAddEstimate(c, p, s30), Vector512.MultiplyAddEstimate(c, q, s31));
                }

                AddTileRow(sum, r0, rows, c0, columns, s00, s01);
                AddTileRow(sum, r0 + 1, rows, c0, columns, s10, s11);
                AddTileRow(sum, r0 + 2, rows, c0, columns, s20, s21);
                AddTileRow(sum, r0 + 3, rows, c0, columns, s30, s31);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTileRow(
        Span<double> sum, int row, int rows, int column, int columns, Lanes first, Lanes second)
    {
        if (row < rows)
        {
            sum[(row * columns) + column] += Vector512.Sum(first);
            if (column + 1 < columns)
            {
                sum[(row * columns) + column + 1] += Vector512.Sum(second);
            }
        }
    }
}
