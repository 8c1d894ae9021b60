using PayoffDsl.Sampling;

namespace PayoffDsl.Jumps;

/// <summary>One point on each of some random segments. The segments of the odd groups are wider.</summary>
internal sealed class SegmentPoints(long seed, int dimension, int count, double oddWidth) : IPointSet
{
    // The segments' ends are drawn again for each pass, since in many dimensions they are too large to keep.
    private readonly RandomPoints draws = new(new NormalStream(seed, StreamPurpose.JumpProbe, 1), dimension);
    private readonly Lanes[] ends = new Lanes[dimension];

    public double OddWidth => oddWidth;

    /// <summary>Where each point lies on its segment, from 0 to 1.</summary>
    public double[] Positions { get; } = new double[count];

    /// <summary>When set, the point in this lane of a group stands in all of its lanes.</summary>
    public int? OnlyLane { get; set; }

    public void Fill(long firstGroup, int groups, Span<Lanes> normals)
    {
        for (int group = (int)firstGroup; !normals.IsEmpty; group++, normals = normals[dimension..])
        {
            draws.Fill(2 * group, 1, normals[..dimension]);
            draws.Fill((2 * group) + 1, 1, ends);
            Lanes positions = Vector512.Create(Positions, group * Lanes.Count);
            double width = group % 2 == 1 ? oddWidth : 1;
            for (int i = 0; i < dimension; i++)
            {
                Lanes point = Vector512.Lerp(normals[i], ends[i], positions) * width;
                normals[i] = OnlyLane is { } lane ? Vector512.Create(point[lane]) : point;
            }
        }
    }
}
