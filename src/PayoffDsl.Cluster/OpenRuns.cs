using System.Collections.Concurrent;

namespace PayoffDsl.Cluster;

/// <summary>
/// The runs that a worker has a job for. Its grains keep nothing, since Orleans may replace them when another worker
/// dies, and that must not cost this one its job or the rows in hand.
/// </summary>
internal sealed class OpenRuns : IDisposable
{
    // A client calls every few seconds while it has rows here, so one that is silent for this long has gone or is idle.
    private const int AbandonedMilliseconds = 60_000;

    private readonly IRowWork work;
    private readonly ConcurrentDictionary<string, OpenRun> runs = [];
    private readonly Timer sweeper;

    public OpenRuns(IRowWork work) =>
        (this.work, sweeper) = (work, new(_ => Sweep(), null, AbandonedMilliseconds, AbandonedMilliseconds / 4));

    public bool Has(string run) => runs.ContainsKey(run);

    public void Open(string run, string job) => runs.TryAdd(run, new(job));

    /// <summary>Starts a batch unless it has started, and returns its results unless they take too long.</summary>
    public async Task<string[]?> Run(string run, long batch, string[] rows)
    {
        OpenRun open = runs.GetValueOrDefault(run) ?? throw new InvalidOperationException("The run has no job here.");
        open.Called = Environment.TickCount64;
        Task<string[]> results = open.Batches.GetOrAdd(
            batch, _ => Task.Run(() => Task.WhenAll(rows.Select(row => work.Run(open.Job, row, open.Closing.Token)))));
        await ((Task)results).WaitAsync(Hosting.LongestCall).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return results.IsCompleted && open.Batches.TryRemove(batch, out _) ? await results : null;
    }

    public void Close(string run)
    {
        if (runs.TryRemove(run, out OpenRun? open))
        {
            open.Closing.Cancel();
            work.Forget(open.Job);
        }
    }

    public void Dispose()
    {
        sweeper.Dispose();
        runs.Keys.ToList().ForEach(Close);
    }

    private void Sweep() => runs.Where(run => Environment.TickCount64 - run.Value.Called > AbandonedMilliseconds)
        .ToList().ForEach(run => Close(run.Key));

    private sealed record OpenRun(string Job)
    {
        public CancellationTokenSource Closing { get; } = new();

        public ConcurrentDictionary<long, Task<string[]>> Batches { get; } = [];

        public long Called { get; set; } = Environment.TickCount64;
    }
}
