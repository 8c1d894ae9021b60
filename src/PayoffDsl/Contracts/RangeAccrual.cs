using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// Pays a coupon in proportion to the fixings at which the price is in a range, ends included. It repays no capital.
/// </summary>
/// <param name="Lower">The bottom of the range, or 0 if it has none.</param>
/// <param name="Upper">The top of the range, or positive infinity if it has none.</param>
/// <param name="Fixings">The dates of the fixings to come, in years from today. Empty if all are past.</param>
/// <param name="Coupon">What is paid if every fixing is in the range, as a share of the notional.</param>
/// <param name="Notional">What the payoff is multiplied by.</param>
/// <param name="PastFixings">The prices already fixed.</param>
/// <param name="PaymentDate">When it pays. The default is the last fixing.</param>
[Payoff]
public sealed partial record RangeAccrual(
    double Lower,
    double Upper,
    double[] Fixings,
    double Coupon,
    double Notional = 1,
    double[]? PastFixings = null,
    double? PaymentDate = null) : ICheckedContract
{
    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => PaymentDate is null ? Fixings : [.. Fixings, PaymentDate.Value];

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        int last = PaymentDate is null ? Fixings.Length - 1 : Fixings.Length;
        return s.Discount(last) * Notional * Coupon * ShareInRange(s, PastFixings);
    }

    void ICheckedContract.Check(Setting setting)
    {
        TermChecks.Range(Require.NotNegative(Lower), Upper);
        TermChecks.Fixings(setting, Fixings, PastFixings, PaymentDate, nameof(PaymentDate));
        Require.Finite(Coupon);
        Require.Finite(Notional);
    }

    private double ShareInRange(Scenario s, ReadOnlySpan<double> past)
    {
        double count = 0;
        foreach (double fixing in past)
        {
            count += IsInRange(fixing) ? 1 : 0;
        }

        for (int date = 0; date < Fixings.Length; date++)
        {
            count += IsInRange(s.Spot(date)) ? 1 : 0;
        }

        return count / (past.Length + Fixings.Length);
    }

    private bool IsInRange(double price) => price >= Lower && price <= Upper;
}
