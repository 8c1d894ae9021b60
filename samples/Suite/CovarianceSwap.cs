namespace PayoffDsl.Samples;

/// <summary>The positive part of the summed products of two independent assets' simple returns.</summary>
[Payoff]
public readonly partial record struct CovarianceSwap(
    double Notional, double Rate, double[] Volatilities, double[] Yields, double Expiry, int Periods)
{
    /// <inheritdoc/>
    public int Dimension => 2 * Periods;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double sum = 0;
        for (int i = 0; i < Periods; i++)
        {
            sum += SimpleReturn(0, z[2 * i]) * SimpleReturn(1, z[2 * i + 1]);
        }

        return Math.Exp(-Rate * Expiry) * Notional * Math.Max(0, sum);
    }

    private double SimpleReturn(int asset, double normal)
    {
        double dt = Expiry / Periods, volatility = Volatilities[asset];
        double drift = (Rate - Yields[asset] - 0.5 * volatility * volatility) * dt;
        return Math.Exp(drift + volatility * Math.Sqrt(dt) * normal) - 1;
    }
}
