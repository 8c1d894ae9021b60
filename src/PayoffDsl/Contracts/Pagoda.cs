using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// Pays a share of the assets' mean gain, between zero and a roof. An asset's gain is its price today times the sum
/// of its returns over the periods.
/// </summary>
/// <param name="Dates">The ends of the periods, the first of which starts today. It pays on the last.</param>
/// <param name="Roof">The most that the mean gain counts for.</param>
/// <param name="Fraction">The share that is paid.</param>
[Payoff]
public sealed partial record Pagoda(double[] Dates, double Roof, double Fraction = 1) : ICheckedContract
{
    int? ICheckedContract.Assets => null;

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double gains = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            for (int asset = 0; asset < s.Assets; asset++)
            {
                gains += s.InitialSpot(asset) * (s.Spot(date, asset) / s.SpotBefore(date, asset) - 1);
            }
        }

        return s.Discount(Dates.Length - 1) * Fraction * Math.Clamp(gains / s.Assets, 0, Roof);
    }

    void ICheckedContract.Check(int assets)
    {
        Require.Between(Roof, 0, double.PositiveInfinity);
        Require.Finite(Fraction);
    }
}
