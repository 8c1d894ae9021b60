using PayoffDsl.Contracts;
using PayoffDsl.Kernels;

namespace PayoffDsl.Scenarios;

/// <summary>A model's kernel that calls its contract's, between its own forward and backward sweeps.</summary>
internal sealed class JoinedKernel(ContractUnderModel terms, bool hasRules = true)
    : ModelAndContract(terms, contract => contract, hasRules)
{
    // A user's model runs one group at a time, so that no path can be paid on what the group before it left behind.
    private readonly bool isChecked = terms.Model is not IShippedModel;

    public RowBatcher Batcher => field ??= new RowBatcher(this);

    public ScenarioWatch Gaps => field ??= new ScenarioWatch(Terms.Model, Contract);

    /// <summary>Reads the parameters again, since a class's or an array's may have changed.</summary>
    public void Refresh() => Terms.Model.PrepareKernel(Model, Terms.PrepareContract(Contract), Dimension);

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values) => Run(draws, [], values, []);

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients) =>
        Run(draws, [], values, gradients);

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values)
    {
        _ = Greeks;
        Run(draws, weights, values, []);
    }

    internal override PayoffKernel ForWatching() => new StagedKernel(Terms, wantsShocks: false);

    private void Run(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values, Span<Lanes> gradients)
    {
        for (int first = 0, count = isChecked ? 1 : values.Length; first < values.Length; first += count)
        {
            if (isChecked)
            {
                Gaps.Unset(Model.Scenario);
            }

            ReadOnlySpan<Lanes> someDraws = draws.Slice(first * Dimension, count * Dimension);
            if (!weights.IsEmpty)
            {
                Model.AccumulateGreeks(someDraws, weights.Slice(first, count), values.Slice(first, count));
            }
            else if (!gradients.IsEmpty)
            {
                Model.Differentiate(someDraws, values.Slice(first, count), gradients[(first * Dimension)..]);
            }
            else
            {
                Model.Evaluate(someDraws, values.Slice(first, count));
            }

            if (isChecked)
            {
                Gaps.Check(Model.Scenario);
            }
        }
    }
}
