namespace PayoffDsl.Samples;

/// <summary>Pays 1 if the asset ends above the strike.</summary>
[Payoff]
public readonly partial record struct DigitalCall(
    double Spot, double Strike, double Rate, double Volatility, double Expiry)
{
    /// <inheritdoc/>
    public int Dimension => 1;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double drift = (Rate - 0.5 * Volatility * Volatility) * Expiry;
        double spot = Spot * Math.Exp(drift + Volatility * Math.Sqrt(Expiry) * z[0]);
        return spot > Strike ? Math.Exp(-Rate * Expiry) : 0;
    }
}
