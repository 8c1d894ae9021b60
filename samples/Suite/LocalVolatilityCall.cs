namespace PayoffDsl.Samples;

/// <summary>A call on an Euler path, with a grid of volatilities: a row for each period, a column per level.</summary>
[Payoff]
public readonly partial record struct LocalVolatilityCall(
    double Spot, double Strike, double Rate, double Expiry, int Steps, double[] Levels, double[,] Volatilities)
{
    /// <inheritdoc/>
    public int Dimension => Steps;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double dt = Expiry / Steps, spot = Spot;
        for (int step = 0; step < Steps; step++)
        {
            double volatility = Volatility(step * Volatilities.GetLength(0) / Steps, spot);
            spot *= Math.Exp((Rate - 0.5 * volatility * volatility) * dt + volatility * Math.Sqrt(dt) * z[step]);
        }

        return Math.Exp(-Rate * Expiry) * Math.Max(spot - Strike, 0);
    }

    /// <summary>Linear between the levels, and flat beyond them.</summary>
    private double Volatility(int period, double spot)
    {
        spot = Math.Clamp(spot, Levels[0], Levels[^1]);
        int below = 0;
        while (below < Levels.Length - 2 && spot > Levels[below + 1])
        {
            below++;
        }

        double share = (spot - Levels[below]) / (Levels[below + 1] - Levels[below]);
        return double.Lerp(Volatilities[period, below], Volatilities[period, below + 1], share);
    }
}
