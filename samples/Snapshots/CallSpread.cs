namespace PayoffDsl.Samples;

/// <summary>A call at the low strike less a call at the high one, on a normally distributed forward.</summary>
[Payoff]
public readonly partial record struct CallSpread(double Forward, double Deviation, double Low, double High)
{
    /// <inheritdoc/>
    public int Dimension => 1;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z) => Math.Min(Math.Max(Forward + Deviation * z[0], Low), High) - Low;
}
