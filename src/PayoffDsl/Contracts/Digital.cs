using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// Pays cash, shares or both if it ends in the money. Asset-or-nothing is <c>Cash: 0, Shares: 1</c>, and a gap call
/// that pays the price less 57 is <c>Cash: -57, Shares: 1</c>.
/// </summary>
/// <param name="Strike">The strike.</param>
/// <param name="Expiry">When it expires and pays, in years from today.</param>
/// <param name="Type">A call or a put.</param>
/// <param name="Cash">The cash paid.</param>
/// <param name="Shares">The number of shares paid.</param>
/// <param name="Smoothing">
/// The width, in units of the price, of a band over which each jump is spread. That changes the price, and
/// the Greeks do not need it. At zero the contract is exact.
/// </param>
[Payoff]
public sealed partial record Digital(
    double Strike,
    double Expiry,
    OptionType Type = OptionType.Call,
    double Cash = 1,
    double Shares = 0,
    double Smoothing = 0) : ICheckedContract
{
    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => [Expiry];

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double moneyness = (int)Type * (s.Spot(0) - Strike), payment = Cash + Shares * s.Spot(0);
        if (Smoothing > 0)
        {
            return s.Discount(0) * Smooth.Step(moneyness, Smoothing) * payment;
        }

        return moneyness <= 0 ? 0 : s.Discount(0) * payment;
    }

    void ICheckedContract.Check(Setting setting)
    {
        TermChecks.Option(Strike, setting.Date(Expiry), Type);
        Require.Finite(Cash);
        Require.Finite(Shares);
        Require.NotNegative(Smoothing);
    }
}
