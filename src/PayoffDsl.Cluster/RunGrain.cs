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
internal sealed class RunGrain(OpenRuns runs, IRowWork work, WorkerSettings settings, ILocalSiloDetails silo)
    : Grain, IRunGrain
{
    private string Key => this.GetPrimaryKeyString();

    public static string KeyOf(Guid run, SiloAddress worker) => $"{run:N}/{worker.ToParsableString()}";

    public Task<string> Version() => Task.FromResult(settings.Version);

    public Task<int> Threads() => Task.FromResult(runs.Has(Key) ? work.Threads : 0);

    public Task<int> Load(string version, string job)
    {
        if (version != settings.Version)
        {
            settings.Say($"Refused a client of version {version}. This worker's is {settings.Version}.");
            throw new InvalidOperationException($"The worker's version is {settings.Version}, and not {version}.");
        }

        // Orleans places a grain elsewhere if its own worker has gone. That other worker has a grain already.
        if (!Key.EndsWith(silo.SiloAddress.ToParsableString(), StringComparison.Ordinal))
        {
            DeactivateOnIdle();
            throw new InvalidOperationException("The worker has gone.");
        }

        runs.Open(Key, job);
        settings.Say("Took a job.");
        return Threads();
    }

    public Task<string[]?> Run(long batch, string[] rows) => runs.Run(Key, batch, rows);

    public Task Close()
    {
        runs.Close(Key);
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}
