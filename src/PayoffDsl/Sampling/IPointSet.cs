namespace PayoffDsl.Sampling;

/// <summary>A numbered sequence of standard normal points that can be read from anywhere.</summary>
internal interface IPointSet
{
    /// <summary>Writes whole groups of points, lane-major.</summary>
    void Fill(long firstGroup, int groups, Span<Lanes> normals);
}
