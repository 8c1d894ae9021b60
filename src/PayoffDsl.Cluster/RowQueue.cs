using System.Threading.Channels;

namespace PayoffDsl.Cluster;

/// <summary>A row, and the one result that it will get, however many workers are given it.</summary>
internal sealed record PendingRow(long Number, string Text)
{
    public TaskCompletionSource<string> Result { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>The rows that no worker has. The earliest go first, since the output waits for them.</summary>
internal sealed class RowQueue
{
    private readonly Channel<PendingRow> waiting = Channel.CreateUnboundedPrioritized<PendingRow>(
        new() { Comparer = Comparer<PendingRow>.Create((one, other) => one.Number.CompareTo(other.Number)) });

    private long rows, batches;

    public Task<string> Add(string text)
    {
        var row = new PendingRow(rows++, text);
        waiting.Writer.TryWrite(row);
        return row.Result.Task;
    }

    public void PutBack(List<PendingRow> taken) => taken.ForEach(row => waiting.Writer.TryWrite(row));

    /// <summary>Waits for a row, and returns it with any more that there are, as a numbered batch.</summary>
    public async Task<(long Number, List<PendingRow> Rows)> Take(int most, CancellationToken cancellation)
    {
        List<PendingRow> taken = [await waiting.Reader.ReadAsync(cancellation)];
        while (taken.Count < most && waiting.Reader.TryRead(out PendingRow? row))
        {
            taken.Add(row);
        }

        return (Interlocked.Increment(ref batches), taken);
    }
}
