using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using QuadBits = System.Runtime.Intrinsics.Vector256<ulong>;

namespace PayoffDsl.Sampling;

/// <summary>
/// Philox4x32-10, from Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3" (2011), on eight
/// counters at once. Its output is a pure function of the counter and the key, so it can start anywhere.
/// </summary>
internal static class Philox
{
    /// <summary>The vectors that are made by one call.</summary>
    public const int BatchVectors = 8;

    /// <summary>The counters that a batch uses up.</summary>
    public const int BatchCounters = 32;

    private const int Rounds = 10;
    private const uint FirstMultiplier = 0xD2511F53;
    private const uint SecondMultiplier = 0xCD9E8D57;
    private const uint FirstKeyStep = 0x9E3779B9;
    private const uint SecondKeyStep = 0xBB67AE85;

    /// <summary>
    /// Fills one batch of pairs of vectors. Lane <c>l</c> of pair <c>p</c> holds the low and the high 64 bits of the
    /// output for the counter whose low half is <c>firstCounter + 8 p + l</c> and whose high half is the stream.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(ulong key, ulong stream, ulong firstCounter, Span<Bits> batch)
    {
        // A round must wait for the one before, so the halves of a vector take turns.
        Span<QuadBits> halves = MemoryMarshal.Cast<Bits, QuadBits>(batch[..BatchVectors]);
        for (int half = 0; half < halves.Length; half += 4, firstCounter += 8)
        {
            Words lower = new(firstCounter, stream), upper = new(firstCounter + 4, stream);
            QuadBits firstKey = Vector256.Create(key), secondKey = Vector256.Create(key >> 32);
            for (int round = 0; round < Rounds; round++)
            {
                lower.Round(firstKey, secondKey);
                upper.Round(firstKey, secondKey);
                firstKey += Vector256.Create((ulong)FirstKeyStep);
                secondKey += Vector256.Create((ulong)SecondKeyStep);
            }

            lower.Write(out halves[half], out halves[half + 2]);
            upper.Write(out halves[half + 1], out halves[half + 3]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static QuadBits MultiplyLowHalves(QuadBits x, uint multiplier) => Avx2.IsSupported
        ? Avx2.Multiply(x.AsUInt32(), Vector256.Create(multiplier))
        : (x & Vector256.Create((ulong)uint.MaxValue)) * multiplier;

    /// <summary>The four words of four counters. Each is the low half of a lane, whose high half is ignored.</summary>
    private struct Words
    {
        private QuadBits w0, w1, w2, w3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Words(ulong firstCounter, ulong stream)
        {
            w0 = Vector256.Create(firstCounter) + QuadBits.Indices;
            (w1, w2, w3) = (w0 >>> 32, Vector256.Create(stream), Vector256.Create(stream >> 32));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Round(QuadBits firstKey, QuadBits secondKey)
        {
            QuadBits p = MultiplyLowHalves(w0, FirstMultiplier), q = MultiplyLowHalves(w2, SecondMultiplier);
            (w0, w1, w2, w3) = ((q >>> 32) ^ (w1 ^ firstKey), q, (p >>> 32) ^ (w3 ^ secondKey), p);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Write(out QuadBits low, out QuadBits high)
        {
            QuadBits lowHalf = Vector256.Create((ulong)uint.MaxValue);
            (low, high) = ((w0 & lowHalf) | (w1 << 32), (w2 & lowHalf) | (w3 << 32));
        }
    }
}
