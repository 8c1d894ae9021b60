using Orleans.Concurrency;

namespace PayoffDsl.Cluster;

/// <summary>
/// One run on one worker. Its key is the run and the worker's address. Its aliases and plain types let any two versions
/// get as far as <see cref="Version"/>.
/// </summary>
[Alias("payoff-run")]
internal interface IRunGrain : IGrainWithStringKey
{
    [Alias("version")]
    Task<string> Version();

    /// <summary>Returns the worker's threads if it has the job, and otherwise zero.</summary>
    [Alias("threads")]
    Task<int> Threads();

    /// <summary>Takes the job from a client of the worker's own version, and returns the worker's threads.</summary>
    [Alias("load")]
    Task<int> Load(string version, string job);

    /// <summary>Returns a batch's results, or null if they are not ready. Call again with the same batch.</summary>
    [Alias("run")]
    Task<string[]?> Run(long batch, string[] rows);

    [Alias("close")]
    Task Close();
}

/// <inheritdoc cref="IRunGrain"/>
[Reentrant]
internal sealed class RunGrain(IRowWork work, WorkerSettings settings, ILocalSiloDetails silo)
    : Grain, IRunGrain, IDisposable
{
    private readonly CancellationTokenSource closing = new();
    private readonly Dictionary<long, Task<string[]>> batches = [];
    private string? job;

    public static string KeyOf(Guid run, SiloAddress worker) => $"{run:N}/{worker.ToParsableString()}";

    public Task<string> Version() => Task.FromResult(settings.Version);

    public Task<int> Threads() => Task.FromResult(job is null ? 0 : work.Threads);

    public Task<int> Load(string version, string job)
    {
        if (version != settings.Version)
        {
            settings.Say($"Refused a client of version {version}. This worker's is {settings.Version}.");
            throw new InvalidOperationException($"The worker's version is {settings.Version}, and not {version}.");
        }

        // Orleans places a grain elsewhere if its own worker has gone. That other worker has a grain already.
        if (!this.GetPrimaryKeyString().EndsWith(silo.SiloAddress.ToParsableString(), StringComparison.Ordinal))
        {
            DeactivateOnIdle();
            throw new InvalidOperationException("The worker has gone.");
        }

        this.job ??= job;
        settings.Say("Took a job.");
        return Threads();
    }

    public async Task<string[]?> Run(long batch, string[] rows)
    {
        string loaded = job ?? throw new InvalidOperationException("The worker has no job for this run.");
        if (!batches.TryGetValue(batch, out Task<string[]>? results))
        {
            CancellationToken token = closing.Token;
            batches[batch] = results = Task.Run(() => Task.WhenAll(rows.Select(row => work.Run(loaded, row, token))));
        }

        await ((Task)results).WaitAsync(Hosting.LongestCall)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (!results.IsCompleted)
        {
            return null;
        }

        batches.Remove(batch);
        return await results;
    }

    public async Task Close()
    {
        await closing.CancelAsync();
        DeactivateOnIdle();
    }

    // A client that vanishes stops calling, and Orleans then collects its grain.
    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await closing.CancelAsync();
        if (job is not null)
        {
            work.Forget(job);
        }
    }

    public void Dispose() => closing.Dispose();
}
