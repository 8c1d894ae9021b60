namespace PayoffDsl.Samples;

/// <summary>Pays the highest price's gain over the strike, rounded down to a whole number of rungs.</summary>
[Payoff]
public readonly partial record struct Ladder(double Strike, double Rung, int Rungs, double[] Dates)
{
    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double highest = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            highest = Math.Max(highest, s.Spot(date));
        }

        return s.Discount(Dates.Length - 1) * Rung * Math.Clamp(Math.Floor((highest - Strike) / Rung), 0, Rungs);
    }
}
