using System.Runtime.CompilerServices;

namespace PayoffDsl.Sampling;

/// <summary>An endless sequence of vectors of independent standard normals, which can be read from anywhere.</summary>
/// <remarks>
/// It is made of short strips. <see cref="Philox"/>, which can start anywhere, gives each strip its own random state,
/// and the faster <see cref="Xoshiro"/> runs on from there.
/// </remarks>
/// <param name="Seed">The user's seed.</param>
/// <param name="Purpose">What the draws are for.</param>
/// <param name="Number">Tells apart independent streams with one purpose.</param>
internal readonly record struct NormalStream(long Seed, StreamPurpose Purpose, int Number = 0)
{
    // Longer strips need fewer states, but more steps are skipped to start inside one.
    private const int StripVectors = 128;

    /// <summary>Writes the vectors from <paramref name="position"/> on.</summary>
    /// <remarks>Group <c>g</c> of a payoff with dimension N starts at position <c>g * N</c>.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(long position, Span<Lanes> normals)
    {
        // Normals are made in pairs, so an odd edge takes half of one.
        if (position % 2 == 1 && !normals.IsEmpty)
        {
            normals[0] = VectorAt(position++);
            normals = normals[1..];
        }

        if (normals.Length % 2 == 1)
        {
            normals[^1] = VectorAt(position + normals.Length - 1);
            normals = normals[..^1];
        }

        FillPairs(position, normals);
    }

    /// <summary>Writes one numbered batch of random bits, in place of normals.</summary>
    public void FillBits(long number, Span<Bits> batch) => Philox.Fill(
        (ulong)Seed, ((ulong)Purpose << 32) | (uint)Number, (ulong)number * Philox.BatchCounters, batch);

    private Lanes VectorAt(long position)
    {
        Span<Lanes> pair = stackalloc Lanes[2];
        FillPairs(position & ~1, pair);
        return pair[(int)(position & 1)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void FillPairs(long position, Span<Lanes> pairs)
    {
        Span<Bits> state = stackalloc Bits[Philox.BatchVectors];
        for (int count; !pairs.IsEmpty; pairs = pairs[count..], position += count)
        {
            FillBits(position / StripVectors, state);
            Xoshiro radii = new(state), angles = new(state[4..]);
            int skipped = (int)(position % StripVectors);
            for (int pair = 0; pair < skipped / 2; pair++)
            {
                radii.Next();
                angles.Next();
            }

            count = Math.Min(StripVectors - skipped, pairs.Length);
            BoxMuller.Fill(radii, angles, pairs[..count]);
        }
    }
}
