using PayoffDsl.Kernels;

namespace PayoffDsl.Scenarios;

/// <summary>A model's kernel and its contract's, as one kernel with the parameters of both.</summary>
internal sealed class JoinedKernel : PayoffKernel
{
    private readonly IContract contract;
    private readonly IModel model;
    private readonly ModelKernel kernel;

    // A user's model runs one group at a time, so that no path can be paid on what the group before it left behind.
    private readonly bool isWatched;
    private JoinedGreeks? greeks;
    private RowBatcher? batcher;

    public JoinedKernel(IContract contract, IModel model, ScenarioBuffers scenario, int dimension)
    {
        (this.contract, this.model, Dimension) = (contract, model, dimension);
        kernel = model.PrepareKernel(null, contract.PrepareKernel(null, scenario), dimension);
        KernelChannel.Check(kernel.Contract.ChannelVersion, contract);
        KernelChannel.Check(kernel.ChannelVersion, model);
        Watch = new ScenarioWatch(model, kernel.Contract);
        isWatched = model is not IShippedModel;
    }

    public RowBatcher Batcher => batcher ??= new RowBatcher(this);

    public ScenarioWatch Watch { get; }

    public override int ChannelVersion => Math.Min(kernel.ChannelVersion, kernel.Contract.ChannelVersion);

    public override bool MayJump => kernel.MayJump || kernel.Contract.MayJump;

    private JoinedGreeks Greeks => greeks ??= new JoinedGreeks(kernel, model as IShippedModel);

    /// <summary>Reads the parameters again, since a class's or an array's may have changed.</summary>
    public void Refresh() =>
        model.PrepareKernel(kernel, contract.PrepareKernel(kernel.Contract, kernel.Scenario), Dimension);

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values) => Run(draws, [], values, []);

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients) =>
        Run(draws, [], values, gradients);

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values)
    {
        // Listing the Greeks uses the running sums, so it must come before anything is in them.
        _ = Greeks;
        Run(draws, weights, values, []);
    }

    public override IReadOnlyList<KernelParameter> DescribeParameters() => Greeks.Listed;

    public override void CollectGreeks(Span<Lanes> sums) => Greeks.Collect(sums);

    public override double Trace(ReadOnlySpan<double> z, BranchLog log) => kernel.Trace(z, log);

    private void Run(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values, Span<Lanes> gradients)
    {
        for (int first = 0, count = isWatched ? 1 : values.Length; first < values.Length; first += count)
        {
            if (isWatched)
            {
                Watch.Unset(kernel.Scenario);
            }

            ReadOnlySpan<Lanes> someDraws = draws.Slice(first * Dimension, count * Dimension);
            if (!weights.IsEmpty)
            {
                kernel.AccumulateGreeks(someDraws, weights.Slice(first, count), values.Slice(first, count));
            }
            else if (!gradients.IsEmpty)
            {
                kernel.Differentiate(someDraws, values.Slice(first, count), gradients[(first * Dimension)..]);
            }
            else
            {
                kernel.Evaluate(someDraws, values.Slice(first, count));
            }

            if (isWatched)
            {
                Watch.Check(kernel.Scenario);
            }
        }
    }
}
