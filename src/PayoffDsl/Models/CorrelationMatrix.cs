using System.Globalization;
using PayoffDsl.Fitting;

namespace PayoffDsl.Models;

/// <summary>Checks correlation matrices, and finds where they are singular.</summary>
internal static class CorrelationMatrix
{
    /// <summary>An asset with less variance of its own than this is a combination of the assets before it.</summary>
    public const double SmallestPivot = 1e-10;

    /// <summary>Why the correlations of <see cref="DependentAssets"/> have no Greeks.</summary>
    public const string Singular =
        "the correlation matrix is singular in these assets, so the entry cannot move both ways. Shrink the " +
        "correlations a little, or difference two prices on one seed.";

    // What a matrix that was computed, and not typed, may be off by.
    private const double Rounding = 1e-12;

    public static void Check(double[,] correlation, int assets)
    {
        Require.Table(correlation, (assets, assets, "a row and a column for each of the spots"), Require.Finite);
        for (int row = 0; row < assets; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double value = correlation[row, column], wanted = row == column ? 1 : correlation[column, row];
                if (Math.Abs(value - wanted) > Rounding)
                {
                    throw new ArgumentException(
                        $"correlation[{row},{column}] is {Require.Show(value)}, but " + (row == column
                            ? "the diagonal must be 1."
                            : $"correlation[{column},{row}] is {Require.Show(wanted)}. The matrix must be symmetric."),
                        nameof(correlation));
                }
            }
        }

        double smallest = assets == 1 ? 1 : Decompose(correlation).Values.Min();
        if (smallest < -Rounding * assets)
        {
            double largest = correlation.Cast<double>().MaxBy(Math.Abs);
            throw new ArgumentException(
                "correlation is not positive semi-definite: its smallest eigenvalue is " +
                $"{smallest.ToString("G6", CultureInfo.InvariantCulture)}. " + (Math.Abs(largest) > 1 + Rounding
                    ? $"It holds {Require.Show(largest)}, and a correlation must be from -1 to 1."
                    : "No assets can have all of these correlations at once. Shrink them towards zero."),
                nameof(correlation));
        }
    }

    /// <summary>
    /// Marks the assets that some riskless combination holds. Their correlations cannot move both ways.
    /// </summary>
    public static bool[] DependentAssets(double[,] correlation)
    {
        (double[][] directions, double[] values) = Decompose(correlation);
        double[][] riskless = [.. directions.Where((_, k) => values[k] <= 2 * SmallestPivot)];
        return [.. values.Select((_, asset) => riskless.Any(holdings => Math.Abs(holdings[asset]) > SmallestPivot))];
    }

    private static Spectrum Decompose(double[,] correlation) => Spectrum.Ascending([.. correlation.Cast<double>()]);
}
