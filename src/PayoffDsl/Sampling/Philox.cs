using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl;

/// <summary>
/// Philox4x32-10, from Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3" (2011), on eight
/// counters at once. Its output is a pure function of the counter and the key, so it can start anywhere.
/// </summary>
internal static class Philox
{
    private const int Rounds = 10;
    private const uint FirstMultiplier = 0xD2511F53;
    private const uint SecondMultiplier = 0xCD9E8D57;
    private const uint FirstKeyStep = 0x9E3779B9;
    private const uint SecondKeyStep = 0xBB67AE85;

    /// <summary>
    /// Fills pairs of vectors. Lane <c>l</c> of pair <c>p</c> holds the low and the high 64 bits of the output for the
    /// counter whose low half is <c>firstCounter + 8 p + l</c> and whose high half is <paramref name="stream"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(ulong key, ulong stream, ulong firstCounter, Span<Vector512<ulong>> pairs)
    {
        Vector512<ulong> counter = Vector512.Create(firstCounter) + Vector512<ulong>.Indices;
        for (int i = 0; i + 1 < pairs.Length; i += 2)
        {
            // Each word sits in the low half of a 64-bit lane. The high half is never read.
            Vector512<ulong> c0 = counter, c1 = counter >>> 32;
            Vector512<ulong> c2 = Vector512.Create(stream), c3 = Vector512.Create(stream >> 32);
            uint k0 = (uint)key, k1 = (uint)(key >> 32);
            for (int round = 0; round < Rounds; round++)
            {
                Vector512<ulong> p0 = MultiplyLowHalves(c0, FirstMultiplier), p1 = MultiplyLowHalves(c2, SecondMultiplier);
                c0 = (p1 >>> 32) ^ c1 ^ Vector512.Create(k0).AsUInt64();
                c2 = (p0 >>> 32) ^ c3 ^ Vector512.Create(k1).AsUInt64();
                (c1, c3) = (p1, p0);
                k0 += FirstKeyStep;
                k1 += SecondKeyStep;
            }

            Vector512<ulong> lowHalf = Vector512.Create((ulong)uint.MaxValue);
            pairs[i] = (c0 & lowHalf) | (c1 << 32);
            pairs[i + 1] = (c2 & lowHalf) | (c3 << 32);
            counter += Vector512.Create((ulong)Lanes.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> MultiplyLowHalves(Vector512<ulong> x, uint multiplier)
    {
        if (Avx512F.IsSupported)
        {
            return Avx512F.Multiply(x.AsUInt32(), Vector512.Create(multiplier));
        }

        if (Avx2.IsSupported)
        {
            return Vector512.Create(
                Avx2.Multiply(x.GetLower().AsUInt32(), Vector256.Create(multiplier)),
                Avx2.Multiply(x.GetUpper().AsUInt32(), Vector256.Create(multiplier)));
        }

        return (x & Vector512.Create((ulong)uint.MaxValue)) * multiplier;
    }
}
