namespace PayoffDsl.Kernels;

/// <summary>A payoff whose own code runs in two stages, so that the first's rounding is the second's input.</summary>
internal interface IStagedPayoff
{
    /// <summary>As <see cref="IPayoff.Evaluate"/>, with what passes between the stages scaled by a factor.</summary>
    double Evaluate(ReadOnlySpan<double> z, double factor);
}
