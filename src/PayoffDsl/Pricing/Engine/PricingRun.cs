namespace PayoffDsl;

/// <summary>One call of <see cref="MonteCarlo"/>: its checked options, its workers, and its progress.</summary>
internal sealed class PricingRun : IDisposable
{
    // More threads than this only add memory.
    private const int MostThreads = 1024;

    private readonly Method method;
    private readonly Worker?[] workers;
    private readonly IProgress<PricingProgress>? progress;
    private double fractionReported;

    public PricingRun(
        IPayoff payoff,
        PricingOptions? options,
        bool withGreeks,
        IProgress<PricingProgress>? progress,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(payoff);
        options ??= new PricingOptions();
        if (options.Threads < 1)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options), options.Threads, "Threads must be at least 1, or null for one on each processor.");
        }

        method = options.Method
            ?? throw new ArgumentException("Method is null. Leave it unset for the default.", nameof(options));
        Payoff = payoff;
        Dimension = Limits.CheckDimension(payoff.Dimension);
        Budget = new Budget(options, Dimension);
        Seed = options.Seed;
        CancellationToken = cancellationToken;
        this.progress = progress;
        cancellationToken.ThrowIfCancellationRequested();

        workers = new Worker?[Math.Min(options.Threads ?? Environment.ProcessorCount, MostThreads)];
        Parameters = withGreeks ? WorkerAt(0).Kernel.DescribeParameters() : [];
    }

    public IPayoff Payoff { get; }

    public int Dimension { get; }

    public Budget Budget { get; }

    public long Seed { get; }

    public int Threads => workers.Length;

    public CancellationToken CancellationToken { get; }

    /// <summary>The parameters to take Greeks in; none for a price alone.</summary>
    public IReadOnlyList<KernelParameter> Parameters { get; }

    /// <summary>The paths evaluated so far. A method adds those of its pilot or search.</summary>
    public long Evaluations { get; set; }

    public bool WantsProgress => progress is not null;

    public Outcome Execute()
    {
        Outcome outcome = method.Run(this);
        Report(outcome.Estimate, 1);
        return outcome;
    }

    /// <summary>Returns the worker of one thread. Worker 0 is free for the calling thread between rounds.</summary>
    public Worker WorkerAt(int thread) => workers[thread] ??= new Worker(PayoffKernel.For(Payoff));

    /// <summary>
    /// Runs the blocks numbered from 0, on all threads. If any throws, the exception of the lowest-numbered one is
    /// rethrown as it is, so that a failure is as reproducible as a result.
    /// </summary>
    public void ForEachBlock(int blocks, Action<Worker, int> runBlock) => new BlockCrew(this, blocks, runBlock).Run();

    /// <summary>Runs one block on the calling thread, outside the estimate, and counts its paths.</summary>
    public Tally Probe(in Block block)
    {
        var tally = new Tally(block.Parameters);
        Evaluations += block.Samples * block.Transform.PathsPerSample;
        WorkerAt(0).Run(block, tally);
        return tally;
    }

    public void Report(Estimate estimate, double fraction)
    {
        fractionReported = fraction > fractionReported ? Math.Min(fraction, 1) : fractionReported;
        progress?.Report(new PricingProgress(estimate, fractionReported));
    }

    /// <summary>
    /// Lets the workers go, so that new ones take their place. Call it before going on after the payoff has thrown: a
    /// kernel that stopped halfway may hold adjoints, which it would add to the next path's.
    /// </summary>
    public void ReleaseWorkers()
    {
        foreach (Worker? worker in workers)
        {
            worker?.Scratch.Return(Dimension);
        }

        Array.Clear(workers);
    }

    public void Dispose() => ReleaseWorkers();
}
