using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// Pays the realised covariance less the strike. That is the sum of the products of two assets' log returns, over the
/// years from the start to the last date.
/// </summary>
/// <param name="Strike">An annual covariance, such as 0.04.</param>
/// <param name="Dates">
/// The ends of the periods. The first starts today, unless the first date is past: that is then the start. It pays on
/// the last.
/// </param>
/// <param name="Notional">What the payoff is multiplied by.</param>
[Payoff]
public sealed partial record CovarianceSwap(double Strike, double[] Dates, double Notional = 1) : ICheckedContract
{
    int? ICheckedContract.Assets => 2;

    (double, string)? ICheckedContract.Start => Starts.OfPeriods(Dates);

    /// <inheritdoc/>
    public double Evaluate(Scenario s) =>
        s.Discount(Dates.Length - 1) * Notional * (s.RealisedCovariance(Dates, 0, 1) - Strike);

    void ICheckedContract.Check(Setting setting) => TermChecks.Realised(Strike, setting.Dates(Dates), Notional);
}
