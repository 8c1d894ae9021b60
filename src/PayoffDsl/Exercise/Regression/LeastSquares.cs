using System.Runtime.CompilerServices;

namespace PayoffDsl.Exercise.Regression;

/// <summary>
/// Regressions on the first columns of a <see cref="Gram"/>, by Cholesky's factor. A column that those before it
/// explain is left out, so constant or collinear ones do no harm.
/// </summary>
internal sealed class LeastSquares
{
    // As a share of a column's square, a remainder that is rounding.
    private const double Dependent = 1e-11;

    private readonly int size;
    private readonly double[] lower;

    [MethodImpl(Compiled.Apart)]
    public LeastSquares(Gram gram, int size)
    {
        (this.size, lower) = (size, new double[size * size]);
        for (int i = 0; i < size; i++)
        {
            Span<double> row = lower.AsSpan(i * size, i + 1);
            double left = gram[i, i] - Project(gram, i, row[..i]);
            row[i] = left > Dependent * gram[i, i] ? Math.Sqrt(left) : 0;
        }
    }

    /// <summary>Fits a later column on as many of the first as earn their place, by Mallows' rule.</summary>
    /// <param name="gram">One with these first columns.</param>
    /// <param name="target">The column to fit.</param>
    /// <param name="penalty">What a column must explain, in variances of the noise.</param>
    /// <returns>The coefficients, and the squares that they leave, with the penalty.</returns>
    [MethodImpl(Compiled.Apart)]
    public (double[] Coefficients, double Loss) Fit(Gram gram, int target, double penalty)
    {
        double[] parts = new double[size];
        double left = Math.Max(0, gram[target, target] - Project(gram, target, parts));
        double price = penalty * left / Math.Max(1, gram.Count - size), gain = 0, best = 0;
        int kept = 0;
        for (int i = 0; i < size; i++)
        {
            gain += parts[i] == 0 ? 0 : (parts[i] * parts[i]) - price;
            (best, kept) = gain > best ? (gain, i + 1) : (best, kept);
        }

        return (Back(parts[..kept]), gram[target, target] - best);
    }

    /// <summary>
    /// Returns the mixture of the columns up to one that has unit length, and is square to all before.
    /// </summary>
    public double[] Orthonormal(int column) => Back([.. new double[column], 1]);

    /// <summary>Writes a column's parts along the orthonormal ones, and returns the sum of their squares.</summary>
    [MethodImpl(Compiled.Apart)]
    private double Project(Gram gram, int column, Span<double> parts)
    {
        double squares = 0;
        for (int j = 0; j < parts.Length; j++)
        {
            double pivot = lower[(j * size) + j];
            parts[j] = pivot > 0 ? (gram[column, j] - Vectors.Dot(lower.AsSpan(j * size, j), parts[..j])) / pivot : 0;
            squares += parts[j] * parts[j];
        }

        return squares;
    }

    [MethodImpl(Compiled.Apart)]
    private double[] Back(double[] parts)
    {
        for (int i = parts.Length - 1; i >= 0; i--)
        {
            double pivot = lower[(i * size) + i];
            parts[i] = pivot > 0 ? parts[i] / pivot : 0;
            Vectors.AddScaled(parts.AsSpan(0, i), -parts[i], lower.AsSpan(i * size, i));
        }

        return parts;
    }
}
