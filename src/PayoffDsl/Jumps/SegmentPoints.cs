using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Sampling;

namespace PayoffDsl.Jumps;

/// <summary>One point on each of some random segments. The segments of the odd groups are wider.</summary>
internal sealed class SegmentPoints(long seed, int dimension, int count, double oddWidth) : IPointSet
{
    // Past this many vectors the segments' ends are too large to keep, and are drawn again for each pass.
    private const int MostKept = 1 << 12;

    private readonly ProbeStream draws = new(seed, StreamPurpose.JumpProbe, 1);
    private readonly int slots = 2L * dimension * count / Lanes.Count <= MostKept ? count / Lanes.Count : 1;
    private Lanes[] ends = [];

    public double OddWidth => oddWidth;

    /// <summary>Where each point lies on its segment, from 0 to 1.</summary>
    public double[] Positions { get; } = new double[count];

    /// <summary>When set, the point in this lane of a group stands in all of its lanes.</summary>
    public int? OnlyLane { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(long firstGroup, int groups, Span<Lanes> normals)
    {
        for (int group = (int)firstGroup; !normals.IsEmpty; group++, normals = normals[dimension..])
        {
            Span<Narrow> near = LaneLayout.Parts(EndsOf(group)), points = LaneLayout.Parts(normals[..dimension]);
            Span<Narrow> far = near[points.Length..];
            double width = group % 2 == 1 ? oddWidth : 1;
            for (int i = 0; i < points.Length; i++)
            {
                var positions = new Narrow(Positions, (group * Lanes.Count) + (i % NarrowMath.Parts * Narrow.Count));
                points[i] = Vector.Lerp(near[i], far[i], positions) * width;
            }

            for (int i = 0; OnlyLane is { } lane && i < dimension; i++)
            {
                normals[i] = Vector512.Create(normals[i][lane]);
            }
        }
    }

    private Span<Lanes> EndsOf(int group)
    {
        if (ends.Length == 0 || slots == 1)
        {
            ends = ends.Length == 0 ? new Lanes[2 * dimension * slots] : ends;
            draws.Fill(slots == 1 ? 2L * group * dimension : 0, ends);
        }

        return ends.AsSpan(2 * dimension * (group % slots), 2 * dimension);
    }
}
