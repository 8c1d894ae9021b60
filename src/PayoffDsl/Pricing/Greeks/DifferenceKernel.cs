namespace PayoffDsl.Pricing.Greeks;

/// <summary>
/// A few kernels, with one parameter moved by some steps, on common draws. Its Greeks are a stencil's differences of
/// theirs.
/// </summary>
internal sealed class DifferenceKernel : PayoffKernel
{
    private readonly PayoffKernel[] kernels;
    private readonly Stencil stencil;
    private readonly double step;
    private readonly Lanes[] own;

    public DifferenceKernel(Func<PayoffKernel> newKernel, int parameter, Stencil stencil, double step)
    {
        kernels = Array.ConvertAll(stencil.Moves, move => newKernel().Moved(parameter, move * step, out _));
        (this.stencil, this.step, Dimension) = (stencil, step, kernels[0].Dimension);
        own = new Lanes[kernels[0].DescribeParameters().Count];
    }

    public override bool MayJump => kernels[0].MayJump;

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values) => kernels[^1].Evaluate(draws, values);

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients) =>
        kernels[^1].Differentiate(draws, values, gradients);

    public override IReadOnlyList<KernelParameter> DescribeParameters() =>
        [.. stencil.Twelfths.SelectMany(_ => kernels[0].DescribeParameters())];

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
            stencil.Add(kernel, step, LaneLayout.Flatten(own.AsSpan()), LaneLayout.Flatten(sums));
        }
    }
}
