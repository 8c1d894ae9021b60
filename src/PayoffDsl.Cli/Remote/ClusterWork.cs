using PayoffDsl.Cluster;

namespace PayoffDsl.Cli;

/// <summary>Prices a book's rows on a cluster's workers. Only a run that uses it loads Orleans.</summary>
internal sealed class ClusterWork(ClusterKey key, ClusterRun run) : IDisposable
{
    /// <summary>Returns once some worker has the book's job.</summary>
    public static ClusterWork Connect(Request request, Book book)
    {
        ClusterKey key = ClusterFlags.ReadKey(request);
        var settings = new ClientSettings(key, ClusterFlags.Version, Wire.Write(PortableJob.Of(book)), Terminal.Warn)
        {
            Workers = ClusterFlags.Addresses(request, Options.Cluster),
            Redis = request.Get(Options.Membership),
        };
        return new(key, ClusterFlags.Await(ClusterRun.Start(settings, request.Cancellation)));
    }

    /// <summary>Hands on each row's outcome in order. Returns false if every worker was lost.</summary>
    /// <exception cref="OperationCanceledException">The user interrupted it.</exception>
    public bool Price(IEnumerable<Func<RowTask>> rows, Action<RowTask> take, CancellationToken cancellation)
    {
        Queue<Task<RowTask>> window = [];
        using IEnumerator<Func<RowTask>> source = rows.GetEnumerator();
        for (bool hasMore = true; hasMore || window.Count > 0;)
        {
            for (int room = run.Window - window.Count; room > 0 && (hasMore = hasMore && source.MoveNext()); room--)
            {
                window.Enqueue(Finish(source.Current()));
            }

            if (window.TryPeek(out Task<RowTask>? first) && Task.WaitAny([first, run.Lost], cancellation) > 0)
            {
                return false;
            }

            while (window.TryPeek(out first) && first.IsCompleted)
            {
                take(window.Dequeue().GetAwaiter().GetResult());
            }
        }

        return true;
    }

    public void Dispose()
    {
        run.DisposeAsync().AsTask().GetAwaiter().GetResult();
        key.Dispose();
    }

    /// <summary>A row is kept for a resumed run as soon as it is priced, even if an earlier one is not.</summary>
    private async Task<RowTask> Finish(RowTask row) => row.Outcome is null
        ? row.Finish(Wire.Read<TradeOutcome>(await run.Submit(Wire.Write(row.Entry.Trade))))
        : row;
}
