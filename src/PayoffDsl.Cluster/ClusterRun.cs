using System.Collections.Concurrent;
using System.Diagnostics;

namespace PayoffDsl.Cluster;

/// <summary>One job on a cluster. It feeds each worker that Orleans lists, for as long as it is listed.</summary>
internal sealed class ClusterRun : IAsyncDisposable
{
    private static readonly TimeSpan Watch = TimeSpan.FromSeconds(0.5), FirstLook = TimeSpan.FromMilliseconds(20);

    // For so long no worker may answer, as when the one that the client goes through has just died.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(20), ToClose = TimeSpan.FromSeconds(1);

    private readonly Connection connection;
    private readonly ClientSettings settings;
    private readonly Guid run = Guid.NewGuid();
    private readonly RowQueue rows = new();
    private readonly CancellationTokenSource ending = new();
    private readonly ConcurrentDictionary<SiloAddress, (Feeder Feeder, CancellationTokenSource Stop)> feeders = [];
    private readonly Task listing;

    private ClusterRun(Connection connection, ClientSettings settings)
    {
        (this.connection, this.settings) = (connection, settings);
        listing = Task.Run(FollowTheMembership);
        Lost = Task.Run(WaitForSilence);
    }

    /// <summary>How many rows keep all the workers busy, with room to pass a slow one.</summary>
    public int Window => 4 * Feeder.LargestBatch * (1 + Threads);

    /// <summary>Ends when no worker has answered for a while.</summary>
    public Task Lost { get; }

    private int Threads => feeders.Values.Sum(each => each.Feeder.Threads);

    /// <summary>Returns once some worker has the job.</summary>
    /// <exception cref="ClusterException">None can be used.</exception>
    public static async Task<ClusterRun> Start(ClientSettings settings, CancellationToken cancellation)
    {
        var started = new ClusterRun(await Connection.Open(settings, cancellation), settings);
        try
        {
            while (started.Threads == 0)
            {
                string?[] refusals = [.. started.feeders.Values.Select(each => each.Feeder.Refusal)];
                await (refusals is [{ } refusal, ..] && !refusals.Contains(null) ? throw new ClusterException(refusal)
                    : started.Lost.IsCompleted ? throw new ClusterException("No worker took the job. Start one.")
                    : Task.Delay(FirstLook, cancellation));
            }

            return started;
        }
        catch
        {
            await started.DisposeAsync();
            throw;
        }
    }

    /// <summary>Returns a row's result, from whichever worker has room. Call it from one thread.</summary>
    public Task<string> Submit(string row) => rows.Add(row);

    public async ValueTask DisposeAsync()
    {
        Task closing = Task.WhenAll([.. feeders.Values.Select(each => each.Feeder.Close())]);
        await ending.CancelAsync();
        await Task.WhenAll(closing, listing).WaitAsync(ToClose).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await connection.Close(ToClose);
    }

    private async Task FollowTheMembership()
    {
        while (!ending.IsCancellationRequested)
        {
            SiloAddress[] listed = await connection.ListWorkers(ending.Token) ?? [.. feeders.Keys];
            foreach (SiloAddress gone in feeders.Keys.Except(listed))
            {
                feeders.TryRemove(gone, out (Feeder Feeder, CancellationTokenSource Stop) its);
                await its.Stop.CancelAsync();
                its.Stop.Dispose();
                settings.Warn($"The worker at {gone.Endpoint} has left. Its unfinished rows go to the others.");
            }

            foreach (SiloAddress worker in listed.Except(feeders.Keys))
            {
                var feeder = new Feeder(connection.Grain(RunGrain.KeyOf(run, worker)), worker, settings, rows);
                feeders[worker] = (feeder, CancellationTokenSource.CreateLinkedTokenSource(ending.Token));
                _ = Feed(feeder, feeders[worker].Stop.Token);
            }

            await Task.Delay(Watch, ending.Token);
        }
    }

    private async Task Feed(Feeder feeder, CancellationToken stop)
    {
        await feeder.Run(stop);
        if (feeder.Refusal is { } refusal && feeders.Values.Any(each => each.Feeder.Refusal is null))
        {
            settings.Warn($"{refusal} It is left out.");
        }
    }

    private async Task WaitForSilence()
    {
        for (long heard = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(heard) < Silence;)
        {
            await Task.Delay(Watch, ending.Token);
            heard = Threads > 0 ? Stopwatch.GetTimestamp() : heard;
        }
    }
}
