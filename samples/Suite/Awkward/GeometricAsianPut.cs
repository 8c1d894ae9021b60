namespace PayoffDsl.Samples;

/// <summary>
/// A put, or a digital put, on the geometric mean over a year of an asset that starts at 100, with no interest.
/// </summary>
[Payoff]
public readonly partial record struct GeometricAsianPut(bool Digital, double Strike, double Volatility, int Fixings)
{
    /// <inheritdoc/>
    public int Dimension => Fixings;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double dt = 1.0 / Fixings, logReturn = 0, sum = 0;
        foreach (double normal in z)
        {
            logReturn += Volatility * Math.Sqrt(dt) * normal - 0.5 * Volatility * Volatility * dt;
            sum += logReturn;
        }

        double shortfall = Strike - 100 * Math.Exp(sum / Fixings);
        return shortfall <= 0 ? 0 : Digital ? 1 : shortfall;
    }
}
