using System.Runtime.InteropServices;

namespace PayoffDsl;

/// <summary>An endless sequence of vectors of independent standard normals, which can be read from any position.</summary>
/// <param name="Seed">The user's seed.</param>
/// <param name="Purpose">What the draws are for.</param>
/// <param name="Number">Tells apart independent streams with one purpose.</param>
internal readonly record struct NormalStream(long Seed, StreamPurpose Purpose, int Number = 0)
{
    // Bits become normals a chunk at a time, while they are still in the first-level cache.
    private const int ChunkVectors = 128;

    /// <summary>Writes the vectors from <paramref name="position"/> on.</summary>
    /// <remarks>Group <c>g</c> of a payoff with dimension N starts at position <c>g * N</c>.</remarks>
    public void Fill(long position, Span<Lanes> normals)
    {
        // Normals are made in pairs, so an odd edge takes half of one.
        Span<Lanes> pair = stackalloc Lanes[2];
        if (position % 2 == 1 && !normals.IsEmpty)
        {
            FillPairs(position - 1, pair);
            normals[0] = pair[1];
            normals = normals[1..];
            position++;
        }

        while (normals.Length >= 2)
        {
            int count = Math.Min(ChunkVectors, normals.Length & ~1);
            FillPairs(position, normals[..count]);
            normals = normals[count..];
            position += count;
        }

        if (!normals.IsEmpty)
        {
            FillPairs(position, pair);
            normals[0] = pair[0];
        }
    }

    /// <summary>Writes the random bits behind an even number of vectors, from an even position.</summary>
    public void FillBits(long position, Span<Vector512<ulong>> bits) =>
        Philox.Fill((ulong)Seed, ((ulong)Purpose << 32) | (uint)Number, (ulong)(position / 2 * Lanes.Count), bits);

    private void FillPairs(long position, Span<Lanes> pairs)
    {
        FillBits(position, MemoryMarshal.Cast<Lanes, Vector512<ulong>>(pairs));
        BoxMuller.Transform(pairs);
    }
}
