namespace PayoffDsl.Samples;

/// <summary>
/// A note that redeems early once the asset is above a trigger. A coupon that is missed is remembered, and paid with
/// the next one. At the end the capital is at risk if the asset is below the protection level.
/// </summary>
[Payoff]
public readonly partial record struct AutocallableNote(
    double Notional, double Coupon, double CouponBarrier, double[] Triggers, double Protection,
    double Rate, double Volatility, double[] Dates)
{
    /// <inheritdoc/>
    public int Dimension => Dates.Length;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double performance = 1, previous = 0, value = 0;
        int missed = 0;
        for (int i = 0; i < Dates.Length; i++)
        {
            double dt = Dates[i] - previous, discount = Math.Exp(-Rate * Dates[i]);
            performance *= Math.Exp((Rate - 0.5 * Volatility * Volatility) * dt + Volatility * Math.Sqrt(dt) * z[i]);
            previous = Dates[i];
            if (performance < CouponBarrier)
            {
                missed++;
                continue;
            }

            value += discount * Notional * Coupon * (missed + 1);
            missed = 0;
            if (performance >= Triggers[i])
            {
                return value + discount * Notional;
            }
        }

        return value + Math.Exp(-Rate * Dates[^1]) * Notional * (performance < Protection ? performance : 1);
    }
}
