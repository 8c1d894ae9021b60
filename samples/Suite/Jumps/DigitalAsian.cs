namespace PayoffDsl.Samples;

/// <summary>Pays cash on the last date if the mean price is above the strike.</summary>
[Payoff]
public readonly partial record struct DigitalAsian(double Strike, double Cash, double[] Dates)
{
    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double sum = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            sum += s.Spot(date);
        }

        if (sum / Dates.Length > Strike)
        {
            return s.Discount(Dates.Length - 1) * Cash;
        }

        return 0;
    }
}
