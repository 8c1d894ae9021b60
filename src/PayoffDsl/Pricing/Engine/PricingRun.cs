using System.Runtime.CompilerServices;
using PayoffDsl.Kernels;

namespace PayoffDsl.Pricing.Engine;

/// <summary>What the stages of one run share: the payoff, the budget, the seed and the workers.</summary>
internal sealed class PricingRun(IPayoff payoff, Budget budget, long seed, WorkerPool workers) : IDisposable
{
    private StrongBox<long> evaluations = new();
    private List<WorkerPool> pools = [workers];

    public IPayoff Payoff => payoff;

    public int Dimension { get; private init; } = payoff.Dimension;

    public Budget Budget => budget;

    public long Seed { get; private set; } = seed;

    public WorkerPool Workers => workers;

    public CancellationToken CancellationToken => workers.CancellationToken;

    /// <summary>The parameters to take Greeks in; none for a price alone.</summary>
    public IReadOnlyList<KernelParameter> Parameters { get; init; } = [];

    /// <summary>The paths evaluated so far. A method adds those of its pilot or search.</summary>
    public ref long Evaluations => ref evaluations.Value;

    /// <summary>
    /// For kernels that integrate a part of the payoff exactly, so that equal samples are no surprise: the share of a
    /// result that may be rounding. Otherwise it is zero.
    /// </summary>
    public double Rounding { get; private init; }

    /// <summary>Whether Auto makes the run, and so mends what it can and is not to be advised.</summary>
    public bool IsAutomatic { get; set; }

    /// <summary>Whether its method has spent evaluations on a fit. The checks' are then counted with them.</summary>
    public bool HasPilot { get; set; }

    /// <summary>Whether it looks beyond its samples, for what they have missed and for rounding.</summary>
    public bool IsChecked { get; set; } = true;

    public bool IsWrittenByHand => workers.First.Kernel is HandWrittenKernel;

    /// <summary>Returns a run on other kernels, which counts with this one and ends with it.</summary>
    public PricingRun On(Func<PayoffKernel> newKernel, double rounding = 0)
    {
        var pool = new WorkerPool(newKernel, workers.Count, CancellationToken);
        pools.Add(pool);
        return new PricingRun(payoff, budget, Seed, pool)
        {
            Dimension = pool.First.Kernel.Dimension,
            Parameters = Parameters.Count == 0 ? [] : pool.First.Kernel.DescribeParameters(),
            Rounding = Math.Max(Rounding, rounding),
            IsAutomatic = IsAutomatic,
            HasPilot = HasPilot,
            IsChecked = IsChecked,
            evaluations = evaluations,
            pools = pools,
        };
    }

    /// <summary>Returns a run of a fixed number of samples on the same workers, which counts with this one.</summary>
    public PricingRun Of(long samples) => new(payoff, new Budget(samples, null, null, Dimension), Seed, workers)
    {
        Dimension = Dimension,
        Parameters = Parameters,
        Rounding = Rounding,
        IsAutomatic = IsAutomatic,
        HasPilot = HasPilot,
        IsChecked = IsChecked,
        evaluations = evaluations,
        pools = pools,
    };

    /// <summary>As <see cref="Of"/>, for a run whose notices nobody reads, so that it can skip the checks.</summary>
    /// <param name="samples">How many.</param>
    /// <param name="isApart">Whether its draws are independent of this one's.</param>
    public PricingRun Unchecked(long samples, bool isApart = false)
    {
        PricingRun run = Of(samples);
        (run.IsChecked, run.Seed) = (false, isApart ? Seed ^ long.MinValue : Seed);
        return run;
    }

    /// <summary>Runs one block on the calling thread, outside the estimate, and counts its paths.</summary>
    public Tally Probe(in Block block)
    {
        var tally = new Tally(block.Parameters);
        Evaluations += block.Samples * block.Transform.PathsPerSample;
        workers.First.Run(block, tally);
        return tally;
    }

    public void Dispose() => pools.ForEach(pool => pool.Release());
}
