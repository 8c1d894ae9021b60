using System.Runtime.ExceptionServices;

namespace PayoffDsl.Sampling;

/// <summary>Shares numbered blocks between the calling thread and helpers from the thread pool.</summary>
/// <remarks>
/// Unlike <see cref="Parallel"/>, the caller waits only for helpers that are in the middle of a block, never for one
/// that is still queued. So a busy pool slows a run down to one thread, but cannot stall it.
/// </remarks>
/// <param name="threads">The most threads to use.</param>
/// <param name="blocks">The number of blocks.</param>
/// <param name="runBlock">Is given the number of its thread, and that of a block.</param>
/// <param name="cancellationToken">Stops it between blocks.</param>
internal sealed class BlockCrew(int threads, int blocks, Action<int, int> runBlock, CancellationToken cancellationToken)
{
    private readonly object gate = new();
    private int claimed = -1;
    private int working;
    private int failedBlock = int.MaxValue;
    private Exception? failure;

    public void Run()
    {
        for (int thread = 1; thread < Math.Min(threads, blocks); thread++)
        {
            ThreadPool.QueueUserWorkItem(Help, thread, preferLocal: false);
        }

        Work(0);
        lock (gate)
        {
            while (working > 0)
            {
                Monitor.Wait(gate);
            }
        }

        cancellationToken.ThrowIfCancellationRequested();
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }

    private void Help(int thread)
    {
        lock (gate)
        {
            working++;
        }

        Work(thread);
        lock (gate)
        {
            working--;
            Monitor.Pulse(gate);
        }
    }

    // Blocks are claimed in order and always finished, so every block below a failed one has run.
    private void Work(int thread)
    {
        for (int block; (block = Interlocked.Increment(ref claimed)) < blocks;)
        {
            try
            {
                cancellationToken.ThrowIfCancellationRequested();
                runBlock(thread, block);
            }
            catch (Exception error)
            {
                Volatile.Write(ref claimed, blocks);
                lock (gate)
                {
                    (failedBlock, failure) = block < failedBlock ? (block, error) : (failedBlock, failure);
                }
            }
        }
    }
}
