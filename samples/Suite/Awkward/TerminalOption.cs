namespace PayoffDsl.Samples;

/// <summary>What a <see cref="TerminalOption"/> pays.</summary>
public enum TerminalKind
{
    /// <summary>1 between the strikes.</summary>
    Corridor,

    /// <summary>A put at the low strike and a call at the high one.</summary>
    Strangle,

    /// <summary>A call at the high strike, and a hundred puts at the low one.</summary>
    CallAndCrashPuts,

    /// <summary>The fourth power of the asset over the high strike.</summary>
    Power,
}

/// <summary>An option on an asset that starts at 100 and reaches one year in equal steps, with no interest.</summary>
[Payoff]
public readonly partial record struct TerminalOption(
    TerminalKind Kind, double Low, double High, double Volatility, int Steps)
{
    /// <inheritdoc/>
    public int Dimension => Steps;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double sum = 0;
        foreach (double normal in z)
        {
            sum += normal;
        }

        double spot = 100 * Math.Exp(Volatility * sum / Math.Sqrt(Steps) - 0.5 * Volatility * Volatility);
        return Kind switch
        {
            TerminalKind.Corridor => spot > Low && spot < High ? 1 : 0,
            TerminalKind.Strangle => Math.Max(0, Low - spot) + Math.Max(0, spot - High),
            TerminalKind.CallAndCrashPuts => 100 * Math.Max(0, Low - spot) + Math.Max(0, spot - High),
            _ => Math.Pow(spot / High, 4),
        };
    }
}
