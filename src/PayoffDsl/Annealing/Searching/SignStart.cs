using System.Runtime.CompilerServices;

namespace PayoffDsl.Annealing.Searching;

/// <summary>Chooses which draws to mirror and which to keep. Such a matrix costs next to nothing to apply.</summary>
internal static class SignStart
{
    /// <summary>Descends from -I on the second-order covariance, by the best single change of sign each time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Antithetic Of(Expansion expansion)
    {
        // The covariance is the sum of b_i^2 s_i and H_ij^2 s_i s_j / 2, and the field is its slope in each sign.
        int size = expansion.Slope.Length;
        double[] signs = new double[size], field = new double[size];
        for (int i = 0; i < size; i++)
        {
            ReadOnlySpan<double> row = expansion.Curvature.AsSpan(i * size, size);
            signs[i] = -1;
            field[i] = (expansion.Slope[i] * expansion.Slope[i]) + (row[i] * row[i]) - Vectors.Dot(row, row);
        }

        for (int change = 0; change < 4 * size; change++)
        {
            int best = 0;
            for (int i = 1; i < size; i++)
            {
                best = signs[i] * field[i] > signs[best] * field[best] ? i : best;
            }

            if (!(signs[best] * field[best] > 0))
            {
                break;
            }

            signs[best] = -signs[best];
            for (int i = 0; i < size; i++)
            {
                double coupling = i == best ? 0 : expansion.Curvature[(best * size) + i];
                field[i] += 2 * signs[best] * coupling * coupling;
            }
        }

        return Antithetic.OfSigns(signs);
    }
}
