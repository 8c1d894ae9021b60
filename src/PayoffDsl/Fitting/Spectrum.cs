using MathNet.Numerics.LinearAlgebra;

namespace PayoffDsl.Fitting;

/// <summary>Orthonormal directions with their eigenvalues.</summary>
internal sealed record Spectrum(double[][] Directions, double[] Values)
{
    /// <summary>Up to this dimension every direction is found. Past it that would cost more than a pilot.</summary>
    public const int LargestDense = 48;

    // Directions this much weaker than the first are rounding error.
    private const double Negligible = 1e-12;

    public static Spectrum Empty { get; } = new([], []);

    /// <summary>Returns every direction of a symmetric matrix, from the lowest eigenvalue up.</summary>
    public static Spectrum Ascending(double[] symmetric)
    {
        int size = (int)Math.Sqrt(symmetric.Length);
        var decomposition = Matrix<double>.Build.Dense(size, size, [.. symmetric]).Evd(Symmetricity.Symmetric);
        return Of(decomposition.EigenVectors.ToColumnArrays(), decomposition.D.Diagonal().ToArray());
    }

    /// <summary>Returns the directions that matter in a matrix's symmetric part, the largest in size first.</summary>
    /// <param name="matrix">The entries, in the coordinates of the subspace.</param>
    /// <param name="subspace">Where the matrix acts, or null for everywhere.</param>
    public static Spectrum Leading(double[] matrix, Subspace? subspace)
    {
        int size = (int)Math.Sqrt(matrix.Length);
        double scale = 0;
        Array.ForEach(matrix, entry => scale = Math.Max(scale, Math.Abs(entry)));
        if (!double.IsNormal(scale))
        {
            return Empty;
        }

        double[] symmetric = new double[matrix.Length];
        for (int i = 0; i < matrix.Length; i++)
        {
            symmetric[i] = ((matrix[i] / scale) + (matrix[(i % size * size) + (i / size)] / scale)) / 2;
        }

        (double[][] vectors, double[] values) = Ascending(symmetric);
        List<int> order = [.. Enumerable.Range(0, size).Where(i => Math.Abs(values[i]) > Negligible)];
        order.Sort((i, j) => Math.Abs(values[j]).CompareTo(Math.Abs(values[i])));
        return new Spectrum(
            [.. order.ConvertAll(i => subspace?.Lift(vectors[i]) ?? vectors[i])],
            [.. order.ConvertAll(i => values[i] * scale)]);
    }

    /// <summary>Returns the leading directions of the sum of each path's outer product with itself.</summary>
    /// <param name="paths">The paths.</param>
    /// <param name="dimension">Their length.</param>
    /// <param name="within">In a high dimension, a subspace to look within, which saves finding one.</param>
    public static Spectrum OfPaths(ReadOnlySpan<Lanes> paths, int dimension, Subspace? within)
    {
        using PooledLanes projections = new();
        within = dimension <= LargestDense ? null : within ?? Subspace.Leading(paths, dimension);
        ReadOnlySpan<Lanes> inside = within is null ? paths : within.Project(paths, projections);
        int size = within?.Rank ?? dimension;
        return Leading(Paths.AddProducts(new double[size * size], inside, inside, paths.Length / dimension), within);
    }

    /// <summary>
    /// Makes each direction's largest entry positive. The sign is the solver's choice, and must not move a result.
    /// </summary>
    internal static Spectrum Of(double[][] directions, double[] values)
    {
        foreach (double[] direction in directions.Where(vector => vector.MaxBy(Math.Abs) < 0))
        {
            Vectors.AddScaled(direction, -2, direction);
        }

        return new Spectrum(directions, values);
    }
}
