using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// A note on the worst performance of one asset or many, which pays a coupon on each date. Its issuer may repay it
/// after any coupon but the last. Otherwise it repays on the last date: in full, or below the strike in proportion.
/// </summary>
/// <param name="Dates">When it pays a coupon and may be called. It matures on the last.</param>
/// <param name="Coupon">The coupon for one period, as a share of the notional.</param>
/// <param name="Strike">The performance at maturity below which it repays the performance over this.</param>
/// <param name="Notional">What the payoff is multiplied by.</param>
/// <param name="InitialLevels">
/// The prices that performances are measured from. The default is today's, which move with the spots and so leave no
/// delta.
/// </param>
/// <param name="Barrier">A performance at maturity at or above which it repays in full, if it has one.</param>
/// <param name="FirstCall">The number of dates that pass before the first on which it may be called.</param>
[Payoff]
public sealed partial record CallableReverseConvertible(
    double[] Dates,
    double Coupon,
    double Strike = 1,
    double Notional = 1,
    double[]? InitialLevels = null,
    double? Barrier = null,
    int FirstCall = 0) : ICheckedContract
{
    int? ICheckedContract.Assets => null;

    bool ICheckedContract.FollowsTheSpots => InitialLevels is null;

    bool ICheckedContract.ReadsThePast => false;

    (double, string)? ICheckedContract.Start => Starts.Unless(InitialLevels, nameof(InitialLevels));

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        int last = Dates.Length - 1;
        double paid = 0;
        for (int date = 0; date < last; date++)
        {
            paid += s.Discount(date) * Coupon;
            if (date >= FirstCall && IsCalled(s, date))
            {
                return Notional * (paid + s.Discount(date));
            }
        }

        double worst = s.WorstPerformance(last, InitialLevels);
        double repaid = Barrier is { } barrier && worst >= barrier ? 1 : Math.Min(1, worst / Strike);
        return Notional * (paid + s.Discount(last) * (Coupon + repaid));
    }

    void ICheckedContract.Check(Setting setting)
    {
        Require.Finite(Coupon);
        Require.Positive(Strike);
        Require.That(Notional > 0, Notional, nameof(Notional), "positive. A Portfolio can hold the note short");
        Require.Finite(Notional);
        Require.NotNegative(Barrier ?? 0, nameof(Barrier));
        Require.Between(FirstCall, 0, setting.Dates(Dates).Length);
        TermChecks.InitialLevels(InitialLevels, setting, Dates);
    }

    // The rule cannot tell from several spots which of them is the worst against its own level.
    private bool IsCalled(Scenario s, int date) => s.Assets == 1
        ? s.IssuerCalls(date, s.Discount(date))
        : s.IssuerCalls(date, s.Discount(date), s.WorstPerformance(date, InitialLevels));
}
