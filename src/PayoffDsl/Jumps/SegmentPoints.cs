using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Sampling;

namespace PayoffDsl.Jumps;

/// <summary>One point on each of some random segments. The segments of the odd groups are wider.</summary>
internal sealed class SegmentPoints(long seed, int dimension, int count, double oddWidth) : IPointSet
{
    // The segments' ends are drawn again for each pass, since in many dimensions they are too large to keep.
    private readonly ProbeStream draws = new(seed, StreamPurpose.JumpProbe, 1);
    private readonly Lanes[] ends = new Lanes[dimension];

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
            draws.Fill(2L * group * dimension, normals[..dimension]);
            draws.Fill(((2L * group) + 1) * dimension, ends);
            Span<Narrow> points = LaneLayout.Parts(normals[..dimension]), far = LaneLayout.Parts(ends.AsSpan());
            double width = group % 2 == 1 ? oddWidth : 1;
            for (int i = 0; i < points.Length; i++)
            {
                var positions = new Narrow(Positions, (group * Lanes.Count) + (i % NarrowMath.Parts * Narrow.Count));
                points[i] = Vector.Lerp(points[i], far[i], positions) * width;
            }

            for (int i = 0; OnlyLane is { } lane && i < dimension; i++)
            {
                normals[i] = Vector512.Create(normals[i][lane]);
            }
        }
    }
}
