using System.Diagnostics;
using Orleans.Runtime.Placement;

namespace PayoffDsl.Cluster;

/// <summary>Keeps one worker busy. It takes a batch only when it has room, so a faster worker takes more.</summary>
internal sealed class Feeder(IRunGrain grain, SiloAddress worker, ClientSettings settings, RowQueue rows)
{
    public const int LargestBatch = 32;

    // Long enough to repay a call, and short enough that no worker is left with much at the end.
    private static readonly TimeSpan BatchTime = TimeSpan.FromSeconds(0.2), Pause = TimeSpan.FromSeconds(0.5);

    private volatile int threads;

    /// <summary>The worker's threads, or zero while it does not answer.</summary>
    public int Threads => threads;

    /// <summary>Why the worker cannot be used, if that is for good.</summary>
    public string? Refusal { get; private set; }

    /// <summary>Feeds it until it is stopped, and then has put back every row that has no result.</summary>
    public async Task Run(CancellationToken stop)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, worker);
        while (!stop.IsCancellationRequested && Refusal is null)
        {
            using var failed = CancellationTokenSource.CreateLinkedTokenSource(stop);
            try
            {
                // One batch more than it has threads is on its way while the others run.
                threads = await Open().WaitAsync(stop);
                await Task.WhenAll(Enumerable.Range(0, threads + Math.Sign(threads)).Select(_ => Feed(failed)));
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // Whatever went wrong, the worker gets no more rows until it answers again.
                threads = 0;
                await Task.Delay(Pause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    public Task Close() => threads > 0 ? grain.Close() : Task.CompletedTask;

    private async Task<int> Open()
    {
        if (await grain.Version() is var version && version != settings.Version)
        {
            // With no job, so that the worker's operator hears of it too.
            await ((Task)grain.Load(settings.Version, "")).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Refusal = $"The worker at {worker.Endpoint} is of version {version}, and this client is of " +
                $"{settings.Version}. Install the same version on both.";
            return 0;
        }

        return await grain.Threads() is > 0 and var ready ? ready : await grain.Load(settings.Version, settings.Job);
    }

    private async Task Feed(CancellationTokenSource failed)
    {
        for (int size = 1; ;)
        {
            (long batch, List<PendingRow> taken) = await rows.Take(size, failed.Token);
            long start = Stopwatch.GetTimestamp();
            try
            {
                string[] texts = [.. taken.Select(row => row.Text)];
                string[]? results = null;
                while (results is null)
                {
                    results = await grain.Run(batch, texts).WaitAsync(failed.Token);
                }

                taken.Zip(results).ToList().ForEach(each => each.First.Result.SetResult(each.Second));
            }
            catch
            {
                rows.PutBack(taken);
                await failed.CancelAsync();
                throw;
            }

            double fitting = taken.Count * (BatchTime / Stopwatch.GetElapsedTime(start));
            size = (int)Math.Clamp(Math.Min(fitting, 2 * size), 1, LargestBatch);
        }
    }
}
