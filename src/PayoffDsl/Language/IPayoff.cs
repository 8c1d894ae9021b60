namespace PayoffDsl;

/// <summary>A discounted payoff as a function of independent standard normal draws.</summary>
/// <remarks>
/// <see cref="PayoffAttribute"/> generates an implementation whose members are thread-safe and allocate nothing once
/// warm. One written by hand must be thread-safe too.
/// </remarks>
public interface IPayoff
{
    /// <summary>The number of normals in one draw.</summary>
    int Dimension { get; }

    /// <summary>Returns the payoff on one draw.</summary>
    /// <param name="z"><see cref="Dimension"/> independent standard normals.</param>
    double Evaluate(ReadOnlySpan<double> z);

    /// <summary>Returns the payoff on one draw, and writes its derivative in each normal.</summary>
    /// <param name="z"><see cref="Dimension"/> independent standard normals.</param>
    /// <param name="gradient">Overwritten with <see cref="Dimension"/> derivatives.</param>
    double ValueAndGradient(ReadOnlySpan<double> z, Span<double> gradient);

    /// <summary>Evaluates any number of draws.</summary>
    /// <param name="draws">One row of <see cref="Dimension"/> normals per draw.</param>
    /// <param name="values">Overwritten with one value per draw.</param>
    void EvaluateBatch(ReadOnlySpan<double> draws, Span<double> values);

    /// <summary>Evaluates any number of draws, with their gradients.</summary>
    /// <param name="draws">One row of <see cref="Dimension"/> normals per draw.</param>
    /// <param name="values">Overwritten with one value per draw.</param>
    /// <param name="gradients">Overwritten with one row of <see cref="Dimension"/> derivatives per draw.</param>
    void ValueAndGradientBatch(ReadOnlySpan<double> draws, Span<double> values, Span<double> gradients);
}
