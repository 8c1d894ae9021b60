using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// Pays the realised variance less the strike. That is the sum of the squared log returns, over the years from the
/// start to the last date.
/// </summary>
/// <param name="Strike">An annual variance, such as 0.04.</param>
/// <param name="Dates">
/// The ends of the periods. The first starts today, unless the first date is past: that is then the start. It pays on
/// the last.
/// </param>
/// <param name="Notional">What the payoff is multiplied by.</param>
[Payoff]
public sealed partial record VarianceSwap(double Strike, double[] Dates, double Notional = 1) : ICheckedContract
{
    (double, string)? ICheckedContract.Start => Starts.OfPeriods(Dates);

    /// <inheritdoc/>
    public double Evaluate(Scenario s) =>
        s.Discount(Dates.Length - 1) * Notional * (s.RealisedCovariance(Dates, 0, 0) - Strike);

    void ICheckedContract.Check(Setting setting) => TermChecks.Realised(Strike, setting.Dates(Dates), Notional);
}
