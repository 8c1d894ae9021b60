namespace PayoffDsl.Cli;

/// <summary>
/// A file that is replaced whole or not at all. Creating it proves, before any work, that it can be written.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string target;
    private readonly string? draft;

    private OutputFile(Stream stream, string target, string? draft = null) =>
        (Stream, this.target, this.draft) = (stream, target, draft);

    public Stream Stream { get; }

    /// <param name="path">The file, or "-" for standard output.</param>
    /// <param name="inputs">The files that the command reads, which it must not replace.</param>
    public static OutputFile Create(string path, params IEnumerable<string?> inputs)
    {
        if (path is "-" or "/dev/stdout")
        {
            return new OutputFile(Terminal.OutStream, path);
        }

        try
        {
            string target = Resolve(path);
            return Directory.Exists(target) ? throw new IOException("It is a folder.")
                : !Directory.Exists(Path.GetDirectoryName(target)) ? throw new IOException("Its folder does not exist.")
                : inputs.Any(input => File.Exists(input) && Resolve(input) == target)
                    ? throw new IOException("It is also an input.")
                : Open(path, target);
        }
        catch (Exception error) when (Failure.IsAboutAFile(error))
        {
            throw new InputException($"'{path}' cannot be written. " +
                (error is UnauthorizedAccessException ? "Permission is denied." : Failure.Describe(error)));
        }
    }

    public void Commit() => CommitAs(target);

    /// <summary>
    /// Leaves the file as it was, and returns the name under which the unfinished one was kept, if it was.
    /// </summary>
    public string? CommitPartial()
    {
        CommitAs(target + ".partial");
        return draft is null ? null : target + ".partial";
    }

    public void Dispose()
    {
        try
        {
            if (Stream != Terminal.OutStream)
            {
                Stream.Dispose();
            }
        }
        finally
        {
            if (draft is not null)
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>Follows links, so that the file is replaced and not the link.</summary>
    private static string Resolve(string path) => new FileInfo(path) is { LinkTarget: not null } link
        ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        : Path.GetFullPath(path);

    private static OutputFile Open(string path, string target)
    {
        bool exists = File.Exists(path);
        if (exists)
        {
            // A device or a pipe is written in place, since renaming over it would destroy it.
            var existing = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
            if (!existing.CanSeek || Path.GetDirectoryName(target) == "/dev")
            {
                return new OutputFile(existing, target);
            }

            existing.Dispose();
        }

        string draft = Path.Combine(Path.GetDirectoryName(target)!, $".payoff-{Guid.NewGuid():N}.tmp");
        var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
        if (exists && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
        }

        return new OutputFile(stream, target, draft);
    }

    private void CommitAs(string name)
    {
        Stream.Flush();
        if (draft is not null)
        {
            ((FileStream)Stream).Flush(flushToDisk: true);
            Stream.Dispose();
            File.Move(draft, name, overwrite: true);
        }
    }
}
