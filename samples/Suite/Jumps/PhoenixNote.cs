namespace PayoffDsl.Samples;

/// <summary>
/// Pays a coupon, and those that it missed, on each date when the price is at or above the coupon barrier. At or above
/// the trigger it also repays 100 and ends. Otherwise it repays 100 at the end, or the price if that is below the
/// protection.
/// </summary>
[Payoff]
public readonly partial record struct PhoenixNote(
    double Trigger, double Coupon, double CouponBarrier, double Protection, double[] Dates)
{
    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double paid = 0, owed = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            owed += Coupon;
            if (s.Spot(date) >= CouponBarrier)
            {
                paid += s.Discount(date) * owed;
                owed = 0;
            }

            if (s.Spot(date) >= Trigger)
            {
                return paid + s.Discount(date) * 100;
            }
        }

        int last = Dates.Length - 1;
        if (s.Spot(last) < Protection)
        {
            return paid + s.Discount(last) * s.Spot(last);
        }

        return paid + s.Discount(last) * 100;
    }
}
