using PayoffDsl.Scenarios;

namespace PayoffDsl.Conditioning;

/// <summary>A surviving model's kernel, which calls its contract's through a <see cref="WeightedContract"/>.</summary>
internal sealed class WeightedKernel : ModelAndContract
{
    private readonly Lanes[] discarded;

    public WeightedKernel(ContractUnderModel terms)
        : base(terms, contract => new WeightedContract(contract))
    {
        _ = Greeks;
        discarded = new Lanes[Contract.DescribeParameters(Model.DatesUnavailable).Count];
    }

    /// <inheritdoc cref="WeightedContract.Paid"/>
    public Lanes Paid => ((WeightedContract)Model.Contract).Paid;

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values) => Model.Evaluate(draws, values);

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients)
    {
        Model.Differentiate(draws, values, gradients);
        Contract.CollectGreeks(discarded);
    }

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values) =>
        Model.AccumulateGreeks(draws, weights, values);
}
