using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace PayoffDsl.Cli;

/// <summary>A CSV file, which can be read from the top any number of times without being held in memory.</summary>
internal sealed class BookFile : IDisposable
{
    private const int BufferCharacters = 4096;

    private readonly Stream stream;
    private readonly TextDetection detection;
    private readonly Encoding encoding;

    public BookFile(string path, string? encodingName)
    {
        Name = path == "-" ? "standard input" : path;
        stream = InputFile.Open(path, "book", InputLimits.BookBytes);
        Span<byte> start = stackalloc byte[512];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        if (start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new InputException($"{Name} is a workbook, not a CSV file. Save its sheet as CSV.");
        }

        detection = new TextDetection(encodingName);
        encoding = detection.EncodingOf(start);
    }

    public string Name { get; }

    /// <summary>Whether some of the text was not UTF-8, and was read in a code page that is only a guess.</summary>
    public bool IsGuessed(string text) => detection.Guessed.Count > 0 && text.Any(detection.Guessed.Contains);

    public string Locate(int line) => Invariant($"{Name}, line {line}");

    /// <summary>Returns the rows that are not blank.</summary>
    public IEnumerable<BookRow> Rows(char delimiter)
    {
        stream.Position = 0;
        bool hasRunawayQuote = false;
        using var text = new LimitedReader(this, new StreamReader(stream, encoding, true, 1 << 16, leaveOpen: true));
        using var parser = new CsvParser(text, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            BufferSize = BufferCharacters,
            BadDataFound = bad => hasRunawayQuote |= bad.Field.Trim().AsSpan().ContainsAny('\n', '\r'),
        });
        for (; parser.Read(); text.StartRow(parser.RawRow + 1), hasRunawayQuote = false)
        {
            if (parser.Count > InputLimits.Columns)
            {
                throw new InputException(
                    Invariant($"{Locate(text.Line)} has more than the limit of {InputLimits.Columns:N0} columns."));
            }

            if (parser.RawRecord.AsSpan().TrimEnd("\r\n").Length > InputLimits.LineCharacters)
            {
                throw RowTooLong(text.Line);
            }

            // Old exports pad with NUL and end with Ctrl-Z, and a byte-order mark stays where files were joined.
            string[] cells = Array.ConvertAll(parser.Record ?? [], cell => cell.Trim('\0', '\u001A', '\uFEFF').Trim());
            if (cells.Any(cell => cell.Length > 0))
            {
                yield return new BookRow(text.Line, cells) { HasRunawayQuote = hasRunawayQuote };
            }
        }
    }

    public void Dispose() => stream.Dispose();

    private InputException RowTooLong(int line) => new(
        $"{Locate(line)} is longer than the limit of {Figures.Count(InputLimits.LineCharacters, "character")}, " +
        "or opens a quote that never closes.");

    /// <summary>Stops the parser from gathering a row without end.</summary>
    private sealed class LimitedReader(BookFile file, TextReader inner) : TextReader
    {
        private int characters;

        public int Line { get; private set; } = 1;

        public void StartRow(int line) => (Line, characters) = (line, 0);

        public override int Read(char[] buffer, int index, int count)
        {
            int read = characters <= InputLimits.LineCharacters + BufferCharacters
                ? inner.Read(buffer, index, count)
                : throw file.RowTooLong(Line);
            characters += read;
            return read;
        }
    }
}
