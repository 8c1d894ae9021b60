namespace PayoffDsl.Models;

/// <summary>The lower factor of a matrix of correlations, with its rows packed, in the language.</summary>
internal static class Cholesky
{
    /// <summary>The factor is on the stack, and this many take a megabyte of it.</summary>
    public const int MostAssets = 512;

    public static int RowStart(int row) => (row * (row + 1)) >> 1;

    /// <summary>Turns the correlations below the diagonal into the factor.</summary>
    public static void Factor(Span<double> lower, int assets)
    {
        for (int row = 0; row < assets; row++)
        {
            double unexplained = 1;
            for (int column = 0; column < row; column++)
            {
                double rest = lower[RowStart(row) + column], pivot = lower[RowStart(column) + column];
                for (int k = 0; k < column; k++)
                {
                    rest -= lower[RowStart(row) + k] * lower[RowStart(column) + k];
                }

                double loading = pivot > 0 ? rest / pivot : 0;
                lower[RowStart(row) + column] = loading;
                unexplained -= loading * loading;
            }

            lower[RowStart(row) + row] = unexplained > CorrelationMatrix.SmallestPivot ? Math.Sqrt(unexplained) : 0;
        }
    }

    /// <summary>Finds the normals that raise every asset by 1, and returns one over their length.</summary>
    /// <param name="lower">The factor.</param>
    /// <param name="direction">Takes the normals.</param>
    /// <param name="raised">
    /// Takes what each asset is raised by: one that others determine, as much as they make it.
    /// </param>
    public static double RaiseAll(ReadOnlySpan<double> lower, Span<double> direction, Span<double> raised)
    {
        double squaredLength = 0;
        for (int asset = 0; asset < direction.Length; asset++)
        {
            double byOthers = 0, pivot = lower[RowStart(asset) + asset];
            for (int k = 0; k < asset; k++)
            {
                byOthers += lower[RowStart(asset) + k] * direction[k];
            }

            (direction[asset], raised[asset]) = pivot > 0 ? ((1 - byOthers) / pivot, 1.0) : (0.0, byOthers);
            squaredLength += direction[asset] * direction[asset];
        }

        return 1 / Math.Sqrt(squaredLength);
    }
}
