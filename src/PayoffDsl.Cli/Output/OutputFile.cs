namespace PayoffDsl.Cli;

/// <summary>
/// A file that is replaced whole or not at all. Creating it proves, before any work, that it can be written.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string target;

    private OutputFile(Stream stream, string target, bool isDraft = false) =>
        (Stream, this.target, IsDraft) = (stream, target, isDraft);

    public Stream Stream { get; }

    /// <summary>Whether it is an ordinary file, which is written aside until it is whole.</summary>
    public bool IsDraft { get; }

    public bool IsStandardOutput => Stream == Terminal.OutStream;

    public string Target => IsStandardOutput ? "-" : target;

    /// <summary>That of the name which was given, in lower case.</summary>
    public string Extension { get; private set; } = "";

    private string Partial => target + ".partial";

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
            OutputFile file = Directory.Exists(target) ? throw new IOException("It is a folder.")
                : !Directory.Exists(Path.GetDirectoryName(target)) ? throw new IOException("Its folder does not exist.")
                : inputs.Any(input => File.Exists(input) && Resolve(input) == target)
                    ? throw new IOException("It is also an input.")
                : Open(path, target);
            file.Extension = Path.GetExtension(path).ToLowerInvariant();
            return file;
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
        CommitAs(Partial);
        return IsDraft ? Partial : null;
    }

    public void DeletePartial()
    {
        if (IsDraft)
        {
            File.Delete(Partial);
        }
    }

    public void Dispose()
    {
        if (!IsStandardOutput)
        {
            Stream.Dispose();
        }
    }

    /// <summary>Follows links, so that the file is replaced and not the link.</summary>
    private static string Resolve(string path) => new FileInfo(path) is { LinkTarget: not null } link
        ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        : Path.GetFullPath(path);

    private static OutputFile Open(string path, string target)
    {
        if (File.Exists(path))
        {
            // A device or a pipe is written in place, since renaming over it would destroy it.
            var existing = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
            if (!existing.CanSeek || Path.GetDirectoryName(target) == "/dev")
            {
                return new OutputFile(existing, target);
            }

            existing.Dispose();
        }

        return new OutputFile(ScratchFile.In(Path.GetDirectoryName(target)!), target, isDraft: true);
    }

    /// <summary>The draft has a name only while it is copied, so a run that is killed leaves nothing behind.</summary>
    private void CommitAs(string name)
    {
        Stream.Flush();
        if (!IsDraft)
        {
            return;
        }

        string named = ScratchFile.NameIn(Path.GetDirectoryName(target)!);
        try
        {
            using (var copy = new FileStream(named, FileMode.CreateNew, FileAccess.Write))
            {
                if (File.Exists(target) && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(copy.SafeFileHandle, File.GetUnixFileMode(target));
                }

                Stream.Position = 0;
                Stream.CopyTo(copy);
                copy.Flush(flushToDisk: true);
            }

            File.Move(named, name, overwrite: true);
        }
        finally
        {
            File.Delete(named);
        }
    }
}
