using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>A call or a put on a weighted sum of prices.</summary>
/// <param name="Weights">The number of shares of each asset. It may be negative.</param>
/// <param name="Strike">The strike.</param>
/// <param name="Expiry">When it expires and pays, in years from today.</param>
/// <param name="Type">A call or a put.</param>
[Payoff]
public sealed partial record Basket(
    double[] Weights, double Strike, double Expiry, OptionType Type = OptionType.Call) : ICheckedContract
{
    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => [Expiry];

    int? ICheckedContract.Assets => null;

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double basket = 0;
        for (int asset = 0; asset < s.Assets; asset++)
        {
            basket += Weights[asset] * s.Spot(0, asset);
        }

        return s.Discount(0) * Math.Max(0, (int)Type * (basket - Strike));
    }

    void ICheckedContract.Check(Setting setting)
    {
        Require.OneEach(Weights, setting.Assets, "the model's assets");
        Require.Each(Weights, Require.Finite);
        TermChecks.Option(Strike, setting.Date(Expiry), Type);
    }
}
