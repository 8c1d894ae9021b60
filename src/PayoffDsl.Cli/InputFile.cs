namespace PayoffDsl.Cli;

internal static class InputFile
{
    /// <summary>Opens a file, or standard input for "-", as a stream that can be read more than once.</summary>
    public static Stream Open(string path, string what, long mostBytes)
    {
        Stream stream;
        try
        {
            stream = path == "-" ? Console.OpenStandardInput()
                : Directory.Exists(path) ? throw new InputException($"The {what} '{path}' is a folder, not a file.")
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (Failure.IsAboutAFile(error))
        {
            throw new InputException(error is FileNotFoundException or DirectoryNotFoundException
                ? $"The {what} '{path}' does not exist."
                : $"The {what} '{path}' cannot be read: {Failure.Describe(error)}");
        }

        // Pipes cannot be rewound, and devices give their length as zero.
        stream = stream.CanSeek && stream.Length > 0 ? stream : Spool(stream, mostBytes);
        if (stream.Length > mostBytes)
        {
            stream.Dispose();
            throw new InputException(
                Invariant($"The {what} '{path}' is larger than the limit of {mostBytes >> 20:N0} MiB. Split it."));
        }

        return stream;
    }

    public static byte[] ReadAll(string path, string what, long mostBytes)
    {
        using Stream stream = Open(path, what, mostBytes);
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static FileStream Spool(Stream source, long mostBytes)
    {
        using (source)
        {
            FileStream copy = ScratchFile.In(Path.GetTempPath());
            byte[] buffer = new byte[1 << 16];
            for (int count; copy.Position <= mostBytes && (count = source.Read(buffer)) > 0;)
            {
                copy.Write(buffer, 0, count);
            }

            copy.Position = 0;
            return copy;
        }
    }
}
