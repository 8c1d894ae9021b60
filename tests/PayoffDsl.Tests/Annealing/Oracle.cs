using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using PayoffDsl.Simd;

namespace PayoffDsl.Tests.Annealing;

/// <summary>Plain MathNet versions of what the annealer computes with its own kernels.</summary>
internal static class Oracle
{
    public static Matrix<double> Identity(int size) => Matrix<double>.Build.DenseIdentity(size);

    public static Matrix<double> Gaussian(int size, int seed) =>
        Matrix<double>.Build.Random(size, size, new Normal(new Random(seed)));

    public static Matrix<double> Skew(int size, int seed)
    {
        Matrix<double> gaussian = Gaussian(size, seed);
        return gaussian - gaussian.Transpose();
    }

    public static Matrix<double> Orthogonal(int size, int seed) => Gaussian(size, seed).QR().Q;

    /// <summary>From the eigenvectors of Y'Y, whose eigenvalues are the squared angles: cos + Y sinc.</summary>
    public static Matrix<double> Exp(Matrix<double> skew)
    {
        var evd = skew.TransposeThisAndMultiply(skew).Evd(Symmetricity.Symmetric);
        double[] angles = [.. evd.EigenValues.Select(value => Math.Sqrt(Math.Max(0, value.Real)))];
        Matrix<double> vectors = evd.EigenVectors;
        Matrix<double> Of(Func<double, double> function) =>
            vectors * Matrix<double>.Build.DenseOfDiagonalArray([.. angles.Select(function)]) * vectors.Transpose();
        return Of(Math.Cos) + (skew * Of(angle => angle == 0 ? 1 : Math.Sin(angle) / angle));
    }

    public static Matrix<double> Map(AnnealingChart chart, Matrix<double> skew) => chart == AnnealingChart.Exponential
        ? Exp(skew)
        : (Identity(skew.RowCount) - (skew / 2)).Solve(Identity(skew.RowCount) + (skew / 2));

    /// <summary>The gradient of a function on skew matrices, by a central difference along each basis matrix.</summary>
    public static Matrix<double> Gradient(Func<Matrix<double>, double> function, Matrix<double> point)
    {
        const double Step = 1e-5;
        Matrix<double> gradient = point * 0;
        for (int i = 0; i < point.RowCount; i++)
        {
            for (int j = i + 1; j < point.RowCount; j++)
            {
                Matrix<double> basis = point * 0;
                (basis[i, j], basis[j, i]) = (1, -1);
                double rise = function(point + (Step * basis)) - function(point - (Step * basis));
                gradient += basis * (rise / (2 * Step));
            }
        }

        return gradient;
    }

    public static double Distance(Matrix<double> left, Matrix<double> right) =>
        (left - right).Enumerate().Aggregate(0.0, (worst, entry) => Math.Max(worst, Math.Abs(entry)));

    public static double OrthogonalityError(Matrix<double> matrix) =>
        Distance(matrix.TransposeThisAndMultiply(matrix), Identity(matrix.RowCount));

    public static SquareMatrix ToSquare(Matrix<double> matrix) => new(matrix.RowCount, matrix.ToRowMajorArray());

    public static Matrix<double> ToMathNet(SquareMatrix matrix) =>
        Matrix<double>.Build.DenseOfRowMajor(matrix.Size, matrix.Size, matrix.ToRowMajor());
}
