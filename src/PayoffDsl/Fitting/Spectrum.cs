using System.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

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

        // The solver itself, since the JIT takes longer over MathNet's matrix types than a short run does in all.
        double[] columns = new double[symmetric.Length], diagonal = new double[symmetric.Length];
        ManagedLinearAlgebraProvider.Instance.EigenDecomp(true, size, symmetric, columns, new Complex[size], diagonal);
        (double[][] directions, double[] values) = (new double[size][], new double[size]);
        for (int i = 0; i < size; i++)
        {
            (directions[i], values[i]) = (columns[(i * size)..((i + 1) * size)], diagonal[(i * size) + i]);
        }

        return Of(directions, values);
    }

    /// <summary>Returns the directions that matter in a matrix's symmetric part, the largest in size first.</summary>
    /// <param name="matrix">The entries, in the coordinates of the subspace.</param>
    /// <param name="subspace">Where the matrix acts, or null for everywhere.</param>
    public static Spectrum Leading(double[] matrix, Subspace? subspace)
    {
        int size = (int)Math.Sqrt(matrix.Length);
        double scale = 0;
        foreach (double entry in matrix)
        {
            scale = Math.Max(scale, Math.Abs(entry));
        }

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
        (double[][] directions, double[] scaled) = (new double[size][], new double[size]);
        int count = 0;

        // The largest that is left lies at one end or the other.
        for (int low = 0, high = size - 1; low <= high && Math.Max(-values[low], values[high]) > Negligible; count++)
        {
            int next = -values[low] > values[high] ? low++ : high--;
            (directions[count], scaled[count]) = (subspace?.Lift(vectors[next]) ?? vectors[next], values[next] * scale);
        }

        return new Spectrum(directions[..count], scaled[..count]);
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
        foreach (double[] direction in directions)
        {
            double largest = 0;
            foreach (double entry in direction)
            {
                largest = Math.Abs(entry) > Math.Abs(largest) ? entry : largest;
            }

            Vectors.AddScaled(direction, largest < 0 ? -2 : 0, direction);
        }

        return new Spectrum(directions, values);
    }
}
