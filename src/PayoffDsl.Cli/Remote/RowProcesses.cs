using PayoffDsl.Cluster;

namespace PayoffDsl.Cli;

/// <summary>
/// A worker's processes: one at work for each thread, and kept from row to row while their job lasts.
/// </summary>
internal sealed class RowProcesses(int threads, TimeSpan limit) : IRowWork, IDisposable
{
    // A process may be ended from outside, so one death is not yet the row's doing.
    private const int Tries = 2;

    private readonly SemaphoreSlim free = new(threads);
    private readonly List<RowProcess> idle = [];

    public int Threads => threads;

    public async Task<string> Run(string job, string row, CancellationToken cancellation)
    {
        await free.WaitAsync(cancellation);
        try
        {
            for (int tried = 0; tried < Tries; tried++)
            {
                if (await Try(job, row, cancellation) is { } result)
                {
                    return result;
                }
            }

            return Failed("The payoff ended its process on the worker, as a stack overflow or a lack of memory does.");
        }
        catch (TimeoutException)
        {
            return Failed(Invariant($"It passed the worker's time limit of {limit.TotalSeconds} s. ") +
                "Take fewer samples, or start the workers with a longer --time-limit.");
        }
        finally
        {
            free.Release();
        }
    }

    public void Forget(string job) => EndIdle(process => ReferenceEquals(process.Job, job));

    public void Dispose()
    {
        EndIdle(_ => true);
        free.Dispose();
    }

    private static string Failed(string reason) => Wire.Write(new TradeOutcome(null, reason, null));

    private async Task<string?> Try(string job, string row, CancellationToken cancellation)
    {
        RowProcess process = TakeIdle(job) ?? new(job);
        string? result = null;
        try
        {
            return result = await process.Run(row, limit, cancellation);
        }
        finally
        {
            lock (idle)
            {
                // A run is cancelled before it is forgotten.
                if (result is null || cancellation.IsCancellationRequested)
                {
                    process.Dispose();
                }
                else
                {
                    idle.Add(process);
                }
            }
        }
    }

    /// <summary>Two runs can take turns on every thread. With more, the process that has waited longest goes.</summary>
    private RowProcess? TakeIdle(string job)
    {
        lock (idle)
        {
            RowProcess? found = idle.FindLast(process => ReferenceEquals(process.Job, job));
            RowProcess? spare = found is null && idle.Count > threads ? idle[0] : null;
            idle.Remove((found ?? spare)!);
            spare?.Dispose();
            return found;
        }
    }

    private void EndIdle(Predicate<RowProcess> ends)
    {
        lock (idle)
        {
            idle.FindAll(ends).ForEach(process => process.Dispose());
            idle.RemoveAll(ends);
        }
    }
}
