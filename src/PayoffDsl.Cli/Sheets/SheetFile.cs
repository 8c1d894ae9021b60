using System.Security.Cryptography;
using Microsoft.Win32.SafeHandles;

namespace PayoffDsl.Cli;

/// <summary>A file of tables. Its first bytes, and not its name, tell a workbook from CSV.</summary>
internal sealed class SheetFile : IDisposable
{
    private readonly Stream stream;
    private readonly SafeFileHandle handle;
    private readonly Workbook? workbook;

    public SheetFile(string path, string what, long mostBytes, ReadingOptions options)
    {
        Name = path == "-" ? "standard input" : path;
        stream = InputFile.Open(path, what, mostBytes);
        handle = ((FileStream)stream).SafeFileHandle;
        try
        {
            Span<byte> start = stackalloc byte[512];
            start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
            if (start is [0xD0, 0xCF, 0x11, 0xE0, ..])
            {
                throw new InputException(
                    $"{Name} is protected by a password, or is an old .xls workbook. Save it as .xlsx, with none.");
            }

            workbook = start is [(byte)'P', (byte)'K', 3, 4, ..] || (IsWorkbookName(path) && start.Contains((byte)0))
                ? new Workbook(Name, stream)
                : null;
            Sheets = workbook?.Sheets ?? [new CsvSheet(Name, stream, start, options)];
        }
        catch (InputException)
        {
            stream.Dispose();
            throw;
        }
    }

    public string Name { get; }

    public IReadOnlyList<Sheet> Sheets { get; }

    public bool IsWorkbook => workbook is not null;

    public static bool IsWorkbookName(string path) => path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase);

    public static bool IsCsvName(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".txt";

    /// <summary>Finds a sheet by its name, or by its place from 1.</summary>
    public Sheet Named(string title) =>
        !IsWorkbook ? throw new InputException($"{Name} is not a workbook, so it has no sheets to choose from.")
        : Names.Matches(title, Sheets, sheet => sheet.Title) is [var only] ? only
        : int.TryParse(title, out int place) && place >= 1 && place <= Sheets.Count ? Sheets[place - 1]
        : throw Names.Unknown("sheet", title, [.. Sheets.Select(sheet => sheet.Title)], Name);

    /// <summary>Hashes its bytes, and leaves its readers where they are.</summary>
    public string Digest()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = new byte[1 << 16];
        for (long at = 0, count; (count = RandomAccess.Read(handle, buffer, at)) > 0; at += count)
        {
            hash.AppendData(buffer, 0, (int)count);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public void Dispose()
    {
        workbook?.Dispose();
        stream.Dispose();
    }
}
