using System.CommandLine;

namespace PayoffDsl.Cli;

/// <summary>
/// The files that a book's run writes. They are opened before any pricing, and replaced after all of it.
/// </summary>
internal sealed class BookOutputs : IDisposable
{
    private readonly Request request;
    private readonly List<IDisposable?> owned = [];
    private readonly OutputFile? rows, sums, page;
    private ICellWriter? cells;

    public BookOutputs(Request request)
    {
        this.request = request;
        OutputFile?[] files = [.. Flags.Select(flag => Own(request.CreateOutput(flag)))];
        (rows, sums, page) = (files[0], files[1], files[2]);
        string[] paths = [.. files.OfType<OutputFile>().Select(file => file.Target)];
        if (paths.Distinct().Count() < paths.Length
            || (request.WantsJson && (sums?.IsStandardOutput == true || page?.IsStandardOutput == true)))
        {
            throw new InputException(
                "Two of --out, --json, --totals and --report write to one place. Give each its own.");
        }

        if (new[] { rows, sums }.FirstOrDefault(file =>
            file?.Extension is ".xls" or ".xlsm" or ".xlsb" or ".ods") is { } odd)
        {
            throw new InputException($"payoff cannot write {odd.Extension} files. Use .xlsx, .csv or .json.");
        }
    }

    public static Option<string>[] Flags => [Options.Out, Options.Totals, Options.Report];

    /// <summary>Whether standard output is for a program, so that tables for people go to standard error.</summary>
    public bool TakesStandardOutput =>
        request.WantsJson || new[] { rows, sums, page }.Any(file => file?.IsStandardOutput == true);

    /// <summary>Where the finished rows are kept: beside the first output file, or else in the user's cache.</summary>
    public string JournalPath =>
        new[] { rows, sums, page }.FirstOrDefault(file => file?.IsDraft == true) is { } first
            ? first.Target + ".resume"
            : Path.Combine(
                CacheEntry.Root ?? Path.GetTempPath(),
                "unfinished",
                RunPrint.Digest([Path.GetFullPath(request.Get(Options.Book)!)]) + ".resume");

    public List<IBookWriter> Start(Book book)
    {
        bool carriesAll = request.Get(Options.CarryAll);
        List<IBookWriter> writers = [];
        if (rows is not null && !(rows.IsStandardOutput && request.WantsJson))
        {
            writers.Add(rows.Extension == ".json"
                ? Own(new JsonBookWriter(rows.Stream, book, carriesAll))
                : new CellBookWriter(cells = CellsOn(rows, book), book, carriesAll));
        }

        if (request.WantsJson)
        {
            writers.Add(Own(new JsonBookWriter(Terminal.OutStream, book, carriesAll)));
        }
        else if (rows is null && page is null && !TakesStandardOutput)
        {
            writers.Add(new TableBookWriter(book, carriesAll));
        }

        return writers;
    }

    /// <summary>Returns the name under which the finished rows were kept, if they were. A part has no totals.</summary>
    public string? KeepPart()
    {
        cells?.Finish();
        return rows?.CommitPartial();
    }

    public void Commit(Book book, BookTotals totals)
    {
        var writer = new TotalsWriter(totals);
        if (cells is WorkbookCellWriter)
        {
            writer.Write(cells);
        }

        cells?.Finish();
        rows?.Commit();
        if (request.Get(Options.Resume))
        {
            rows?.DeletePartial();
        }

        if (sums?.Extension == ".json")
        {
            writer.WriteJson(sums.Stream);
        }
        else if (sums is not null)
        {
            ICellWriter own = CellsOn(sums, book);
            writer.Write(own);
            own.Finish();
        }

        sums?.Commit();
        page?.Stream.Write(Terminal.Utf8.GetBytes(new RiskReport(book, totals).ToHtml()));
        page?.Commit();
        if (book.HasTotals)
        {
            writer.Print(TakesStandardOutput ? Terminal.Note : Terminal.Print, withRisks: page is null);
        }

        if ((book.HasTotals || sums is not null || page is not null) && totals.Omissions is { } omissions)
        {
            Terminal.Warn(omissions);
        }
    }

    public void Dispose() => Enumerable.Reverse(owned).ToList().ForEach(each => each?.Dispose());

    private ICellWriter CellsOn(OutputFile file, Book book) =>
        Own<ICellWriter>(
            file.Extension == ".xlsx"
                ? new WorkbookCellWriter(file.Stream)
                : new CsvCellWriter(file, book.Survey.IsAscii));

    private T Own<T>(T item)
        where T : IDisposable?
    {
        owned.Add(item);
        return item;
    }
}
