using System.Collections.Concurrent;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing.Engine;

/// <summary>One worker's buffers. Aligned memory is slow to allocate, so small sets are kept for reuse.</summary>
internal sealed class Scratch
{
    private const int LargestDimensionKept = 1024;

    private static readonly ConcurrentQueue<Scratch> Spare = new();

    /// <summary>The normals of one chunk, as generated.</summary>
    public LaneBuffer Normals { get; } = new();

    /// <summary>Their antithetic partners.</summary>
    public LaneBuffer Partners { get; } = new();

    public TransformBuffers Transforms { get; } = new();

    public LaneBuffer Weights { get; } = new();

    public LaneBuffer PartnerSamples { get; } = new();

    /// <summary>The samples of a whole block.</summary>
    public LaneBuffer Samples { get; } = new();

    /// <summary>The payoff's own values over a whole block.</summary>
    public LaneBuffer Values { get; } = new();

    public LaneBuffer GreekSums { get; } = new();

    public static Scratch Take() => Spare.TryDequeue(out Scratch? scratch) ? scratch : new Scratch();

    public void Return(int dimension)
    {
        if (dimension <= LargestDimensionKept && Spare.Count < 2 * Environment.ProcessorCount)
        {
            Spare.Enqueue(this);
        }
    }
}
