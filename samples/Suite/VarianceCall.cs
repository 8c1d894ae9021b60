namespace PayoffDsl.Samples;

/// <summary>A call on the sum of squared log returns.</summary>
[Payoff]
public readonly partial record struct VarianceCall(
    double Notional, double Strike, double Rate, double Volatility, double Expiry, int Periods)
{
    /// <inheritdoc/>
    public int Dimension => Periods;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double dt = Expiry / Periods, variance = 0;
        for (int i = 0; i < Periods; i++)
        {
            double logReturn = (Rate - 0.5 * Volatility * Volatility) * dt + Volatility * Math.Sqrt(dt) * z[i];
            variance += logReturn * logReturn;
        }

        return Math.Exp(-Rate * Expiry) * Notional * Math.Max(0, variance - Strike);
    }
}
