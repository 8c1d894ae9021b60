using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>Pays the worst performance since today, plus a guarantee.</summary>
/// <param name="Expiry">When it expires and pays, in years from today.</param>
/// <param name="Guarantee">Added to the worst ratio of final to initial price.</param>
/// <param name="Notional">What the payoff is multiplied by.</param>
[Payoff]
public sealed partial record Everest(double Expiry, double Guarantee = 0, double Notional = 1) : ICheckedContract
{
    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => [Expiry];

    int? ICheckedContract.Assets => null;

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double worst = double.PositiveInfinity;
        for (int asset = 0; asset < s.Assets; asset++)
        {
            worst = Math.Min(worst, s.Spot(0, asset) / s.InitialSpot(asset));
        }

        return s.Discount(0) * Notional * (worst + Guarantee);
    }

    void ICheckedContract.Check(int assets)
    {
        Require.NotNegative(Expiry);
        Require.Finite(Guarantee);
        Require.Finite(Notional);
    }
}
