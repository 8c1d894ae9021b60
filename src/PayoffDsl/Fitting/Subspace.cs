using PayoffDsl.Sampling;

namespace PayoffDsl.Fitting;

/// <summary>A few orthonormal directions among many.</summary>
internal sealed class Subspace
{
    /// <summary>The most directions that a search looks for. It is a limit of the saved format too.</summary>
    public const int MaxRank = 32;

    private readonly double[] columns;

    /// <param name="dimension">The length of each direction.</param>
    /// <param name="basis">The directions, one to a row.</param>
    public Subspace(int dimension, double[] basis)
    {
        (Dimension, Rank, Basis) = (dimension, basis.Length / dimension, basis);
        columns = Vectors.AsColumns([.. basis.Chunk(dimension)]);
    }

    public int Dimension { get; }

    public int Rank { get; }

    public double[] Basis { get; }

    /// <summary>Returns the span of some vectors.</summary>
    public static Subspace Spanning(int dimension, IEnumerable<double[]?> vectors) =>
        new(dimension, Orthogonality.BasisOf(vectors));

    /// <summary>Random sums of some paths already lean towards their leading directions, so one step does.</summary>
    public static Subspace Leading(ReadOnlySpan<Lanes> paths, int dimension)
    {
        int groups = paths.Length / dimension;
        using var weights = PooledLanes.Take(groups * MaxRank);
        new ProbeStream(0, StreamPurpose.Pilot, 2).Fill(0, weights.Span);
        double[] sums = Paths.AddProducts(new double[MaxRank * dimension], weights.Span, paths, groups);
        var start = Spanning(dimension, sums.Chunk(dimension));
        return Spanning(dimension, start.AddImage(new double[start.Basis.Length], paths, paths).Chunk(dimension));
    }

    /// <summary>Writes each path's coordinates in the subspace.</summary>
    public void Project(int groups, ReadOnlySpan<Lanes> paths, Span<Lanes> coordinates) =>
        LaneAlgebra.Multiply(Basis, Rank, Dimension, groups, paths, coordinates);

    /// <summary>Returns each path's coordinates, in the given memory.</summary>
    public Span<Lanes> Project(ReadOnlySpan<Lanes> paths, PooledLanes memory)
    {
        memory.GrowTo(paths.Length / Dimension * Rank);
        Project(paths.Length / Dimension, paths, memory.Span);
        return memory.Span;
    }

    /// <summary>
    /// Adds to the image of the basis under the sum of <c>left right'</c> over the paths. Making that orthonormal is
    /// one step of subspace iteration (Halko, Martinsson and Tropp, 2011), which turns the basis towards the sum's
    /// leading directions and never forms it.
    /// </summary>
    public double[] AddImage(double[] image, ReadOnlySpan<Lanes> left, ReadOnlySpan<Lanes> right)
    {
        using PooledLanes coordinates = new();
        return Paths.AddProducts(image, Project(left, coordinates), right, left.Length / Dimension);
    }

    /// <summary>Writes the paths that have these coordinates.</summary>
    public void Lift(int groups, ReadOnlySpan<Lanes> coordinates, Span<Lanes> paths) =>
        LaneAlgebra.Multiply(columns, Dimension, Rank, groups, coordinates, paths);

    /// <summary>Returns the vector that has these coordinates.</summary>
    public double[] Lift(double[] coordinates)
    {
        double[] vector = new double[Dimension];
        for (int i = 0; i < Rank; i++)
        {
            Vectors.AddScaled(vector, coordinates[i], Basis.AsSpan(i * Dimension, Dimension));
        }

        return vector;
    }
}
