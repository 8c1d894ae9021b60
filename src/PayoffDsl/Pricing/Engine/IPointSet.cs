namespace PayoffDsl;

/// <summary>A numbered sequence of standard normal points that can be read from anywhere.</summary>
internal interface IPointSet
{
    /// <summary>Writes whole groups of points, lane-major.</summary>
    void Fill(long firstGroup, int groups, Span<Lanes> normals);
}

/// <summary>Independent pseudo-random points.</summary>
internal sealed class RandomPoints(NormalStream stream, int dimension) : IPointSet
{
    public void Fill(long firstGroup, int groups, Span<Lanes> normals) => stream.Fill(firstGroup * dimension, normals);
}
