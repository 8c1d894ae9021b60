using System.Globalization;

namespace PayoffDsl.Annealing.Matrices;

/// <summary>Saves a matrix as JSON, with a row on each line.</summary>
internal static class AntitheticWriter
{
    public static void Write(Antithetic antithetic, string path)
    {
        var file = new FileInfo(path);
        string target =
            file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string folder = Path.GetDirectoryName(target) ?? target;
        if (!Directory.Exists(folder))
        {
            throw new DirectoryNotFoundException($"Cannot save '{path}': create the folder '{folder}' first.");
        }

        // A rename within one folder is atomic, so a reader sees the old file or the new one.
        string temporary = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                using var writer = new StreamWriter(stream);
                WriteJson(antithetic, writer);
                writer.Flush();
                stream.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }

            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Cannot save '{path}', which is left as it was: {error.Message}", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    // Utf8JsonWriter puts every number on a line of its own or all on one, and neither reads as a matrix.
    private static void WriteJson(Antithetic antithetic, TextWriter writer)
    {
        writer.Write(string.Create(
            CultureInfo.InvariantCulture,
            $"{{\n  \"format\": \"{AntitheticFormat.Name}\",\n  \"version\": {AntitheticFormat.Version},\n" +
            $"  \"dimension\": {antithetic.Dimension},\n"));
        if (antithetic.Signs is { } signs)
        {
            writer.Write($"  \"signs\": {Row(signs)},\n");
        }
        else
        {
            if (antithetic.Subspace is { } subspace)
            {
                WriteRows(writer, "basis", subspace.Basis, subspace.Dimension);
            }

            WriteRows(writer, "matrix", antithetic.Core, antithetic.Subspace?.Rank ?? antithetic.Dimension);
        }

        writer.Write($"  \"checksum\": \"{AntitheticFormat.Checksum(antithetic)}\"\n}}\n");
    }

    private static void WriteRows(TextWriter writer, string name, double[] rowMajor, int length)
    {
        writer.Write($"  \"{name}\": [");
        for (int start = 0; start < rowMajor.Length; start += length)
        {
            writer.Write(start == 0 ? "\n    " : ",\n    ");
            writer.Write(Row(new ArraySegment<double>(rowMajor, start, length)));
        }

        writer.Write("\n  ],\n");
    }

    private static string Row(IEnumerable<double> numbers) =>
        $"[{string.Join(", ", numbers.Select(number => number.ToString("R", CultureInfo.InvariantCulture)))}]";
}
