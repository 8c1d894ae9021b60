using PayoffDsl.Kernels;

namespace PayoffDsl.Scenarios;

/// <summary>
/// Runs a model and a contract one after the other, on one group, so that a caller can change the scenario between
/// them or watch their decisions. A backward sweep runs the model's forward sweep a second time.
/// </summary>
internal sealed class StagedKernel : ModelAndContract
{
    public StagedKernel(ContractUnderModel terms, bool wantsShocks, bool hasRules = true)
        : base(terms, contract => new IdleContract(contract) { ReadsShocks = wantsShocks }, hasRules)
    {
        if (wantsShocks)
        {
            Scenario.MakeRoomForShocks();
        }

        _ = Greeks;
    }

    public ScenarioBuffers Scenario => Model.Scenario;

    private bool ModelHasMargins => ModelMayJump && Model.ChannelVersion > KernelChannel.First;

    /// <summary>Writes the scenario.</summary>
    public void Simulate(ReadOnlySpan<Lanes> z) => Model.Evaluate(z, stackalloc Lanes[1]);

    /// <summary>Takes the scenario's adjoints back to the draws.</summary>
    public void PullBack(ReadOnlySpan<Lanes> z, Span<Lanes> zBar) => Model.Differentiate(z, stackalloc Lanes[1], zBar);

    /// <summary>Takes the scenario's adjoints back to the model's running sums.</summary>
    public void PullBackToGreeks(ReadOnlySpan<Lanes> z) => Model.AccumulateGreeks(z, [Lanes.One], stackalloc Lanes[1]);

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values) => throw NotForBatches();

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients) =>
        throw NotForBatches();

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values) =>
        throw NotForBatches();

    public override Lanes Watch(ReadOnlySpan<Lanes> z, DecisionLog log)
    {
        WatchModel(z, log);
        return Contract.Watch(log);
    }

    internal override void MarginGradient(ReadOnlySpan<Lanes> z, Span<Lanes> zBar, DecisionLog log)
    {
        if (!SweepMargins(z, zBar, log))
        {
            PullBack(z, zBar);
        }
    }

    internal override void AccumulateMarginGreeks(ReadOnlySpan<Lanes> z, Span<Lanes> zBar, DecisionLog log)
    {
        if (!SweepMargins(z, zBar, log))
        {
            PullBackToGreeks(z);
        }
    }

    private static NotSupportedException NotForBatches() => new("A joined kernel runs batches.");

    private void WatchModel(ReadOnlySpan<Lanes> z, DecisionLog log)
    {
        if (ModelMayJump)
        {
            Model.Watch(z, log);
        }
        else
        {
            Simulate(z);
        }
    }

    /// <summary>Returns false if the model has no margins, so that the scenario's adjoints are still there.</summary>
    private bool SweepMargins(ReadOnlySpan<Lanes> z, Span<Lanes> zBar, DecisionLog log)
    {
        (int, Lanes) start = log.Position;
        WatchModel(z, log);
        Contract.DifferentiateMargins(log);
        if (ModelHasMargins)
        {
            (start, log.Position) = (log.Position, start);
            Model.DifferentiateMargins(z, zBar, log);
            log.Position = start;
        }

        return ModelHasMargins;
    }
}
