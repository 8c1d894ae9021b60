using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>Pays the sum of the periods' returns, with a floor and a cap on each and on the sum.</summary>
/// <param name="Dates">
/// The ends of the periods. The first starts today, unless the first date is past: that is then the start. It pays on
/// the last.
/// </param>
/// <param name="LocalFloor">The least that one return counts for.</param>
/// <param name="LocalCap">The most that one return counts for.</param>
/// <param name="GlobalFloor">The least that the sum counts for.</param>
/// <param name="GlobalCap">The most that the sum counts for.</param>
/// <param name="Notional">What the payoff is multiplied by.</param>
[Payoff]
public sealed partial record Cliquet(
    double[] Dates,
    double LocalFloor = double.NegativeInfinity,
    double LocalCap = double.PositiveInfinity,
    double GlobalFloor = 0,
    double GlobalCap = double.PositiveInfinity,
    double Notional = 1) : ICheckedContract
{
    (double, string)? ICheckedContract.Start => Starts.OfPeriods(Dates);

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double sum = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            // The start ends no period.
            bool endsPeriod = Dates[date] > Terms.Start(Dates);
            sum += endsPeriod ? Math.Clamp(s.Spot(date) / s.SpotBefore(Dates, date) - 1, LocalFloor, LocalCap) : 0;
        }

        return s.Discount(Dates.Length - 1) * Notional * Math.Clamp(sum, GlobalFloor, GlobalCap);
    }

    void ICheckedContract.Check(Setting setting)
    {
        Require.Between(LocalFloor, double.NegativeInfinity, double.MaxValue);
        Require.Between(LocalCap, LocalFloor, double.PositiveInfinity);
        Require.Between(GlobalFloor, double.NegativeInfinity, double.MaxValue);
        Require.Between(GlobalCap, GlobalFloor, double.PositiveInfinity);
        Require.Finite(Notional);
    }
}
