using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>A call or a put on one asset.</summary>
/// <param name="Strike">The strike.</param>
/// <param name="Expiry">When it expires and pays, in years from today.</param>
/// <param name="Type">A call or a put.</param>
[Payoff]
public sealed partial record European(
    double Strike, double Expiry, OptionType Type = OptionType.Call) : ICheckedContract
{
    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => [Expiry];

    /// <inheritdoc/>
    public double Evaluate(Scenario s) => s.Discount(0) * Math.Max(0, (int)Type * (s.Spot(0) - Strike));

    void ICheckedContract.Check(Setting setting) => TermChecks.Option(Strike, setting.Date(Expiry), Type);
}
