namespace PayoffDsl.Samples;

/// <summary>Helpers that the payoffs on several assets share. The generator inlines and differentiates them.</summary>
public static class Correlation
{
    /// <summary>Writes the row-major lower Cholesky factor of the matrix with one correlation for every pair.</summary>
    public static void Factor(double correlation, int assets, Span<double> lower)
    {
        for (int row = 0; row < assets; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double rest = row == column ? 1 : correlation;
                for (int k = 0; k < column; k++)
                {
                    rest -= lower[row * assets + k] * lower[column * assets + k];
                }

                lower[row * assets + column] = row == column ? Math.Sqrt(rest) : rest / lower[column * assets + column];
            }
        }
    }

    /// <summary>Returns one asset's correlated normal, from one independent normal per asset.</summary>
    public static double Mix(ReadOnlySpan<double> lower, int asset, ReadOnlySpan<double> normals)
    {
        double mixed = 0;
        for (int k = 0; k <= asset; k++)
        {
            mixed += lower[asset * normals.Length + k] * normals[k];
        }

        return mixed;
    }
}
