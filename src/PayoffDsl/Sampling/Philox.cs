using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl.Sampling;

/// <summary>
/// Philox4x32-10, from Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3" (2011), on eight
/// counters at once. Its output is a pure function of the counter and the key, so it can start anywhere.
/// </summary>
internal static class Philox
{
    /// <summary>The vectors that are made together. A round must wait for the one before, so four take turns.</summary>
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
        Words a = new(firstCounter, stream), b = new(firstCounter + 8, stream);
        Words c = new(firstCounter + 16, stream), d = new(firstCounter + 24, stream);
        for (uint round = 0; round < Rounds; round++)
        {
            Bits firstKey = Vector512.Create(key + (round * FirstKeyStep));
            Bits secondKey = Vector512.Create((key >> 32) + (round * SecondKeyStep));
            a.Round(firstKey, secondKey);
            b.Round(firstKey, secondKey);
            c.Round(firstKey, secondKey);
            d.Round(firstKey, secondKey);
        }

        a.Write(out batch[0], out batch[1]);
        b.Write(out batch[2], out batch[3]);
        c.Write(out batch[4], out batch[5]);
        d.Write(out batch[6], out batch[7]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bits MultiplyLowHalves(Bits x, uint multiplier) =>
        Avx512F.IsSupported ? Avx512F.Multiply(x.AsUInt32(), Vector512.Create(multiplier))
        : Avx2.IsSupported ? Vector512.Create(
            Avx2.Multiply(x.GetLower().AsUInt32(), Vector256.Create(multiplier)),
            Avx2.Multiply(x.GetUpper().AsUInt32(), Vector256.Create(multiplier)))
        : (x & Vector512.Create((ulong)uint.MaxValue)) * multiplier;

    /// <summary>The four words of eight counters. Each is the low half of a lane, whose high half is ignored.</summary>
    private struct Words
    {
        private Bits w0, w1, w2, w3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Words(ulong firstCounter, ulong stream)
        {
            w0 = Vector512.Create(firstCounter) + Bits.Indices;
            (w1, w2, w3) = (w0 >>> 32, Vector512.Create(stream), Vector512.Create(stream >> 32));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Round(Bits firstKey, Bits secondKey)
        {
            Bits p = MultiplyLowHalves(w0, FirstMultiplier), q = MultiplyLowHalves(w2, SecondMultiplier);
            (w0, w1, w2, w3) = ((q >>> 32) ^ w1 ^ firstKey, q, (p >>> 32) ^ w3 ^ secondKey, p);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Write(out Bits low, out Bits high)
        {
            Bits lowHalf = Vector512.Create((ulong)uint.MaxValue);
            (low, high) = ((w0 & lowHalf) | (w1 << 32), (w2 & lowHalf) | (w3 << 32));
        }
    }
}
