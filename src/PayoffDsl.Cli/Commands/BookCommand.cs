using System.CommandLine;

namespace PayoffDsl.Cli;

/// <summary>`payoff price` and `payoff greeks`, for each row of a book.</summary>
internal sealed class BookCommand(Request request, Book book, PricingOptions options, bool withGreeks)
{
    // The output has every row's warnings. Standard error need not repeat them ten thousand times.
    private const int WarningsShown = 20;

    private long done, failed, warnings;

    public static Option[] OwnOptions { get; } =
        [Options.Out, Options.Decimal, Options.Delimiter, Options.Encoding, Options.Carry];

    public static ExitCode Run(Request request, PricingOptions options, bool withGreeks)
    {
        (char? delimiter, char? decimalMark) = (ReadDelimiter(request), ReadDecimalMark(request));
        using var file = new BookFile(request.Get(Options.Book)!, request.Get(Options.Encoding));
        using OutputFile? output = request.CreateOutput(Options.Out);
        Product product = request.LoadProduct();
        var header = new BookHeader(file, product, delimiter, request.Get(Options.Carry) ?? []);
        var book = new Book(file, product, header, decimalMark, request.Cancellation);
        if (book.Survey.Trades == 0)
        {
            Terminal.Warn($"{file.Name} has a header but no trades.");
        }

        return new BookCommand(request, book, options, withGreeks).PriceInto(output);
    }

    private static char? ReadDelimiter(Request request) => request.Get(Options.Delimiter) switch
    {
        null => null,
        "tab" or "\\t" => '\t',
        [not ('"' or '\r' or '\n' or ' ') and var single] => single,
        var other => throw new InputException(
            $"--delimiter takes 'tab' or one mark such as ';', but got {Failure.Quote(other)}."),
    };

    private static char? ReadDecimalMark(Request request) => request.Get(Options.Decimal)?.ToLowerInvariant() switch
    {
        null => null,
        "point" or "dot" or "." => '.',
        "comma" or "," => ',',
        var other => throw new InputException($"--decimal takes 'point' or 'comma', but got {Failure.Quote(other)}."),
    };

    private ExitCode PriceInto(OutputFile? output)
    {
        bool fileIsJson = request.Get(Options.Out)?.EndsWith(".json", StringComparison.OrdinalIgnoreCase) == true;
        bool takesStandardOutput = output?.Stream == Terminal.OutStream;
        List<IBookWriter> writers = [];
        if (output is not null && !(takesStandardOutput && request.WantsJson))
        {
            writers.Add(fileIsJson
                ? new JsonBookWriter(output.Stream, book)
                : new CsvBookWriter(output.Stream, book, withGreeks));
        }

        if (request.WantsJson || output is null)
        {
            writers.Add(request.WantsJson ? new JsonBookWriter(Terminal.OutStream, book) : new TableBookWriter(book));
        }

        bool isComplete = Price(
            writers, sharesTerminal: !Console.IsOutputRedirected && (request.WantsJson || takesStandardOutput));
        writers.ForEach(writer => writer.Finish());
        string count = $"{Figures.Count(done - failed)} of {Figures.Count(book.Survey.Trades, "trade")}";
        if (warnings > WarningsShown)
        {
            Terminal.Warn($"{Figures.Count(warnings - WarningsShown)} more warnings are left for --out or --json.");
        }

        if (!isComplete)
        {
            Terminal.Note($"Interrupted after pricing {count}."
                + (output?.CommitPartial() is { } kept ? $" They are in {kept}." : ""));
            return ExitCode.Interrupted;
        }

        output?.Commit();
        bool wroteFile = output is not null && !takesStandardOutput;
        if (failed > 0 || wroteFile)
        {
            Terminal.Note(wroteFile ? $"Priced {count} into {request.Get(Options.Out)}." : $"Priced {count}.");
        }

        return failed > 0 ? ExitCode.Failed : ExitCode.Success;
    }

    /// <summary>Returns false if it was interrupted.</summary>
    private bool Price(List<IBookWriter> writers, bool sharesTerminal)
    {
        // A thread to a trade, unless there are too few. Neither choice changes a result.
        int threads = options.Threads ?? Environment.ProcessorCount;
        int workers = (int)Math.Clamp(book.Survey.Trades, 1, threads);
        PricingOptions each = options with { Threads = threads / workers };
        using var progress = new ProgressBar("Pricing");
        try
        {
            OrderedWork.Run(book.Trades, workers, row => Price(row, each), priced =>
            {
                writers.ForEach(writer => writer.Write(priced));
                Report(priced);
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

    private PricedRow Price(BookRow row, PricingOptions each)
    {
        request.Cancellation.ThrowIfCancellationRequested();
        try
        {
            IPayoff payoff = book.Create(row);
            request.CheckMatrixFits(payoff);
            return new PricedRow(row, Valuation.Of(payoff, each, withGreeks, null, request.Cancellation), null);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new PricedRow(row, null, book.Describe(row, error));
        }
    }

    private void Report(PricedRow priced)
    {
        done++;
        if (priced.Error is not null)
        {
            failed++;
            Terminal.Error(priced.Error);
        }

        foreach (string warning in priced.Valuation?.Warnings ?? [])
        {
            if (++warnings <= WarningsShown)
            {
                Terminal.Warn($"{book.Locate(priced.Row)}: {warning}");
            }
        }
    }
}
