using PayoffDsl.Fitting;
using static System.FormattableString;

namespace PayoffDsl.Markets.Numbers;

/// <summary>Mends a matrix of correlations that has been rounded, and refuses any other that is not one.</summary>
internal static class CorrelationRepair
{
    // Half of the second decimal, and a little for the arithmetic.
    private const double Rounding = 0.005 + 1e-12;

    // A change that a computed matrix may need, and that nobody need hear of.
    private const double Unseen = 1e-10;

    public static double[,] Of(double[,] given, int assets, List<Notice> notices)
    {
        Require.Table(
            given, (assets, assets, "a row and a column for each of the Assets"), Require.Finite, "Correlation");
        double[] entries = new double[assets * assets];
        for (int i = 0; i < entries.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, assets);
            double value = given[row, column];
            entries[i] = row == column ? 1 : Math.Clamp((value + given[column, row]) / 2, -1, 1);
            if (Math.Abs(entries[i] - value) > Rounding)
            {
                throw new ArgumentException($"Correlation[{row},{column}] is {Require.Show(value)}, but " + (
                    row == column ? "the diagonal must be 1."
                    : Math.Abs(value) > 1 ? "must be from -1 to 1, such as 0.5 for 50%."
                    : $"Correlation[{column},{row}] is {Require.Show(given[column, row])}. It must be symmetric."));
            }
        }

        Spectrum spectrum = assets == 1 ? new([[1]], [1]) : Spectrum.Ascending(entries);
        double[,] mended = WithoutNegatives(entries, spectrum);
        double change = mended.Cast<double>().Zip(given.Cast<double>(), (x, y) => Math.Abs(x - y)).Max();
        if (change > Rounding)
        {
            double lowest = spectrum.Values[0], factor = Math.Floor(1000 / (1 - lowest)) / 1000;
            throw new ArgumentException(
                Invariant($"Correlation is not positive semi-definite: its smallest eigenvalue is {lowest:G3}, ") +
                "which is more than rounding explains. Check the entries, or multiply all off the diagonal " +
                Invariant($"by {factor}."));
        }

        if (change > Unseen)
        {
            string finding = "Correlation failed only by rounding, and was repaired. No entry moved by more than " +
                Invariant($"{change:G2}.");
            notices.Add(new(NoticeKind.MarketAmended, finding) { IsWarning = false });
        }

        return mended;
    }

    /// <summary>
    /// Sets the negative eigenvalues to zero, and scales the diagonal back to 1 (Rebonato and Jaeckel, 1999).
    /// </summary>
    private static double[,] WithoutNegatives(double[] entries, Spectrum spectrum)
    {
        int assets = spectrum.Values.Length;
        foreach ((double[] direction, double value) in
            spectrum.Directions.Zip(spectrum.Values).Where(each => each.Second < 0))
        {
            for (int row = 0; row < assets; row++)
            {
                Vectors.AddScaled(entries.AsSpan(row * assets, assets), -value * direction[row], direction);
            }
        }

        double[,] scaled = new double[assets, assets];
        for (int i = 0; i < entries.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, assets);
            scaled[row, column] = entries[i] / Math.Sqrt(entries[row * (assets + 1)] * entries[column * (assets + 1)]);
        }

        return scaled;
    }
}
