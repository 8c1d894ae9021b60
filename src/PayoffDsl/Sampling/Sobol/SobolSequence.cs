using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl.Sampling.Sobol;

/// <summary>Sobol's points in Gray-code order, eight at a time, from any position.</summary>
internal static class SobolSequence
{
    private const int LaneBits = 3;
    private const int Tile = 16;

    /// <summary>Writes lane-major coordinates, as fractions of 2^64.</summary>
    /// <param name="scrambles">One for each dimension, or none for the plain sequence.</param>
    /// <param name="dimensions">The number of coordinates to write for each point.</param>
    /// <param name="firstGroup">The first group of eight points.</param>
    /// <param name="groups">The number of groups.</param>
    /// <param name="stride">The vectors from one group to the next in the output.</param>
    /// <param name="output">The coordinates.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(
        ReadOnlySpan<OwenScramble> scrambles,
        int dimensions,
        long firstGroup,
        int groups,
        int stride,
        Span<Bits> output)
    {
        SobolDirections directions = SobolDirections.Covering(dimensions);
        ReadOnlySpan<uint> second = directions.Row(1), third = directions.Row(2);

        // The Gray code is linear, so a point is its group's first point plus one of the sequence's first eight.
        // The first direction number is 1/2 in every dimension.
        Vector512<uint> takesFirst =
            Vector512.Create(0, ~0UL, ~0UL, 0, 0, ~0UL, ~0UL, 0).AsUInt32() & Vector512<uint>.One;
        Vector512<uint> takesSecond = Vector512.Create(0, 0, ~0UL, ~0UL, ~0UL, ~0UL, 0, 0).AsUInt32();
        Vector512<uint> takesThird = Vector512.Create(0, 0, 0, 0, ~0UL, ~0UL, ~0UL, ~0UL).AsUInt32();
        Span<uint> leaders = stackalloc uint[Tile];
        for (int start = 0; start < dimensions; start += Tile)
        {
            Vector512<uint> leader = Vector512<uint>.Zero;
            ulong code = 0;
            for (int group = 0; group < groups; group++)
            {
                ulong index = (ulong)(firstGroup + group) << LaneBits, next = index ^ (index >> 1);
                for (ulong changed = code ^ next; changed != 0; changed &= changed - 1)
                {
                    leader ^= Vector512.Create(directions.Row(BitOperations.TrailingZeroCount(changed))[start..]);
                }

                code = next;
                leader.CopyTo(leaders);
                Span<Bits> row = output.Slice((group * stride) + start, Math.Min(Tile, dimensions - start));
                for (int i = 0; i < row.Length; i++)
                {
                    Vector512<uint> digits = Vector512.Create(leaders[i]) ^ takesFirst
                        ^ (Vector512.Create(second[start + i]) & takesSecond)
                        ^ (Vector512.Create(third[start + i]) & takesThird);
                    row[i] = scrambles.IsEmpty
                        ? OwenScramble.ReverseEachHalf(digits).AsUInt64() << SobolDirections.Digits
                        : scrambles[start + i].Apply(digits);
                }
            }
        }
    }

    /// <summary>Draws independent keys for each dimension.</summary>
    public static OwenScramble[] DrawScrambles(NormalStream stream, int dimensions)
    {
        const int PerBatch = 2 * Philox.BatchVectors;
        var scrambles = new OwenScramble[(dimensions + PerBatch - 1) / PerBatch * PerBatch];
        for (int batch = 0; batch < scrambles.Length / PerBatch; batch++)
        {
            stream.FillBits(batch, MemoryMarshal.Cast<OwenScramble, Bits>(scrambles.AsSpan(batch * PerBatch)));
        }

        return scrambles;
    }
}
