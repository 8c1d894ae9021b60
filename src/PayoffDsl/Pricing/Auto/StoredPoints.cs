using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Auto;

/// <summary>The first groups of a set of points, kept for several readers if they fit the second-level cache.</summary>
internal sealed class StoredPoints : IPointSet, IDisposable
{
    private const int MostVectors = 1 << 13;

    private readonly IPointSet source;
    private readonly int dimension;
    private readonly PooledLanes stored = new();

    public StoredPoints(IPointSet source, int groups, int dimension)
    {
        (this.source, this.dimension) = (source, dimension);
        if ((long)groups * dimension <= MostVectors)
        {
            stored.GrowTo(groups * dimension);
            source.Fill(0, groups, stored.Span);
        }
    }

    public void Fill(long firstGroup, int groups, Span<Lanes> normals)
    {
        if (stored.Length > 0)
        {
            stored.Span.Slice((int)firstGroup * dimension, normals.Length).CopyTo(normals);
        }
        else
        {
            source.Fill(firstGroup, groups, normals);
        }
    }

    public void Dispose() => stored.Dispose();
}
