namespace PayoffDsl.Pricing.Greeks;

/// <summary>Some differences of a function, as weights on its values at a few multiples of a step.</summary>
/// <param name="Moves">The multiples.</param>
/// <param name="Twelfths">For each difference, its weights in twelfths of one over the step.</param>
internal sealed record Stencil(int[] Moves, int[][] Twelfths)
{
    public static Stencil Central { get; } = new([-1, 1], [[-6, 6]]);

    /// <summary>The derivative by Richardson's extrapolation, and then what that adds to the central one.</summary>
    public static Stencil Extrapolated { get; } = new([-2, -1, 1, 2], [[1, -8, 8, -1], [1, -2, 2, -1]]);

    /// <summary>Adds the values at one of the moves to each difference in turn.</summary>
    public void Add(int move, double step, ReadOnlySpan<double> values, Span<double> differences)
    {
        for (int row = 0; row < Twelfths.Length; row++)
        {
            Vectors.AddScaled(differences[(row * values.Length)..], Twelfths[row][move] / (12 * step), values);
        }
    }
}
