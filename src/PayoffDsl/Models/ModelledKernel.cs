namespace PayoffDsl;

/// <summary>A model's kernel and its contract's, as one kernel with the parameters of both.</summary>
internal sealed class ModelledKernel : PayoffKernel
{
    private readonly IContract contract;
    private readonly IModel model;
    private readonly ModelKernel kernel;
    private int contractParameters = -1;

    public ModelledKernel(IContract contract, IModel model, ScenarioBuffers scenario, int dimension)
    {
        (this.contract, this.model, Dimension) = (contract, model, dimension);
        kernel = model.PrepareKernel(null, contract.PrepareKernel(null, scenario), dimension);
        Batcher = new RowBatcher(this);
    }

    public RowBatcher Batcher { get; }

    public ContractKernel Contract => kernel.Contract;

    public override bool MayJump => kernel.MayJump || Contract.MayJump;

    /// <summary>Reads the parameters again, since a class's or an array's may have changed.</summary>
    public void Refresh() => model.PrepareKernel(kernel, contract.PrepareKernel(Contract, kernel.Scenario), Dimension);

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values) => kernel.Evaluate(draws, values);

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients) =>
        kernel.Differentiate(draws, values, gradients);

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values) =>
        kernel.AccumulateGreeks(draws, weights, values);

    public override IReadOnlyList<KernelParameter> DescribeParameters() =>
    [
        .. Contract.DescribeParameters(kernel.DatesUnavailable),
        .. kernel.DescribeParameters().Select(parameter => parameter with { Name = "Model." + parameter.Name }),
    ];

    public override void CollectGreeks(Span<Lanes> sums)
    {
        if (contractParameters < 0)
        {
            contractParameters = Contract.DescribeParameters(null).Count;
        }

        kernel.CollectGreeks(sums[contractParameters..]);
        Contract.CollectGreeks(sums[..contractParameters]);
    }

    public override double Trace(ReadOnlySpan<double> z, BranchLog log) => kernel.Trace(z, log);
}
