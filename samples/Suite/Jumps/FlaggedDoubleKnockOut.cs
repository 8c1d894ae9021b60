namespace PayoffDsl.Samples;

/// <summary>
/// A call that pays a rebate at expiry instead, if the price is at or beyond either barrier on a date. It keeps a flag,
/// and has no early exit.
/// </summary>
[Payoff]
public readonly partial record struct FlaggedDoubleKnockOut(
    double Strike, double Lower, double Upper, double Rebate, double[] Dates)
{
    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        bool isAlive = true;
        for (int date = 0; date < Dates.Length; date++)
        {
            if (s.Spot(date) <= Lower || s.Spot(date) >= Upper)
            {
                isAlive = false;
            }
        }

        int last = Dates.Length - 1;
        return s.Discount(last) * (isAlive ? Math.Max(0, s.Spot(last) - Strike) : Rebate);
    }
}
