namespace PayoffDsl.Tests.Models;

/// <summary>Short ways to write models and schedules.</summary>
internal static class Markets
{
    public static BlackScholes One(
        double spot = 100, double rate = 0.05, double dividend = 0.02, double volatility = 0.25) =>
        new(spot, rate, dividend, volatility);

    /// <summary>Takes one correlation for every pair, or those above the diagonal row by row.</summary>
    public static BlackScholes Many(
        double[] spots, double rate, double[] dividends, double[] volatilities, params double[] correlations) =>
        new(spots, rate, dividends, volatilities, Matrix(spots.Length, correlations));

    public static double[,] Matrix(int assets, params double[] correlations)
    {
        double[,] matrix = new double[assets, assets];
        for (int row = 0, next = 0; row < assets; row++)
        {
            matrix[row, row] = 1;
            for (int column = row + 1; column < assets; column++)
            {
                matrix[row, column] = matrix[column, row] = correlations[next++ % correlations.Length];
            }
        }

        return matrix;
    }

    public static double[] Steps(double expiry, int count) =>
        [.. Enumerable.Range(1, count).Select(i => expiry * i / count)];
}
