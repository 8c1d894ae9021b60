namespace PayoffDsl.Samples;

/// <summary>
/// Repays 100 and a coupon for each date so far, on the first date when the price is at or above the trigger. If there
/// is none, it repays 100 at the end, or the price if that is below the protection.
/// </summary>
[Payoff]
public readonly partial record struct AutocallNote(double Trigger, double Coupon, double Protection, double[] Dates)
{
    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        for (int date = 0; date < Dates.Length; date++)
        {
            if (s.Spot(date) >= Trigger)
            {
                return s.Discount(date) * (100 + Coupon * (date + 1));
            }
        }

        int last = Dates.Length - 1;
        if (s.Spot(last) < Protection)
        {
            return s.Discount(last) * s.Spot(last);
        }

        return s.Discount(last) * 100;
    }
}
