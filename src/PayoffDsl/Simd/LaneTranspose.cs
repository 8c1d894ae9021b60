using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl.Simd;

/// <summary>
/// The fast part of <see cref="LaneLayout"/>: whole groups, in tiles of eight paths by four normals. Each method
/// returns the number of paths that it did, which is zero where the hardware or the dimension does not suit it.
/// </summary>
internal static class LaneTranspose
{
    private const int Tile = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FromRows(ReadOnlySpan<double> rows, int dimension, Span<Lanes> groups)
    {
        int count = WholeGroups(rows.Length, dimension);
        ref double source = ref MemoryMarshal.GetReference(rows);
        ref Lanes target = ref MemoryMarshal.GetReference(groups[..(count * dimension)]);
        nuint n = (nuint)dimension;
        for (nint group = 0; group < count; group++)
        {
            for (nint next = 0; next < dimension; next += Tile)
            {
                // The last tile steps back to fit, and rewrites some of the one before.
                nint i = Math.Min(next, dimension - Tile);
                ref double row = ref Unsafe.Add(ref source, (group * dimension * Lanes.Count) + i);
                ref Lanes column = ref Unsafe.Add(ref target, (group * dimension) + i);
                var columns = TransposeHalves(
                    Vector512.Create(Vector256.LoadUnsafe(ref row), Vector256.LoadUnsafe(ref row, 4 * n)),
                    Vector512.Create(Vector256.LoadUnsafe(ref row, n), Vector256.LoadUnsafe(ref row, 5 * n)),
                    Vector512.Create(Vector256.LoadUnsafe(ref row, 2 * n), Vector256.LoadUnsafe(ref row, 6 * n)),
                    Vector512.Create(Vector256.LoadUnsafe(ref row, 3 * n), Vector256.LoadUnsafe(ref row, 7 * n)));
                (column, Unsafe.Add(ref column, 1), Unsafe.Add(ref column, 2), Unsafe.Add(ref column, 3)) = columns;
            }
        }

        return count * Lanes.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ToRows(ReadOnlySpan<Lanes> groups, int dimension, Span<double> rows)
    {
        int count = WholeGroups(rows.Length, dimension);
        ref Lanes source = ref MemoryMarshal.GetReference(groups[..(count * dimension)]);
        ref double target = ref MemoryMarshal.GetReference(rows);
        nuint n = (nuint)dimension;
        for (nint group = 0; group < count; group++)
        {
            for (nint next = 0; next < dimension; next += Tile)
            {
                nint i = Math.Min(next, dimension - Tile);
                ref double row = ref Unsafe.Add(ref target, (group * dimension * Lanes.Count) + i);
                ref Lanes column = ref Unsafe.Add(ref source, (group * dimension) + i);
                var (a, b, c, d) = TransposeHalves(
                    column, Unsafe.Add(ref column, 1), Unsafe.Add(ref column, 2), Unsafe.Add(ref column, 3));
                a.GetLower().StoreUnsafe(ref row);
                b.GetLower().StoreUnsafe(ref row, n);
                c.GetLower().StoreUnsafe(ref row, 2 * n);
                d.GetLower().StoreUnsafe(ref row, 3 * n);
                a.GetUpper().StoreUnsafe(ref row, 4 * n);
                b.GetUpper().StoreUnsafe(ref row, 5 * n);
                c.GetUpper().StoreUnsafe(ref row, 6 * n);
                d.GetUpper().StoreUnsafe(ref row, 7 * n);
            }
        }

        return count * Lanes.Count;
    }

    private static int WholeGroups(int length, int dimension) =>
        Avx.IsSupported && dimension >= Tile ? length / dimension / Lanes.Count : 0;

    /// <summary>Transposes the four-by-four matrix in the lower halves, and the one in the upper halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Lanes, Lanes, Lanes, Lanes) TransposeHalves(Lanes a, Lanes b, Lanes c, Lanes d)
    {
        if (!Avx512F.IsSupported)
        {
            var lower = Transpose(a.GetLower(), b.GetLower(), c.GetLower(), d.GetLower());
            var upper = Transpose(a.GetUpper(), b.GetUpper(), c.GetUpper(), d.GetUpper());
            return (
                Vector512.Create(lower.A, upper.A), Vector512.Create(lower.B, upper.B),
                Vector512.Create(lower.C, upper.C), Vector512.Create(lower.D, upper.D));
        }

        Vector512<long> first = Vector512.Create(0, 1, 8, 9, 4, 5, 12, 13);
        Vector512<long> second = Vector512.Create(2, 3, 10, 11, 6, 7, 14, 15);
        Lanes evenAb = Avx512F.UnpackLow(a, b), oddAb = Avx512F.UnpackHigh(a, b);
        Lanes evenCd = Avx512F.UnpackLow(c, d), oddCd = Avx512F.UnpackHigh(c, d);
        return (
            Avx512F.PermuteVar8x64x2(evenAb, first, evenCd), Avx512F.PermuteVar8x64x2(oddAb, first, oddCd),
            Avx512F.PermuteVar8x64x2(evenAb, second, evenCd), Avx512F.PermuteVar8x64x2(oddAb, second, oddCd));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector256<double> A, Vector256<double> B, Vector256<double> C, Vector256<double> D) Transpose(
        Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d)
    {
        Vector256<double> evenAb = Avx.UnpackLow(a, b), oddAb = Avx.UnpackHigh(a, b);
        Vector256<double> evenCd = Avx.UnpackLow(c, d), oddCd = Avx.UnpackHigh(c, d);
        return (
            Avx.Permute2x128(evenAb, evenCd, 0x20), Avx.Permute2x128(oddAb, oddCd, 0x20),
            Avx.Permute2x128(evenAb, evenCd, 0x31), Avx.Permute2x128(oddAb, oddCd, 0x31));
    }
}
