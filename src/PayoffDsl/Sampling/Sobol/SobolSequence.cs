using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl.Sampling.Sobol;

/// <summary>Sobol's points in Gray-code order, eight at a time, from any position.</summary>
internal static class SobolSequence
{
    private const int LaneBits = 3;

    /// <summary>Writes lane-major coordinates, as fractions of 2^64.</summary>
    /// <param name="scrambles">One for each dimension. The default leaves the plain sequence.</param>
    /// <param name="dimensions">The number of coordinates to write for each point.</param>
    /// <param name="firstGroup">The first group of eight points.</param>
    /// <param name="groups">The number of groups.</param>
    /// <param name="stride">The vectors from one group to the next in the output.</param>
    /// <param name="output">The coordinates.</param>
    [MethodImpl(Compiled.Apart)]
    public static void Fill(
        ReadOnlySpan<OwenScramble> scrambles,
        int dimensions,
        long firstGroup,
        int groups,
        int stride,
        Span<Bits> output)
    {
        SobolDirections directions = SobolDirections.Covering(dimensions);
        ref Bits first = ref MemoryMarshal.GetReference(output[..(((groups - 1) * stride) + dimensions)]);

        // The Gray code is linear, so a point is its group's first point plus one of the sequence's first eight.
        // The first direction number is 1/2 in every dimension.
        Vector256<uint> takesFirst = OwenScramble.InLaneOrder(Vector256.Create(0u, 1, 1, 0, 0, 1, 1, 0));
        Vector256<uint> takesSecond = OwenScramble.InLaneOrder(Vector256.Create(0, 0, ~0u, ~0u, ~0u, ~0u, 0, 0));
        Vector256<uint> takesThird = OwenScramble.InLaneOrder(Vector256.Create(0, 0, 0, 0, ~0u, ~0u, ~0u, ~0u));
        uint firstIndex = (uint)firstGroup << LaneBits;
        for (int dimension = 0; dimension < dimensions; dimension++)
        {
            ReadOnlySpan<uint> numbers = directions.Of(dimension);
            uint leader = 0, third = numbers[2];
            for (uint code = firstIndex ^ (firstIndex >> 1); code != 0; code &= code - 1)
            {
                leader ^= numbers[BitOperations.TrailingZeroCount(code)];
            }

            Vector256<uint> offsets =
                takesFirst ^ (Vector256.Create(numbers[1]) & takesSecond) ^ (Vector256.Create(third) & takesThird);
            var scramble = new OwenScramble.Spread(scrambles[dimension]);
            bool isNested = scrambles[dimension].IsNested;
            uint index = firstIndex;
            for (nint at = dimension, end = at + (groups * stride); at < end; at += stride)
            {
                Vector256<uint> digits = Vector256.Create(leader) ^ offsets;
                scramble.Write(isNested ? scramble.Hash(digits) : digits, ref Unsafe.Add(ref first, at));
                index += 1 << LaneBits;
                leader ^= third ^ numbers[BitOperations.TrailingZeroCount(index) & (SobolDirections.Digits - 1)];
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
