using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// A note on the worst performance of one asset or many. It pays a coupon on each date when that is at or above the
/// coupon barrier, and repays early on the first date when it is at or above the date's trigger. A note that is never
/// called repays on the last date: in full, or if it has knocked in, in proportion to the performance, up to 1.
/// </summary>
/// <param name="Dates">When the note is observed and pays. It matures on the last.</param>
/// <param name="Coupon">The coupon for one period, as a share of the notional.</param>
/// <param name="CouponBarrier">The performance that earns a coupon, such as 0.75. It holds on a call date too.</param>
/// <param name="Protection">The performance below which the note knocks in, such as 0.6.</param>
/// <param name="Triggers">
/// For each date, the performance at which the note is called, or positive infinity if it cannot be called then.
/// </param>
/// <param name="Memory">Whether coupons that were missed are paid with the next one that is earned.</param>
/// <param name="KnockInOnAnyDate">Whether the protection is watched on every date, and not only on the last.</param>
/// <param name="Notional">What the payoff is multiplied by.</param>
/// <param name="InitialLevels">
/// The prices that performances are measured from. The default is today's, which move with the spots and so leave no
/// delta.
/// </param>
/// <param name="MissedCoupons">The number of past coupons that a note with memory still owes.</param>
/// <param name="HasKnockedIn">Whether a note that is watched on every date knocked in on a past one.</param>
[Payoff]
public sealed partial record Phoenix(
    double[] Dates,
    double Coupon,
    double CouponBarrier,
    double Protection,
    double[] Triggers,
    bool Memory = true,
    bool KnockInOnAnyDate = false,
    double Notional = 1,
    double[]? InitialLevels = null,
    int MissedCoupons = 0,
    bool HasKnockedIn = false) : ICheckedContract
{
    int? ICheckedContract.Assets => null;

    bool ICheckedContract.FollowsTheSpots => InitialLevels is null;

    (double, string)? ICheckedContract.Start => Starts.Unless(InitialLevels, nameof(InitialLevels));

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        int last = Dates.Length - 1;
        double paid = 0, owed = MissedCoupons * Coupon, worst = 0;
        bool isKnockedIn = HasKnockedIn;
        for (int date = 0; date < Dates.Length; date++)
        {
            worst = s.WorstPerformance(date, InitialLevels);
            owed = Memory ? owed + Coupon : Coupon;
            if (worst >= CouponBarrier)
            {
                paid += s.Discount(date) * owed;
                owed = 0;
            }

            if (worst >= Triggers[date])
            {
                return Notional * (paid + s.Discount(date));
            }

            if ((KnockInOnAnyDate || date == last) && worst < Protection)
            {
                isKnockedIn = true;
            }
        }

        return Notional * (paid + s.Discount(last) * (isKnockedIn ? Math.Min(worst, 1) : 1));
    }

    void ICheckedContract.Check(Setting setting)
    {
        Require.Finite(Coupon);
        Require.NotNegative(CouponBarrier);
        Require.NotNegative(Protection);
        Require.OneEach(Triggers, setting.Dates(Dates).Length, "the Dates");
        Require.Each(Triggers, (trigger, name) =>
            Require.That(trigger > 0, trigger, name, "positive, or Infinity on a date with no call"));
        Require.Finite(Notional);
        TermChecks.InitialLevels(InitialLevels, setting, Dates);
        Require.NotNegative(MissedCoupons);
        Require.That(Memory || MissedCoupons == 0, MissedCoupons, nameof(MissedCoupons), "0 when Memory is false");
        TermChecks.Needs(HasKnockedIn, KnockInOnAnyDate);
    }
}
