using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>A call or a put on the realised variance, as <see cref="VarianceSwap"/> measures it.</summary>
/// <param name="Strike">An annual variance, such as 0.04.</param>
/// <param name="Dates">
/// The ends of the periods. The first starts today, unless the first date is past: that is then the start. It pays on
/// the last.
/// </param>
/// <param name="Type">A call or a put.</param>
/// <param name="Notional">What the payoff is multiplied by.</param>
[Payoff]
public sealed partial record VarianceOption(
    double Strike, double[] Dates, OptionType Type = OptionType.Call, double Notional = 1) : ICheckedContract
{
    (double, string)? ICheckedContract.Start => Starts.OfPeriods(Dates);

    /// <inheritdoc/>
    public double Evaluate(Scenario s) =>
        s.Discount(Dates.Length - 1) * Notional * Math.Max(0, (int)Type * (s.RealisedCovariance(Dates, 0, 0) - Strike));

    void ICheckedContract.Check(Setting setting) => TermChecks.Realised(Strike, setting.Dates(Dates), Notional, Type);
}
