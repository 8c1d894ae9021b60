using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>A call or a put whose strike is set on a later date.</summary>
/// <param name="Reset">When the strike is set, in years from today.</param>
/// <param name="Expiry">When it expires and pays, in years from today.</param>
/// <param name="Moneyness">The strike, as a multiple of the price at the reset.</param>
/// <param name="Type">A call or a put.</param>
/// <param name="OnPerformance">Whether the payoff is divided by the price at the reset.</param>
[Payoff]
public sealed partial record ForwardStart(
    double Reset,
    double Expiry,
    double Moneyness = 1,
    OptionType Type = OptionType.Call,
    bool OnPerformance = false) : ICheckedContract
{
    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => [Reset, Expiry];

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double payoff = Math.Max(0, (int)Type * (s.Spot(1) - Moneyness * s.Spot(0)));
        return s.Discount(1) * (OnPerformance ? payoff / s.Spot(0) : payoff);
    }

    void ICheckedContract.Check(Setting setting)
    {
        Require.Between(Reset, setting.HasPast ? double.MinValue : 0, setting.Date(Expiry));
        Require.NotNegative(Moneyness);
        Require.Defined(Type);
    }
}
