using PayoffDsl.Sampling;
using PayoffDsl.Verification;

namespace PayoffDsl.Pricing.Engine;

/// <summary>The workers on one kind of kernel, each made when its thread first needs it.</summary>
internal sealed class WorkerPool(Func<PayoffKernel> newKernel, int threads, CancellationToken cancellationToken)
{
    private readonly Worker?[] workers = new Worker?[threads];

    public int Count => workers.Length;

    public Func<PayoffKernel> NewKernel => newKernel;

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>The worker that is free for the calling thread between rounds.</summary>
    public Worker First => this[0];

    public Worker this[int thread] => workers[thread] ??= new Worker(newKernel());

    /// <summary>Checks the first worker's kernel against the user's own method.</summary>
    public void CheckKernel(IPayoff payoff, long seed, Budget budget)
    {
        // A run with a tolerance may stop long before its limit.
        const long SamplesToTolerance = 1 << 17;
        long samples = budget.HasTolerance ? Math.Min(budget.Limit, SamplesToTolerance) : budget.Limit;
        if (!KernelCheck.Run(payoff, () => First.Kernel, seed, samples))
        {
            Release();
        }
    }

    /// <summary>
    /// Runs the blocks numbered from 0, on all threads. If any throws, the exception of the lowest-numbered one is
    /// rethrown as it is, so that a failure is as reproducible as a result.
    /// </summary>
    public void ForEachBlock(int blocks, Action<Worker, int> runBlock) =>
        new BlockCrew(Count, blocks, (thread, block) => runBlock(this[thread], block), cancellationToken).Run();

    /// <summary>
    /// Lets the workers go, so that new ones take their place. Call it before going on after the payoff has thrown: a
    /// kernel that stopped halfway may hold adjoints, which it would add to the next path's.
    /// </summary>
    public void Release()
    {
        Array.ForEach(workers, worker => worker?.Scratch.Return(worker.Kernel.Dimension));
        Array.Clear(workers);
    }
}
