namespace PayoffDsl.Cli;

/// <summary>
/// The finished rows of a run, from which --resume goes on. A row that failed is left out, and so is tried again.
/// Threads share it.
/// </summary>
internal sealed class Journal : IDisposable
{
    // A run that ends sooner than this, on fewer rows, writes nothing unless it is cut short.
    private const int HoldMilliseconds = 2000, MostHeld = 256;

    private const string Afresh = "Leave out --resume to start again.";

    private readonly string path;
    private readonly Func<RunPrint> print;
    private readonly List<JournalLine> held = [];
    private readonly Timer timer;
    private JournalFile? file;
    private bool isClosed;

    /// <param name="path">Its file.</param>
    /// <param name="print">Digests the run's inputs.</param>
    /// <param name="resumes">Whether to take up the rows of an earlier run.</param>
    /// <exception cref="InputException">There are none, or they are of other inputs.</exception>
    public Journal(string path, Func<RunPrint> print, bool resumes)
    {
        (this.path, this.print) = (path, print);
        if (resumes)
        {
            file = Resume();
            Terminal.Note($"Going on from {Figures.Count(file.Rows, "finished row")}.");
        }
        else if (File.Exists(path))
        {
            Terminal.Warn(
                $"This starts again, though --resume would go on from '{path}'. That file is kept as '{Earlier}' " +
                "once this run has rows of its own, and until it is complete.");
        }

        timer = new(_ => Save(evenIfEmpty: false), null, HoldMilliseconds, HoldMilliseconds);
    }

    private string Earlier => path + ".old";

    /// <summary>Returns what an earlier run found for a row, or null.</summary>
    public TradeOutcome? Find(int number, Trade trade) => file?.Find(number) is not { } line ? null
        : line.Matrices == MatricesOf(trade) ? new(line.Result, null, null)
        : throw new InputException($"The run in '{path}' cannot be resumed. A matrix's file has changed. {Afresh}");

    public void Keep(int number, Trade trade, TradeOutcome outcome)
    {
        lock (held)
        {
            held.AddRange(outcome.Result is { } result ? [new(number, MatricesOf(trade), result)] : []);
            if (held.Count >= MostHeld)
            {
                Save();
            }
        }
    }

    /// <summary>Writes what it holds, and returns whether the run can be resumed.</summary>
    public bool Save(bool evenIfEmpty = true)
    {
        lock (held)
        {
            try
            {
                if (!isClosed && (evenIfEmpty || held.Count > 0))
                {
                    (file ??= Begin()).Append(held);
                }
            }
            catch (Exception error) when (Failure.IsAboutAFile(error))
            {
                isClosed = true;
                Terminal.Warn(
                    $"This run cannot be resumed, since '{path}' cannot be written. {Failure.Describe(error)}");
            }

            held.Clear();
            return !isClosed;
        }
    }

    /// <summary>Removes the files, once the whole result is safe.</summary>
    public void Delete()
    {
        bool wasOpen = !isClosed;
        Dispose();
        Array.ForEach(Array.FindAll([path, Earlier], name => wasOpen && File.Exists(name)), File.Delete);
    }

    public void Dispose()
    {
        lock (held)
        {
            isClosed = true;
            timer.Dispose();
            file?.Dispose();
        }
    }

    /// <summary>A cell may name a file, which no digest of the book covers.</summary>
    private static string? MatricesOf(Trade trade) => trade.Settings.Values.Any(each => each.Matrix is not null)
        ? RunPrint.Digest(trade.Settings.OrderBy(each => each.Key, StringComparer.Ordinal)
            .Select(each => each.Value.Matrix).OfType<LabelledMatrix>().Select(Wire.Write))
        : null;

    private JournalFile Begin()
    {
        if (File.Exists(path))
        {
            File.Move(path, Earlier, overwrite: true);
        }

        return JournalFile.Create(path, print());
    }

    private JournalFile Resume()
    {
        try
        {
            return JournalFile.Open(path, print());
        }
        catch (Exception error) when (Failure.IsAboutAFile(error))
        {
            throw new InputException(error is FileNotFoundException or DirectoryNotFoundException
                ? $"There is no unfinished run to resume: '{path}' does not exist. {Afresh}"
                : $"The run in '{path}' cannot be resumed. {Failure.Describe(error)} {Afresh}");
        }
    }
}
