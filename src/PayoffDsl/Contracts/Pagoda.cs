using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// Pays a share of the assets' mean gain, between zero and a roof. An asset's gain is its price at the start times the
/// sum of its returns over the periods.
/// </summary>
/// <param name="Dates">
/// The ends of the periods. The first starts today, unless the first date is past: that is then the start. It pays on
/// the last.
/// </param>
/// <param name="Roof">The most that the mean gain counts for.</param>
/// <param name="Fraction">The share that is paid.</param>
[Payoff]
public sealed partial record Pagoda(double[] Dates, double Roof, double Fraction = 1) : ICheckedContract
{
    int? ICheckedContract.Assets => null;

    (double, string)? ICheckedContract.Start => Starts.OfPeriods(Dates);

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double gains = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            for (int asset = 0; asset < s.Assets; asset++)
            {
                gains += s.SpotBefore(Dates, 0, asset) * (s.Spot(date, asset) / s.SpotBefore(Dates, date, asset) - 1);
            }
        }

        return s.Discount(Dates.Length - 1) * Fraction * Math.Clamp(gains / s.Assets, 0, Roof);
    }

    void ICheckedContract.Check(Setting setting)
    {
        Require.Between(Roof, 0, double.PositiveInfinity);
        Require.Finite(Fraction);
    }
}
