namespace PayoffDsl.Samples;

/// <summary>An <see cref="AutocallNote"/> on the lowest of the assets' prices.</summary>
[Payoff]
public readonly partial record struct WorstOfNote(double Trigger, double Coupon, double Protection, double[] Dates)
{
    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double worst = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            worst = s.Spot(date, 0);
            for (int asset = 1; asset < s.Assets; asset++)
            {
                worst = Math.Min(worst, s.Spot(date, asset));
            }

            if (worst >= Trigger)
            {
                return s.Discount(date) * (100 + Coupon * (date + 1));
            }
        }

        int last = Dates.Length - 1;
        if (worst < Protection)
        {
            return s.Discount(last) * worst;
        }

        return s.Discount(last) * 100;
    }
}
