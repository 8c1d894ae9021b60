namespace PayoffDsl.Kernels;

/// <summary>Runs an <see cref="IPayoff"/> that was not generated, through its batch methods.</summary>
internal sealed class HandWrittenKernel : PayoffKernel
{
    private readonly IPayoff payoff;
    private readonly LaneBuffer rowDraws = new();
    private readonly LaneBuffer rowGradients = new();

    public HandWrittenKernel(IPayoff payoff)
    {
        this.payoff = payoff;
        Dimension = KernelLimits.CheckDimension(payoff.Dimension);
    }

    public override int ChannelVersion => KernelChannel.Current;

    public override bool MayJump => true;

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values) =>
        payoff.EvaluateBatch(AsRows(draws, values.Length), LaneLayout.Flatten(values));

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients)
    {
        Span<double> rows = LaneLayout.Flatten(rowGradients.Take(values.Length * Dimension));
        payoff.ValueAndGradientBatch(AsRows(draws, values.Length), LaneLayout.Flatten(values), rows);
        LaneLayout.FromRows(rows, Dimension, gradients);
    }

    public override IReadOnlyList<KernelParameter> DescribeParameters() =>
        throw new NotSupportedException(
            $"{payoff.GetType().Name} implements IPayoff by hand, so its parameters are unknown and it has no " +
            "Greeks. Declare it with [Payoff] instead.");

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values) =>
        DescribeParameters();

    public override void CollectGreeks(Span<Lanes> sums) => DescribeParameters();

    private Span<double> AsRows(ReadOnlySpan<Lanes> draws, int groups)
    {
        Span<double> rows = LaneLayout.Flatten(rowDraws.Take(groups * Dimension));
        LaneLayout.ToRows(draws, Dimension, rows);
        return rows;
    }
}
