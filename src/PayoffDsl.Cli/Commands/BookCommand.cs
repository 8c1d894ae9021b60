using System.CommandLine;

namespace PayoffDsl.Cli;

/// <summary>`payoff price` and `payoff greeks`, for each row of a book.</summary>
internal sealed class BookCommand(
    Request request, Book book, BookOutputs outputs, Journal journal, ClusterWork? cluster)
{
    public static Option[] OwnOptions { get; } =
    [
        Options.Sheet, Options.Column, Options.Carry, Options.CarryAll, Options.Out, Options.Totals, Options.Delimiter,
        Options.Resume, Options.Cluster, Options.Key, Options.Membership,
    ];

    public static ExitCode Run(Request request, bool withGreeks)
    {
        if (request.Has(Options.Key) != UsesCluster(request))
        {
            throw new InputException(request.Has(Options.Key)
                ? "--key is for a cluster. Pass --cluster too, or leave it out."
                : ClusterFlags.NoKey);
        }

        string path = request.Get(Options.Book)!;
        using var file = new SheetFile(path, "book", InputLimits.BookBytes, request.Reading);
        using var outputs = new BookOutputs(request);
        PricingJob job =
            request.ReadJob() with { WithGreeks = withGreeks, WithCashFlows = request.Has(Options.Report) };
        var options = new BookOptions(
            request.Reading with { Today = job.Market?.Today ?? request.Reading.Today },
            request.Get(Options.Sheet),
            request.Get(Options.Carry) ?? [],
            [.. (request.Get(Options.Column) ?? []).Select(ReadMapping)])
        {
            Folder = Path.GetDirectoryName(path),
        };
        using var journal =
            new Journal(outputs.JournalPath, () => RunPrint.Of(request, file, job), request.Get(Options.Resume));
        var book = new Book(file, new Products(job), options, request.Cancellation);
        if (book.Survey.Trades == 0)
        {
            Terminal.Warn($"{book.Header.Sheet.Name} has a header but no trades.");
        }

        using ClusterWork? cluster = UsesCluster(request) ? ClusterWork.Connect(request, book) : null;
        return new BookCommand(request, book, outputs, journal, cluster).Run();
    }

    private static bool UsesCluster(Request request) => request.Has(Options.Cluster) || request.Has(Options.Membership);

    private static (string, string) ReadMapping(string text) => text.LastIndexOf('=') is > 0 and var sign
        ? (text[..sign].Trim(), text[(sign + 1)..].Trim())
        : throw new InputException(
            $"--column takes Title=Parameter, such as --column PC=Type, but got {Failure.Quote(text)}.");

    private ExitCode Run()
    {
        var totals = new BookTotals(book);
        List<IBookWriter> writers = [.. outputs.Start(book), totals, new RowLog(book)];
        ExitCode ending = Price(writers, totals.Whole);
        writers.ForEach(writer => writer.Finish());
        string count = $"{Figures.Count(totals.Priced)} of {Figures.Count(book.Survey.Trades, "trade")}";
        book.Defaults.ToList().ForEach(Terminal.Note);
        if (ending != ExitCode.Success)
        {
            Terminal.Note(
                $"{(ending == ExitCode.Interrupted ? "Interrupted" : "Every worker was lost")} after pricing {count}."
                    + (outputs.KeepPart() is { } kept ? $" They are in {kept}." : "")
                    + (journal.Save() ? " Add --resume to go on from there." : ""));
            return ending;
        }

        outputs.Commit(book, totals);
        journal.Delete();
        string[] files = [.. BookOutputs.Flags.Select(request.Get).OfType<string>().Except(["-"])];
        if (totals.Priced < book.Survey.Trades || files.Length > 0)
        {
            Terminal.Note(files.Length > 0 ? $"Priced {count} into {string.Join(", ", files)}." : $"Priced {count}.");
        }

        return totals.Priced < book.Survey.Trades ? ExitCode.Failed : ExitCode.Success;
    }

    /// <summary>Hands each row's result to the writers, in order. Returns Success if it came to the last.</summary>
    private ExitCode Price(List<IBookWriter> writers, Sum whole)
    {
        bool sharesTerminal = !Console.IsOutputRedirected && outputs.TakesStandardOutput;
        using var progress = new ProgressBar("Pricing");
        void Take(RowTask task)
        {
            string? error = task.Outcome!.Error is null ? null : book.Describe(task.Row, task.Outcome);
            var priced = new PricedRow(task.Row, task.Entry.Position, task.Outcome.Result, error);
            writers.ForEach(writer => writer.Write(priced));
            long done = whole.Trades + whole.LeftOut;
            if (!sharesTerminal)
            {
                progress.Draw(
                    (double)done / book.Survey.Trades,
                    () => $"{Figures.Count(done)} of {Figures.Count(book.Survey.Trades)}");
            }
        }

        IEnumerable<Func<RowTask>> rows = book.Rows.Select((row, number) => (Func<RowTask>)(() =>
        {
            request.Cancellation.ThrowIfCancellationRequested();
            return new(number, row, book.Read(row), journal);
        }));
        try
        {
            if (cluster is not null)
            {
                return cluster.Price(rows, Take, request.Cancellation) ? ExitCode.Success : ExitCode.Failed;
            }

            PriceHere(rows, Take);
            return ExitCode.Success;
        }
        catch (OperationCanceledException) when (request.Cancellation.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
    }

    private void PriceHere(IEnumerable<Func<RowTask>> rows, Action<RowTask> take)
    {
        // A thread to a trade, unless there are too few. Neither choice changes a result.
        int threads = request.Threads ?? Environment.ProcessorCount;
        int workers = (int)Math.Clamp(book.Survey.Trades, 1, threads);
        var pricer = new TradePricer(book.Layout.Products);
        RowTask Price(RowTask task) => task.Outcome is null
            ? task.Finish(pricer.Price(task.Entry.Trade!, threads / workers, request.Cancellation))
            : task;
        OrderedWork.Run(rows, workers, read => Price(read()), take);
    }
}
