namespace PayoffDsl.Cluster;

/// <summary>What a worker does with a row. To the cluster, a job, a row and a result are only text.</summary>
internal interface IRowWork
{
    /// <summary>How many rows it works on at once.</summary>
    int Threads { get; }

    /// <summary>Returns a row's result, which says so itself if the row failed.</summary>
    Task<string> Run(string job, string row, CancellationToken cancellation);

    /// <summary>Lets go of all that it holds for a job.</summary>
    void Forget(string job);
}
