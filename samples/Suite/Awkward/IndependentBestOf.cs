namespace PayoffDsl.Samples;

/// <summary>A one-year call on the best of several independent assets that start at 100, with no interest.</summary>
[Payoff]
public readonly partial record struct IndependentBestOf(double Strike, double Volatility, int Assets)
{
    /// <inheritdoc/>
    public int Dimension => Assets;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double best = z[0];
        foreach (double normal in z)
        {
            best = Math.Max(best, normal);
        }

        return Math.Max(0, 100 * Math.Exp(Volatility * best - 0.5 * Volatility * Volatility) - Strike);
    }
}
