namespace PayoffDsl.Pricing.Engine;

/// <summary>What the stages of one run share: the payoff, the budget, the seed and the workers.</summary>
internal sealed class PricingRun(IPayoff payoff, Budget budget, long seed, WorkerPool workers) : IDisposable
{
    public IPayoff Payoff => payoff;

    public int Dimension { get; } = payoff.Dimension;

    public Budget Budget => budget;

    public long Seed => seed;

    public WorkerPool Workers => workers;

    public CancellationToken CancellationToken => workers.CancellationToken;

    /// <summary>The parameters to take Greeks in; none for a price alone.</summary>
    public IReadOnlyList<KernelParameter> Parameters { get; init; } = [];

    /// <summary>The paths evaluated so far. A method adds those of its pilot or search.</summary>
    public long Evaluations { get; set; }

    /// <summary>Runs one block on the calling thread, outside the estimate, and counts its paths.</summary>
    public Tally Probe(in Block block)
    {
        var tally = new Tally(block.Parameters);
        Evaluations += block.Samples * block.Transform.PathsPerSample;
        workers.First.Run(block, tally);
        return tally;
    }

    public void Dispose() => workers.Release();
}
