namespace PayoffDsl.Pricing.Greeks;

/// <summary>
/// Four kernels, with one parameter moved by -2, -1, 1 and 2 steps, on common draws. Its Greeks are the derivatives of
/// theirs in that parameter, by Richardson's extrapolation, and then the size of the correction that this made.
/// </summary>
internal sealed class DifferenceKernel : PayoffKernel
{
    public static readonly int[] Moves = [-2, -1, 1, 2];

    // In twelfths of one over the step.
    private static readonly int[] Derivative = [1, -8, 8, -1], Correction = [1, -2, 2, -1];

    private readonly PayoffKernel[] kernels;
    private readonly double step;
    private readonly Lanes[] own;

    public DifferenceKernel(Func<PayoffKernel> newKernel, int parameter, double step)
    {
        kernels = Array.ConvertAll(Moves, move => newKernel().Moved(parameter, move * step, out _));
        (this.step, Dimension) = (step, kernels[0].Dimension);
        own = new Lanes[kernels[0].DescribeParameters().Count];
    }

    public override bool MayJump => kernels[0].MayJump;

    /// <summary>Returns a kernel's factors in the derivative and in its correction.</summary>
    public static (double Derivative, double Correction) Factors(int kernel, double step) =>
        (Derivative[kernel] / (12 * step), Correction[kernel] / (12 * step));

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values) => kernels[^1].Evaluate(draws, values);

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients) =>
        kernels[^1].Differentiate(draws, values, gradients);

    public override IReadOnlyList<KernelParameter> DescribeParameters() =>
        [.. kernels[0].DescribeParameters(), .. kernels[0].DescribeParameters()];

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values)
    {
        foreach (PayoffKernel kernel in kernels)
        {
            kernel.AccumulateGreeks(draws, weights, values);
            NonFinitePayoffException.ThrowIfAny(LaneLayout.Flatten(values), draws, Dimension);
        }
    }

    public override void CollectGreeks(Span<Lanes> sums)
    {
        sums.Clear();
        for (int kernel = 0; kernel < kernels.Length; kernel++)
        {
            kernels[kernel].CollectGreeks(own);
            (double derivative, double correction) = Factors(kernel, step);
            for (int i = 0; i < own.Length; i++)
            {
                sums[i] += own[i] * derivative;
                sums[own.Length + i] += own[i] * correction;
            }
        }
    }
}
