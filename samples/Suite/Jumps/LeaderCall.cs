namespace PayoffDsl.Samples;

/// <summary>A call on whichever asset has the highest price on an earlier date.</summary>
[Payoff]
public readonly partial record struct LeaderCall(double Strike, double Choice, double Expiry)
{
    /// <summary>The date of the choice, and the expiry.</summary>
    public double[] Dates => [Choice, Expiry];

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        (double lead, double final) = (s.Spot(0, 0), s.Spot(1, 0));
        for (int asset = 1; asset < s.Assets; asset++)
        {
            if (s.Spot(0, asset) > lead)
            {
                (lead, final) = (s.Spot(0, asset), s.Spot(1, asset));
            }
        }

        return s.Discount(1) * Math.Max(0, final - Strike);
    }
}
