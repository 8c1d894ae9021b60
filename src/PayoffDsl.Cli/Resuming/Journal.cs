using System.Diagnostics;
using System.Text.Json;

namespace PayoffDsl.Cli;

/// <summary>
/// The finished rows of a run, from which --resume goes on: a heading, and then a line for each row in any order. A row
/// that failed is left out, and so is tried again. Threads share it.
/// </summary>
internal sealed class Journal(string path, Func<RunPrint> print) : IDisposable
{
    private const string Format = "payoff finished rows";
    private const int Version = 1;

    // A run that ends sooner than this, or on fewer rows, writes nothing unless it is cut short.
    private const int MostHeld = 256;
    private static readonly TimeSpan HoldFor = TimeSpan.FromSeconds(2);

    private readonly List<Line> held = [];
    private readonly List<(long Start, int Length)> places = [];
    private long written = Stopwatch.GetTimestamp();
    private FileStream? file;
    private bool hasFailed;

    /// <summary>How many rows an earlier run left.</summary>
    public int Resumed { get; private set; }

    /// <summary>Takes up an earlier run's rows.</summary>
    /// <exception cref="InputException">There are none, or they are of other inputs.</exception>
    public void Resume()
    {
        const string Afresh = "Leave out --resume to start again.";
        try
        {
            file = Open(FileMode.Open);
            using IEnumerator<(long Start, byte[] Bytes)> lines = WholeLines(file).GetEnumerator();
            Heading? heading =
                lines.MoveNext() ? Wire.Read<Heading>(Terminal.Utf8.GetString(lines.Current.Bytes)) : null;
            string? fault = heading is not { Format: Format, Run: not null } ? "it is not a file of finished rows"
                : heading.Version > Version ? "a newer payoff wrote it"
                : print().ChangeFrom(heading.Run) is { } changed ? $"{changed} changed"
                : null;
            long end = fault is null ? EndOf(lines.Current) : throw new InputException(
                $"The run in '{path}' cannot be resumed, since {fault}. {Afresh}");
            for (; lines.MoveNext() && NumberOf(lines.Current.Bytes) is { } number; end = EndOf(lines.Current))
            {
                places.AddRange(Enumerable.Repeat((0L, 0), Math.Max(0, number + 1 - places.Count)));
                (places[number], Resumed) = ((lines.Current.Start, lines.Current.Bytes.Length), Resumed + 1);
            }

            // A run that was killed may have written half a line.
            file.SetLength(end);
            file.Position = end;
        }
        catch (Exception error) when (error is JsonException || Failure.IsAboutAFile(error))
        {
            throw new InputException(error is FileNotFoundException or DirectoryNotFoundException
                ? $"There is no unfinished run to resume: '{path}' does not exist. {Afresh}"
                : $"The run in '{path}' cannot be resumed. {Failure.Describe(error)} {Afresh}");
        }
    }

    /// <summary>Returns what an earlier run found for a row, or null.</summary>
    public TradeOutcome? Find(int number, Trade trade)
    {
        if (places.ElementAtOrDefault(number) is not (var start, > 0 and var length))
        {
            return null;
        }

        byte[] bytes = new byte[length];
        RandomAccess.Read(file!.SafeFileHandle, bytes, start);
        Line line = Wire.Read<Line>(Terminal.Utf8.GetString(bytes));
        return line.Matrices == MatricesOf(trade) ? new(line.Result, null, null) : throw new InputException(
            $"The run in '{path}' cannot be resumed, since a matrix's file has changed. Leave out --resume.");
    }

    public void Keep(int number, Trade trade, TradeOutcome outcome)
    {
        lock (held)
        {
            held.AddRange(outcome.Result is { } result ? [new(number, MatricesOf(trade), result)] : []);
            if (held.Count >= MostHeld || Stopwatch.GetElapsedTime(written) > HoldFor)
            {
                Save();
            }
        }
    }

    /// <summary>Writes what it holds, and returns the file's name, or null if it cannot be written.</summary>
    public string? Save()
    {
        try
        {
            if (!hasFailed)
            {
                IEnumerable<string> heading = file is null ? [Wire.Write(new Heading(Format, Version, print()))] : [];
                file ??= Open(FileMode.Create);
                file.Write(
                    Terminal.Utf8.GetBytes(string
                        .Concat(heading.Concat(held.Select(Wire.Write)).Select(line => line + '\n'))));
            }
        }
        catch (Exception error) when (Failure.IsAboutAFile(error))
        {
            hasFailed = true;
            Terminal.Warn($"This run cannot be resumed, since '{path}' cannot be written. {Failure.Describe(error)}");
        }

        held.Clear();
        written = Stopwatch.GetTimestamp();
        return hasFailed ? null : path;
    }

    /// <summary>Removes the file, once the whole result is safe.</summary>
    public void Delete()
    {
        file?.Dispose();
        if (!hasFailed && File.Exists(path))
        {
            File.Delete(path);
        }
    }

    public void Dispose() => file?.Dispose();

    /// <summary>A cell may name a file, which no digest of the book covers.</summary>
    private static string? MatricesOf(Trade trade) => trade.Settings.Values.Any(each => each.Matrix is not null)
        ? RunPrint.Digest(trade.Settings.OrderBy(each => each.Key, StringComparer.Ordinal)
            .Select(each => each.Value.Matrix is { } matrix ? Wire.Write(matrix) : "").Where(text => text.Length > 0))
        : null;

    private static long EndOf((long Start, byte[] Bytes) line) => line.Start + line.Bytes.Length + 1;

    private static int? NumberOf(byte[] line)
    {
        try
        {
            return Wire.Read<Line>(Terminal.Utf8.GetString(line)) is { Row: >= 0, Result: not null } read
                ? read.Row
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static IEnumerable<(long Start, byte[] Bytes)> WholeLines(Stream stream)
    {
        var buffered = new BufferedStream(stream, 1 << 16);
        List<byte> line = [];
        long start = 0;
        for (int next; (next = buffered.ReadByte()) >= 0;)
        {
            if (next != '\n')
            {
                line.Add((byte)next);
                continue;
            }

            yield return (start, [.. line]);
            start += line.Count + 1;
            line.Clear();
        }
    }

    private FileStream Open(FileMode mode)
    {
        FileStreamOptions options =
            new() { Mode = mode, Access = FileAccess.ReadWrite, Share = FileShare.None, BufferSize = 0 };
        if (mode == FileMode.Create)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            if (!OperatingSystem.IsWindows())
            {
                options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            }
        }

        return new(path, options);
    }

    private sealed record Heading(string Format, int Version, RunPrint Run);

    private sealed record Line(int Row, string? Matrices, TradeResult Result);
}
