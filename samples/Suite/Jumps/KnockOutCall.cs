namespace PayoffDsl.Samples;

/// <summary>A call that dies on the first date when the price is at or above the barrier.</summary>
[Payoff]
public readonly partial record struct KnockOutCall(double Strike, double Barrier, double[] Dates)
{
    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        for (int date = 0; date < Dates.Length; date++)
        {
            if (s.Spot(date) >= Barrier)
            {
                return 0;
            }
        }

        int last = Dates.Length - 1;
        return s.Discount(last) * Math.Max(0, s.Spot(last) - Strike);
    }
}
