using PayoffDsl.Markets.Numbers;
using PayoffDsl.Models;

namespace PayoffDsl.Markets.Paths;

/// <summary>What all of a market's paths share on a contract's dates, in the language.</summary>
/// <param name="Carry">The market's numbers.</param>
/// <param name="Correlations">Where its correlations start.</param>
/// <param name="Fixings">By date and asset, for the dates up to today. Zero stands for the spot.</param>
internal sealed record Timeline(Carry Carry, int Correlations, double[] Fixings)
{
    public int Assets => Carry.Assets.Length;

    /// <summary>The number of dates up to today.</summary>
    public int Settled => Fixings.Length / Assets;

    public void FactorCorrelations(Span<double> lower)
    {
        for (int row = 0; row < Assets; row++)
        {
            for (int column = 0, first = Correlations + Cholesky.RowStart(row - 1); column < row; column++)
            {
                lower[Cholesky.RowStart(row) + column] = Carry.Numbers[first + column];
            }
        }

        Cholesky.Factor(lower, Assets);
    }

    /// <summary>Writes the discounts, the initial spots and the dates up to today.</summary>
    public void WriteWhatIsKnown(ReadOnlySpan<double> dates, ScenarioWriter scenario)
    {
        for (int date = 0; date < dates.Length; date++)
        {
            scenario.SetDiscount(date, date >= Settled ? Carry.Discount(dates[date]) : dates[date] < 0 ? 0 : 1);
        }

        for (int asset = 0; asset < Assets; asset++)
        {
            double spot = Carry.Numbers[Carry.Assets[asset].Spot];
            scenario.SetInitialSpot(asset, spot);
            for (int date = 0; date < Settled; date++)
            {
                scenario.SetSpot(date, asset, Fixings[date * Assets + asset] is > 0 and var fixing ? fixing : spot);
                scenario.SetVariance(date, asset, 0);
            }
        }
    }

    /// <summary>Returns what an asset's Brownian motion gains over a period, from one step's normals.</summary>
    public double Rise(int asset, double period, ReadOnlySpan<double> lower, ReadOnlySpan<double> z, int used)
    {
        double mixed = 0;
        for (int other = 0, row = Cholesky.RowStart(asset); other <= asset; other++)
        {
            mixed += lower[row + other] * z[used + other];
        }

        return Carry.Drift(asset) * period + Math.Sqrt(period) * mixed;
    }
}
