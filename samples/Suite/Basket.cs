namespace PayoffDsl.Samples;

/// <summary>What a <see cref="Basket"/> pays.</summary>
public enum BasketKind
{
    /// <summary>A call on the mean.</summary>
    Call,

    /// <summary>A call and a put on the mean.</summary>
    Straddle,

    /// <summary>A put on the lowest asset.</summary>
    WorstOfPut,
}

/// <summary>A European option on several equally correlated assets that start at one price.</summary>
[Payoff]
public readonly partial record struct Basket(
    BasketKind Kind, double Spot, double Strike, double Rate, double[] Volatilities, double Rho, double Expiry)
{
    /// <inheritdoc/>
    public int Dimension => Volatilities.Length;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        int assets = Volatilities.Length;
        Span<double> lower = stackalloc double[assets * assets];
        Correlation.Factor(Rho, assets, lower);

        double sum = 0, worst = double.PositiveInfinity;
        for (int a = 0; a < assets; a++)
        {
            double volatility = Volatilities[a], drift = (Rate - 0.5 * volatility * volatility) * Expiry;
            double spot = Spot * Math.Exp(drift + volatility * Math.Sqrt(Expiry) * Correlation.Mix(lower, a, z));
            sum += spot;
            worst = Math.Min(worst, spot);
        }

        return Math.Exp(-Rate * Expiry) * Kind switch
        {
            BasketKind.Call => Math.Max(0, sum / assets - Strike),
            BasketKind.Straddle => Math.Abs(sum / assets - Strike),
            _ => Math.Max(0, Strike - worst),
        };
    }
}
