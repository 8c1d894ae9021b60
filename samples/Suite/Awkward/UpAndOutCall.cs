namespace PayoffDsl.Samples;

/// <summary>
/// A one-year call, void if the asset is at or above the barrier on any of some equally spaced dates.
/// </summary>
[Payoff]
public readonly partial record struct UpAndOutCall(
    double Spot, double Strike, double Barrier, double Volatility, int Observations)
{
    /// <inheritdoc/>
    public int Dimension => Observations;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double dt = 1.0 / Observations, spot = Spot;
        foreach (double normal in z)
        {
            spot *= Math.Exp(Volatility * Math.Sqrt(dt) * normal - 0.5 * Volatility * Volatility * dt);
            if (spot >= Barrier)
            {
                return 0;
            }
        }

        return Math.Max(0, spot - Strike);
    }
}
