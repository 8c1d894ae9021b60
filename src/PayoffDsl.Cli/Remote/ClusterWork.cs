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
        Queue<(RowTask Row, Task<string>? Answer)> window = [];
        try
        {
            using IEnumerator<Func<RowTask>> source = rows.GetEnumerator();
            for (bool hasMore = true; hasMore || window.Count > 0;)
            {
                for (int room = run.Window - window.Count; room > 0 && (hasMore = hasMore && source.MoveNext()); room--)
                {
                    RowTask next = source.Current();
                    window.Enqueue((next, next.Outcome is null ? run.Submit(Wire.Write(next.Entry.Trade)) : null));
                }

                if (window.TryPeek(out (RowTask, Task<string>? Answer) first) && first.Answer is { } answer
                    && Task.WaitAny([answer, run.Lost], cancellation) > 0)
                {
                    return false;
                }

                while (window.TryPeek(out first) && first.Answer?.IsCompleted != false)
                {
                    take(Finished(window.Dequeue()));
                }
            }

            return true;
        }
        finally
        {
            // Rows that overtook an unfinished one are kept for a resumed run.
            window.Where(each => each.Answer?.IsCompleted == true).ToList().ForEach(each => Finished(each));
        }
    }

    public void Dispose()
    {
        run.DisposeAsync().AsTask().GetAwaiter().GetResult();
        key.Dispose();
    }

    private static RowTask Finished((RowTask Row, Task<string>? Answer) each) =>
        each.Answer is null ? each.Row : each.Row.Finish(Wire.Read<TradeOutcome>(each.Answer.Result));
}
