using System.Numerics;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Engine;

/// <summary>A unit of work. Its <see cref="Tally"/> is a pure function of the payoff and these fields.</summary>
/// <param name="Points">Where the normals come from.</param>
/// <param name="Transform">What turns them into samples.</param>
/// <param name="FirstGroup">The first group of eight points.</param>
/// <param name="Samples">The number of samples, which need not fill the last group.</param>
/// <param name="Parameters">The number of Greeks; zero for a price alone.</param>
/// <param name="GroupsPerBatch">How many groups share one collection of the Greeks.</param>
internal readonly record struct Block(
    IPointSet Points, Transform Transform, long FirstGroup, int Samples, int Parameters = 0, int GroupsPerBatch = 0)
{
    // A block is long enough to hide the cost of handing it out, and short enough to share a small run among threads.
    private const int NormalsPerBlock = 1 << 16, FewestSamples = 16, MostSamples = 2048;

    /// <summary>The samples in a full block, a power of two. It is part of every seeded result.</summary>
    public static int Size(int dimension) =>
        1 << BitOperations.Log2((uint)Math.Clamp(NormalsPerBlock / Math.Max(1, dimension), FewestSamples, MostSamples));
}
