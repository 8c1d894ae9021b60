namespace PayoffDsl.Samples;

/// <summary>A call on the arithmetic mean of equally spaced fixings, under Black-Scholes.</summary>
[Payoff]
public readonly partial record struct AsianCall(
    double Spot, double Strike, double Rate, double Volatility, double Expiry, int Fixings)
{
    /// <inheritdoc/>
    public int Dimension => Fixings;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double dt = Expiry / Fixings, spot = Spot, sum = 0;
        for (int i = 0; i < Fixings; i++)
        {
            spot *= Math.Exp((Rate - 0.5 * Volatility * Volatility) * dt + Volatility * Math.Sqrt(dt) * z[i]);
            sum += spot;
        }

        return Math.Exp(-Rate * Expiry) * Math.Max(0, sum / Fixings - Strike);
    }
}
