using MathNet.Numerics.LinearAlgebra;

namespace PayoffDsl.Fitting;

/// <summary>Orthonormal directions with their eigenvalues.</summary>
internal sealed record Spectrum(double[][] Directions, double[] Values)
{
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
