namespace PayoffDsl.Samples;

/// <summary>Pays the sum of the period returns, each held between a floor and a cap, if that sum is positive.</summary>
[Payoff]
public readonly partial record struct Cliquet(
    double Notional, double LocalFloor, double LocalCap, double Rate, double Volatility, double Expiry, int Periods)
{
    /// <inheritdoc/>
    public int Dimension => Periods;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double dt = Expiry / Periods, total = 0;
        double drift = (Rate - 0.5 * Volatility * Volatility) * dt, diffusion = Volatility * Math.Sqrt(dt);
        foreach (double normal in z)
        {
            total += Math.Clamp(Math.Exp(drift + diffusion * normal) - 1, LocalFloor, LocalCap);
        }

        return Math.Exp(-Rate * Expiry) * Notional * Math.Max(0, total);
    }
}
