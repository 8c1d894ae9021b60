namespace PayoffDsl.Samples;

/// <summary>Pays, on the last date, 100 times the share of the dates when the price is in a range.</summary>
[Payoff]
public readonly partial record struct CountedRange(double Lower, double Upper, double[] Dates)
{
    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        int count = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            if (s.Spot(date) >= Lower && s.Spot(date) <= Upper)
            {
                count++;
            }
        }

        return s.Discount(Dates.Length - 1) * 100 * count / Dates.Length;
    }
}
