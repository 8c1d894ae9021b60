using System.Runtime.ExceptionServices;

namespace PayoffDsl.Cli;

internal static class OrderedWork
{
    // How far the threads may run ahead of one slow item. It bounds the memory.
    private const int WindowPerThread = 64;

    /// <summary>Works on items on several threads, and hands on the results one by one, in the items' order.</summary>
    public static void Run<TItem, TResult>(
        IEnumerable<TItem> items, int threads, Func<TItem, TResult> work, Action<TResult> take)
    {
        using IEnumerator<TItem> source = items.GetEnumerator();
        Dictionary<long, TResult> finished = [];
        long claimed = 0, taken = 0;
        Exception? failure = null;

        Thread[] workers = [.. Enumerable.Range(0, threads).Select(_ => new Thread(Work))];
        Array.ForEach(workers, worker => worker.Start());
        Array.ForEach(workers, worker => worker.Join());
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        void Work()
        {
            try
            {
                while (Claim() is var (number, item))
                {
                    Finish(number, work(item));
                }
            }
            catch (Exception error)
            {
                lock (finished)
                {
                    failure ??= error;
                    Monitor.PulseAll(finished);
                }
            }
        }

        (long, TItem)? Claim()
        {
            lock (finished)
            {
                while (failure is null && claimed - taken >= WindowPerThread * threads)
                {
                    Monitor.Wait(finished);
                }

                return failure is null && source.MoveNext() ? (claimed++, source.Current) : null;
            }
        }

        void Finish(long number, TResult result)
        {
            lock (finished)
            {
                for (finished[number] = result; finished.Remove(taken, out TResult? next); taken++)
                {
                    take(next);
                }

                Monitor.PulseAll(finished);
            }
        }
    }
}
