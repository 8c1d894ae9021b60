namespace PayoffDsl.Cli;

internal static class ScratchFile
{
    public static string NameIn(string folder) => Path.Combine(folder, $".payoff-{Guid.NewGuid():N}.tmp");

    /// <summary>Opens a file that the system removes, even if the process is killed.</summary>
    public static FileStream In(string folder)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite };
        string path = NameIn(folder);
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new FileStream(path, options);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var stream = new FileStream(path, options);
        File.Delete(path);
        return stream;
    }
}
