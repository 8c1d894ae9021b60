using MathNet.Numerics.LinearAlgebra;

namespace PayoffDsl;

/// <summary>Orthonormal directions with their eigenvalues, the largest in size first.</summary>
internal sealed record Spectrum(double[][] Directions, double[] Values)
{
    // Directions this much weaker than the first are rounding error.
    private const double Negligible = 1e-12;

    public static Spectrum Empty { get; } = new([], []);

    /// <summary>Decomposes the symmetric part of a square matrix.</summary>
    /// <param name="matrix">The entries, in the coordinates of the basis.</param>
    /// <param name="basis">Orthonormal vectors, or null for the axes.</param>
    public static Spectrum Of(double[] matrix, double[][]? basis)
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

        var decomposition = Matrix<double>.Build.Dense(size, size, symmetric).Evd(Symmetricity.Symmetric);
        List<int> order = [];
        double[] values = new double[size];
        for (int i = 0; i < size; i++)
        {
            values[i] = decomposition.EigenValues[i].Real;
            if (Math.Abs(values[i]) > Negligible)
            {
                order.Add(i);
            }
        }

        order.Sort((i, j) => Math.Abs(values[j]).CompareTo(Math.Abs(values[i])));
        return new Spectrum(
            [.. order.ConvertAll(i => Lift(decomposition.EigenVectors.Column(i).ToArray(), basis))],
            [.. order.ConvertAll(i => values[i] * scale)]);
    }

    private static double[] Lift(double[] coordinates, double[][]? basis)
    {
        if (basis is null)
        {
            return coordinates;
        }

        double[] vector = new double[basis[0].Length];
        for (int i = 0; i < basis.Length; i++)
        {
            Vectors.AddScaled(vector, coordinates[i], basis[i]);
        }

        return vector;
    }
}
