using System.Text.Json;

namespace PayoffDsl.Cli;

/// <summary>One finished row.</summary>
/// <param name="Row">Its place among the book's trades.</param>
/// <param name="Matrices">A digest of the files that its cells name, if any do.</param>
/// <param name="Result">Its result.</param>
internal sealed record JournalLine(int Row, string? Matrices, TradeResult Result);

/// <summary>The stored form of a <see cref="Journal"/>: a heading, and then a line for each row in any order.</summary>
internal sealed class JournalFile : IDisposable
{
    private const string Format = "payoff finished rows";
    private const int Version = 1;

    private readonly FileStream file;
    private readonly List<(long Start, int Length)> places = [];

    private JournalFile(string path, FileMode mode)
    {
        FileStreamOptions options =
            new() { Mode = mode, Access = FileAccess.ReadWrite, Share = FileShare.None, BufferSize = 0 };
        if (mode != FileMode.Open && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        file = new(path, options);
    }

    /// <summary>How many rows it had when it was opened.</summary>
    public int Rows { get; private set; }

    public static JournalFile Create(string path, RunPrint run)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var made = new JournalFile(path, FileMode.Create);
        made.Append([new Heading(Format, Version, run, ClusterFlags.Version)]);
        return made;
    }

    /// <exception cref="InvalidDataException">It is of other inputs, or no such file. The message says
    /// which.</exception>
    public static JournalFile Open(string path, RunPrint run)
    {
        var opened = new JournalFile(path, FileMode.Open);
        try
        {
            opened.Index(run);
            return opened;
        }
        catch
        {
            opened.Dispose();
            throw;
        }
    }

    /// <summary>Returns a row that it had when it was opened, or null.</summary>
    public JournalLine? Find(int row)
    {
        if (places.ElementAtOrDefault(row) is not (var start, > 0 and var length))
        {
            return null;
        }

        byte[] bytes = new byte[length];
        RandomAccess.Read(file.SafeFileHandle, bytes, start);
        return Parse<JournalLine>(bytes);
    }

    public void Append<T>(IEnumerable<T> lines) =>
        file.Write(Terminal.Utf8.GetBytes(string.Concat(lines.Select(line => Wire.Write(line) + '\n'))));

    public void Dispose() => file.Dispose();

    private static T? Parse<T>(byte[] line)
    {
        try
        {
            return Wire.Read<T>(Terminal.Utf8.GetString(line));
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private static IEnumerable<byte[]> WholeLines(Stream stream)
    {
        var buffered = new BufferedStream(stream, 1 << 16);
        List<byte> line = [];
        for (int next; (next = buffered.ReadByte()) >= 0;)
        {
            if (next != '\n')
            {
                line.Add((byte)next);
                continue;
            }

            yield return [.. line];
            line.Clear();
        }
    }

    private void Index(RunPrint run)
    {
        using IEnumerator<byte[]> lines = WholeLines(file).GetEnumerator();
        Heading? heading = lines.MoveNext() ? Parse<Heading>(lines.Current) : null;
        string? fault = heading is not { Format: Format } ? "It is not a file of finished rows."
            : heading.Version > Version || heading.Run is null ? "It is from a newer payoff."
            : run.ChangeFrom(heading.Run) is { } changed ? $"Since it was begun, {changed} changed."
            : null;
        long end = fault is null ? lines.Current.Length + 1 : throw new InvalidDataException(fault);
        if (heading!.Tool != ClusterFlags.Version)
        {
            Terminal.Warn(
                "Another build of payoff priced the finished rows, so their last digits may not be this one's.");
        }

        while (lines.MoveNext() && Parse<JournalLine>(lines.Current) is { Row: >= 0 and var row, Result: not null })
        {
            places.AddRange(Enumerable.Repeat((0L, 0), Math.Max(0, row + 1 - places.Count)));
            (places[row], Rows, end) = ((end, lines.Current.Length), Rows + 1, end + lines.Current.Length + 1);
        }

        // A run that was killed may have written half a line.
        file.SetLength(end);
        file.Position = end;
    }

    private sealed record Heading(string Format, int Version, RunPrint? Run, string? Tool);
}
