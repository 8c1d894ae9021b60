using System.CommandLine;

namespace PayoffDsl.Cli;

/// <summary>`payoff price` and `payoff greeks`, for each row of a book.</summary>
internal sealed class BookCommand(Request request, Book book, BookOutputs outputs)
{
    public static Option[] OwnOptions { get; } =
    [
        Options.Sheet, Options.Column, Options.Carry, Options.CarryAll, Options.Out, Options.Totals, Options.Delimiter,
    ];

    public static ExitCode Run(Request request, bool withGreeks)
    {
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
        var book = new Book(file, new Products(job), options, request.Cancellation);
        if (book.Survey.Trades == 0)
        {
            Terminal.Warn($"{book.Header.Sheet.Name} has a header but no trades.");
        }

        return new BookCommand(request, book, outputs).Run();
    }

    private static (string, string) ReadMapping(string text) => text.LastIndexOf('=') is > 0 and var sign
        ? (text[..sign].Trim(), text[(sign + 1)..].Trim())
        : throw new InputException(
            $"--column takes Title=Parameter, such as --column PC=Type, but got {Failure.Quote(text)}.");

    private ExitCode Run()
    {
        var totals = new BookTotals(book);
        List<IBookWriter> writers = [.. outputs.Start(book), totals, new RowLog(book)];
        bool isComplete = Price(writers, totals.Whole);
        writers.ForEach(writer => writer.Finish());
        string count = $"{Figures.Count(totals.Priced)} of {Figures.Count(book.Survey.Trades, "trade")}";
        book.Defaults.ToList().ForEach(Terminal.Note);
        if (!isComplete)
        {
            Terminal.Note(
                $"Interrupted after pricing {count}."
                    + (outputs.KeepPart() is { } kept ? $" They are in {kept}." : ""));
            return ExitCode.Interrupted;
        }

        outputs.Commit(book, totals);
        string[] files = [.. BookOutputs.Flags.Select(request.Get).OfType<string>().Except(["-"])];
        if (totals.Priced < book.Survey.Trades || files.Length > 0)
        {
            Terminal.Note(files.Length > 0 ? $"Priced {count} into {string.Join(", ", files)}." : $"Priced {count}.");
        }

        return totals.Priced < book.Survey.Trades ? ExitCode.Failed : ExitCode.Success;
    }

    /// <summary>Hands each row's result to the writers, in order. Returns false if it was interrupted.</summary>
    private bool Price(List<IBookWriter> writers, Sum whole)
    {
        // A thread to a trade, unless there are too few. Neither choice changes a result.
        int threads = book.Layout.Products.Job.Options.Threads ?? Environment.ProcessorCount;
        int workers = (int)Math.Clamp(book.Survey.Trades, 1, threads);
        var pricer = new TradePricer(book.Layout.Products);
        PricedRow Price(SheetRow row)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            BookEntry entry = book.Read(row);
            TradeOutcome outcome = entry.Fault ?? pricer.Price(entry.Trade!, threads / workers, request.Cancellation);
            return new(row, entry.Position, outcome.Result, outcome.Error is null ? null : book.Describe(row, outcome));
        }

        bool sharesTerminal = !Console.IsOutputRedirected && outputs.TakesStandardOutput;
        using var progress = new ProgressBar("Pricing");
        try
        {
            OrderedWork.Run(book.Rows, workers, Price, priced =>
            {
                writers.ForEach(writer => writer.Write(priced));
                long done = whole.Trades + whole.LeftOut;
                if (!sharesTerminal)
                {
                    progress.Draw(
                        (double)done / book.Survey.Trades,
                        () => $"{Figures.Count(done)} of {Figures.Count(book.Survey.Trades)}");
                }
            });
            return true;
        }
        catch (OperationCanceledException) when (request.Cancellation.IsCancellationRequested)
        {
            return false;
        }
    }
}
