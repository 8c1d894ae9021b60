namespace PayoffDsl.Samples;

/// <summary>An <see cref="AutocallNote"/> that leaves its loop by <c>break</c>.</summary>
[Payoff]
public readonly partial record struct BreakingNote(double Trigger, double Coupon, double Protection, double[] Dates)
{
    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        int last = Dates.Length - 1;
        double value = s.Discount(last) * (s.Spot(last) < Protection ? s.Spot(last) : 100);
        for (int date = 0; date < Dates.Length; date++)
        {
            if (s.Spot(date) >= Trigger)
            {
                value = s.Discount(date) * (100 + Coupon * (date + 1));
                break;
            }
        }

        return value;
    }
}
