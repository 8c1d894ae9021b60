using System.Runtime.CompilerServices;

namespace PayoffDsl;

/// <summary>Measures and restores the orthogonality of row-major matrices.</summary>
internal static class Orthogonality
{
    /// <summary>The largest error that a matrix from outside may have.</summary>
    public const double Tolerance = 1e-10;

    /// <summary>How far any product of two rows is from the identity's entry; NaN if an entry is NaN.</summary>
    public static double Error(ReadOnlySpan<double> rows, int count, int length)
    {
        double worst = 0;
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double product = Vectors.Dot(rows.Slice(i * length, length), rows.Slice(j * length, length));
                worst = Math.Max(worst, Math.Abs(product - (i == j ? 1 : 0)));
            }
        }

        return worst;
    }

    /// <summary>Makes independent rows orthonormal, by Gram-Schmidt run twice, which is accurate to rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Restore(Span<double> rows, int count, int length)
    {
        for (int i = 0; i < count; i++)
        {
            Span<double> row = rows.Slice(i * length, length);
            for (int pass = 0; pass < 2; pass++)
            {
                for (int j = 0; j < i; j++)
                {
                    Span<double> earlier = rows.Slice(j * length, length);
                    Vectors.AddScaled(row, -Vectors.Dot(row, earlier), earlier);
                }
            }

            double norm = Vectors.Norm(row);
            foreach (ref double entry in row)
            {
                entry /= norm;
            }
        }
    }
}
