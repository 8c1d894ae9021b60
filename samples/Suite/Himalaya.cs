namespace PayoffDsl.Samples;

/// <summary>
/// On each date the best remaining performance is locked in and its asset removed. Pays a call on their mean.
/// </summary>
[Payoff]
public readonly partial record struct Himalaya(
    double Notional, double Rate, double[] Volatilities, double Rho, double Period)
{
    /// <inheritdoc/>
    public int Dimension => Assets * Assets;

    private int Assets => Volatilities.Length;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        Span<double> lower = stackalloc double[Assets * Assets];
        Correlation.Factor(Rho, Assets, lower);

        Span<double> performance = stackalloc double[Assets];
        Span<bool> removed = stackalloc bool[Assets];
        performance.Fill(1);
        double total = 0;
        for (int date = 0; date < Assets; date++)
        {
            ReadOnlySpan<double> normals = z.Slice(date * Assets, Assets);
            double best = 0;
            int winner = 0;
            for (int a = 0; a < Assets; a++)
            {
                double volatility = Volatilities[a], drift = (Rate - 0.5 * volatility * volatility) * Period;
                performance[a] *= Math.Exp(drift + volatility * Math.Sqrt(Period) * Correlation.Mix(lower, a, normals));
                if (!removed[a] && performance[a] > best)
                {
                    (best, winner) = (performance[a], a);
                }
            }

            removed[winner] = true;
            total += best;
        }

        return Math.Exp(-Rate * Period * Assets) * Notional * Math.Max(0, total / Assets - 1);
    }
}
