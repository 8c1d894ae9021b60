using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
        Span<uint> keys = stackalloc uint[2 * Rounds];
        for (uint round = 0; round < Rounds; round++)
        {
            keys[(int)(2 * round)] = unchecked((uint)key + (round * FirstKeyStep));
            keys[(int)(2 * round) + 1] = unchecked((uint)(key >> 32) + (round * SecondKeyStep));
        }

        int done = Avx512F.IsSupported ? FillFourAtOnce(keys, stream, firstCounter, pairs) : 0;
        FillNatively(keys, stream, firstCounter + (ulong)(done / 2 * Lanes.Count), MemoryMarshal.Cast<Vector512<ulong>, Vector<ulong>>(pairs[done..]));
    }

    /// <summary>A round must wait for the one before, so four sets of counters take turns. Returns the vectors filled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FillFourAtOnce(ReadOnlySpan<uint> keys, ulong stream, ulong firstCounter, Span<Vector512<ulong>> pairs)
    {
        const int Vectors = 8;
        Vector512<ulong> counter = Vector512.Create(firstCounter) + Vector512<ulong>.Indices, stride = Vector512.Create((ulong)Lanes.Count);
        int done = 0;
        for (; done + Vectors <= pairs.Length; done += Vectors)
        {
            Words a = new(counter, stream), b = new(counter += stride, stream), c = new(counter += stride, stream), d = new(counter += stride, stream);
            counter += stride;
            for (int k = 0; k < keys.Length - 1; k += 2)
            {
                Vector512<ulong> first = Vector512.Create(keys[k]).AsUInt64(), second = Vector512.Create(keys[k + 1]).AsUInt64();
                a.Round(first, second);
                b.Round(first, second);
                c.Round(first, second);
                d.Round(first, second);
            }

            Span<Vector512<ulong>> output = pairs.Slice(done, Vectors);
            a.Write(out output[0], out output[1]);
            b.Write(out output[2], out output[3]);
            c.Write(out output[4], out output[5]);
            d.Write(out output[6], out output[7]);
        }

        return done;
    }

    /// <summary>The same function at the hardware's own width, two vectors at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillNatively(ReadOnlySpan<uint> keys, ulong stream, ulong firstCounter, Span<Vector<ulong>> output)
    {
        int parts = Lanes.Count / Vector<ulong>.Count, step = Math.Min(1, parts - 1);
        for (int pair = 0; pair < output.Length / (2 * parts); pair++)
        {
            for (int part = 0; part < parts; part += 2)
            {
                Vector<ulong> a0 = Vector.Create(firstCounter + (ulong)((pair * Lanes.Count) + (part * Vector<ulong>.Count))) + Vector<ulong>.Indices;
                Vector<ulong> b0 = a0 + Vector.Create((ulong)(step * Vector<ulong>.Count));
                Vector<ulong> a1 = a0 >>> 32, b1 = b0 >>> 32, a2 = Vector.Create(stream), b2 = a2, a3 = a2 >>> 32, b3 = a3;
                for (int k = 0; k < keys.Length - 1; k += 2)
                {
                    Vector<ulong> first = Vector.AsVectorUInt64(Vector.Create(keys[k])), second = Vector.AsVectorUInt64(Vector.Create(keys[k + 1]));
                    Vector<ulong> p = MultiplyLowHalves(a0, FirstMultiplier), q = MultiplyLowHalves(a2, SecondMultiplier);
                    (a0, a1, a2, a3) = (a1 ^ first ^ (q >>> 32), q, a3 ^ second ^ (p >>> 32), p);
                    (p, q) = (MultiplyLowHalves(b0, FirstMultiplier), MultiplyLowHalves(b2, SecondMultiplier));
                    (b0, b1, b2, b3) = (b1 ^ first ^ (q >>> 32), q, b3 ^ second ^ (p >>> 32), p);
                }

                int at = (2 * pair * parts) + part;
                Vector<ulong> lowHalf = Vector.Create((ulong)uint.MaxValue);
                (output[at], output[at + parts]) = ((a0 & lowHalf) | (a1 << 32), (a2 & lowHalf) | (a3 << 32));
                (output[at + step], output[at + step + parts]) = ((b0 & lowHalf) | (b1 << 32), (b2 & lowHalf) | (b3 << 32));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> MultiplyLowHalves(Vector<ulong> x, uint multiplier) => Avx2.IsSupported && Vector<ulong>.Count == Vector256<ulong>.Count
        ? Avx2.Multiply(x.AsVector256().AsUInt32(), Vector256.Create(multiplier)).AsVector()
        : (x & Vector.Create((ulong)uint.MaxValue)) * multiplier;

    /// <summary>The four words of eight counters. Each sits in the low half of a 64-bit lane, whose high half is never read.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Words(Vector512<ulong> counter, ulong stream)
    {
        private Vector512<ulong> w0 = counter, w1 = counter >>> 32, w2 = Vector512.Create(stream), w3 = Vector512.Create(stream >> 32);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Round(Vector512<ulong> firstKey, Vector512<ulong> secondKey)
        {
            Vector512<ulong> p = Avx512F.Multiply(w0.AsUInt32(), Vector512.Create(FirstMultiplier));
            Vector512<ulong> q = Avx512F.Multiply(w2.AsUInt32(), Vector512.Create(SecondMultiplier));
            (w0, w1, w2, w3) = ((q >>> 32) ^ w1 ^ firstKey, q, (p >>> 32) ^ w3 ^ secondKey, p);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Write(out Vector512<ulong> low, out Vector512<ulong> high)
        {
            Vector512<ulong> lowHalf = Vector512.Create((ulong)uint.MaxValue);
            (low, high) = ((w0 & lowHalf) | (w1 << 32), (w2 & lowHalf) | (w3 << 32));
        }
    }
}
