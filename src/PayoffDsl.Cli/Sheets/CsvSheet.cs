using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace PayoffDsl.Cli;

/// <summary>A CSV file, in whatever encoding it turns out to have.</summary>
internal sealed class CsvSheet : Sheet
{
    private const int BufferCharacters = 4096;

    private readonly Stream stream;
    private readonly TextDetection detection;
    private readonly Encoding encoding;

    public CsvSheet(string name, Stream stream, ReadOnlySpan<byte> start, ReadingOptions options)
        : base(name, Path.GetFileNameWithoutExtension(name))
    {
        (this.stream, detection) = (stream, new TextDetection(options.Encoding));
        encoding = detection.EncodingOf(start);
        Delimiters = options.Delimiter is { } stated ? [stated] : [';', ',', '\t', '|'];
    }

    public override IReadOnlyList<char> Delimiters { get; }

    public override bool IsGuessed(string text) => detection.Guessed.Count > 0 && text.Any(detection.Guessed.Contains);

    public override IEnumerable<SheetRow> Rows(char delimiter)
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
                yield return new SheetRow(text.Line, cells) { HasRunawayQuote = hasRunawayQuote };
            }
        }
    }

    private InputException RowTooLong(int line) => new(
        $"{Locate(line)} is longer than the limit of {Figures.Count(InputLimits.LineCharacters, "character")}, " +
        "or opens a quote that never closes.");

    /// <summary>Stops the parser from gathering a row without end.</summary>
    private sealed class LimitedReader(CsvSheet file, TextReader inner) : TextReader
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
