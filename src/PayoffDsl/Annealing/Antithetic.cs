using System.Globalization;
using MathNet.Numerics.LinearAlgebra;

namespace PayoffDsl;

/// <summary>An orthogonal matrix A, which pairs each draw z with the equally likely draw Az.</summary>
public sealed class Antithetic
{
    private const double OrthogonalityTolerance = 1e-10;

    private readonly double[] rowMajor;

    private Antithetic(int dimension, double[] rowMajor)
    {
        Dimension = dimension;
        this.rowMajor = rowMajor;
    }

    /// <summary>The size of the matrix, which is the dimension of the payoffs that it can price.</summary>
    public int Dimension { get; }

    /// <summary>A copy of the matrix.</summary>
    public Matrix<double> Matrix => Matrix<double>.Build.DenseOfRowMajor(Dimension, Dimension, rowMajor);

    /// <summary>Copies a matrix of your own.</summary>
    /// <param name="matrix">A square matrix with every entry of its product with its transpose within 1e-10 of the identity's.</param>
    /// <exception cref="ArgumentException">The matrix is not square or not orthogonal.</exception>
    public static Antithetic FromMatrix(Matrix<double> matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (matrix.RowCount != matrix.ColumnCount)
        {
            throw new ArgumentException($"An antithetic matrix must be square, but this one is {matrix.RowCount} by {matrix.ColumnCount}.", nameof(matrix));
        }

        double error = (matrix.TransposeThisAndMultiply(matrix) - Matrix<double>.Build.DenseIdentity(matrix.RowCount))
            .Enumerate().Aggregate(0.0, (worst, entry) => Math.Max(worst, Math.Abs(entry)));
        if (!(error <= OrthogonalityTolerance))
        {
            throw new ArgumentException(
                string.Create(CultureInfo.InvariantCulture, $"The matrix is not orthogonal, so it would bias the price: an entry of its transpose times itself is {error:G3} from the identity's, and the limit is {OrthogonalityTolerance}. Take the Q of its QR decomposition."),
                nameof(matrix));
        }

        return new Antithetic(matrix.RowCount, matrix.ToRowMajorArray());
    }

    /// <summary>Writes the partner of each lane-major draw.</summary>
    internal void Apply(int groups, ReadOnlySpan<Lanes> draws, Span<Lanes> partners) =>
        LaneAlgebra.Multiply(rowMajor, Dimension, Dimension, groups, draws, partners);
}
