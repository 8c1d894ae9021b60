using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>A call or a put on the highest of the assets' prices.</summary>
/// <param name="Strike">The strike.</param>
/// <param name="Expiry">When it expires and pays, in years from today.</param>
/// <param name="Type">A call or a put.</param>
[Payoff]
public sealed partial record BestOf(double Strike, double Expiry, OptionType Type = OptionType.Call) : ICheckedContract
{
    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => [Expiry];

    int? ICheckedContract.Assets => null;

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double best = s.Spot(0, 0);
        for (int asset = 1; asset < s.Assets; asset++)
        {
            best = Math.Max(best, s.Spot(0, asset));
        }

        return s.Discount(0) * Math.Max(0, (int)Type * (best - Strike));
    }

    void ICheckedContract.Check(Setting setting) => TermChecks.Option(Strike, setting.Date(Expiry), Type);
}
