namespace PayoffDsl.Sampling;

/// <summary>Independent pseudo-random points.</summary>
internal sealed class RandomPoints(NormalStream stream, int dimension) : IPointSet
{
    public void Fill(long firstGroup, int groups, Span<Lanes> normals) => stream.Fill(firstGroup * dimension, normals);
}
