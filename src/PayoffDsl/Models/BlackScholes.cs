using PayoffDsl.Models;

namespace PayoffDsl;

/// <summary>
/// Geometric Brownian motion in one asset or many, exact between dates. Rates, dividend yields and volatilities are
/// annual and continuously compounded, and either flat or piecewise constant in time.
/// </summary>
/// <remarks>
/// A Greek has the name of the constructor's parameter: <c>Model.Spot</c>, <c>Model.Volatilities[1]</c>.
/// </remarks>
[Model]
public sealed partial class BlackScholes
{
    // Every form is kept as the most general one: by asset, then by piece of time.
    private readonly double[] spots, times, rates;
    private readonly double[,] dividends, volatilities, correlation;
    private readonly bool listsAssets = true, listsPieces = true;

    /// <summary>One asset in a flat market.</summary>
    /// <param name="spot">Today's price.</param>
    /// <param name="rate">The interest rate.</param>
    /// <param name="dividend">The dividend yield.</param>
    /// <param name="volatility">The volatility.</param>
    /// <exception cref="ArgumentException">
    /// A number is not finite, or the spot or the volatility is negative.
    /// </exception>
    public BlackScholes(double spot, double rate, double dividend, double volatility)
        : this(spot, [1], [Require.Finite(rate)], [Require.Finite(dividend)], [Require.NotNegative(volatility)]) =>
        listsPieces = false;

    /// <summary>Correlated assets in a flat market.</summary>
    /// <param name="spots">Today's prices.</param>
    /// <param name="rate">The interest rate.</param>
    /// <param name="dividends">Each asset's dividend yield.</param>
    /// <param name="volatilities">Each asset's volatility.</param>
    /// <param name="correlation">
    /// Symmetric and positive semi-definite, with ones on the diagonal. It may be singular.
    /// </param>
    /// <exception cref="ArgumentException">A number is out of range, or the lengths differ.</exception>
    public BlackScholes(double[] spots, double rate, double[] dividends, double[] volatilities, double[,] correlation)
        : this(
            spots,
            [1],
            [Require.Finite(rate)],
            ByAsset(Require.Each(dividends, Require.Finite), spots, nameof(dividends)),
            ByAsset(Require.Each(volatilities, Require.NotNegative), spots, nameof(volatilities)),
            correlation) => listsPieces = false;

    /// <summary>One asset in a market that is piecewise constant in time.</summary>
    /// <param name="spot">Today's price.</param>
    /// <param name="times">When each piece ends, in years from today. The last piece goes on past its end.</param>
    /// <param name="rates">The forward interest rate over each piece.</param>
    /// <param name="dividends">The dividend yield over each piece.</param>
    /// <param name="volatilities">The forward volatility over each piece.</param>
    /// <exception cref="ArgumentException">A number is out of range or out of order, or the lengths differ.</exception>
    public BlackScholes(double spot, double[] times, double[] rates, double[] dividends, double[] volatilities)
        : this(
            [Require.NotNegative(spot)],
            times,
            rates,
            ByPiece(Require.Each(dividends, Require.Finite), times, nameof(dividends)),
            ByPiece(Require.Each(volatilities, Require.NotNegative), times, nameof(volatilities)),
            new double[,] { { 1 } }) => listsAssets = false;

    /// <summary>Correlated assets in a market that is piecewise constant in time.</summary>
    /// <param name="spots">Today's prices.</param>
    /// <param name="times">When each piece ends, in years from today. The last piece goes on past its end.</param>
    /// <param name="rates">The forward interest rate over each piece.</param>
    /// <param name="dividends">The dividend yields, with a row for each asset and a column for each piece.</param>
    /// <param name="volatilities">The forward volatilities, laid out as the dividends are.</param>
    /// <param name="correlation">
    /// Symmetric and positive semi-definite, with ones on the diagonal. It may be singular.
    /// </param>
    /// <exception cref="ArgumentException">A number is out of range or out of order, or the lengths differ.</exception>
    public BlackScholes(
        double[] spots,
        double[] times,
        double[] rates,
        double[,] dividends,
        double[,] volatilities,
        double[,] correlation)
    {
        Check(spots, times, rates, dividends, volatilities, correlation);
        this.spots = [.. spots];
        this.times = [.. times];
        this.rates = [.. rates];
        this.dividends = (double[,])dividends.Clone();
        this.volatilities = (double[,])volatilities.Clone();
        this.correlation = (double[,])correlation.Clone();
    }

    /// <inheritdoc/>
    public int Assets => spots.Length;

    private static void Check(
        double[] spots,
        double[] times,
        double[] rates,
        double[,] dividends,
        double[,] volatilities,
        double[,] correlation)
    {
        Require.Each(spots, Require.NotNegative);
        Require.Between(spots.Length, 1, Cholesky.MostAssets, "The length of spots");
        Require.Dates(times);
        for (int piece = 0; piece < times.Length; piece++)
        {
            double start = piece == 0 ? 0 : times[piece - 1];
            Require.That(times[piece] > start, times[piece], $"times[{piece}]", $"later than {Require.Show(start)}");
        }

        Require.OneEach(Require.Each(rates, Require.Finite), times.Length, "the times", nameof(rates));
        (int, int, string) shape =
            (spots.Length, times.Length, "a row for each of the spots, and a column for each of the times");
        Require.Table(dividends, shape, Require.Finite);
        Require.Table(volatilities, shape, Require.NotNegative);
        CorrelationMatrix.Check(correlation, spots.Length);
    }

    private static double[,] ByAsset(double[] values, double[] spots, string name)
    {
        ArgumentNullException.ThrowIfNull(spots);
        return Reshape(Require.OneEach(values, spots.Length, "the spots", name), spots.Length, 1);
    }

    private static double[,] ByPiece(double[] values, double[] times, string name) =>
        Reshape(Require.OneEach(values, Require.Dates(times).Length, "the times", name), 1, times.Length);

    private static double[,] Reshape(double[] values, int rows, int columns)
    {
        double[,] table = new double[rows, columns];
        Buffer.BlockCopy(values, 0, table, 0, Buffer.ByteLength(values));
        return table;
    }
}
