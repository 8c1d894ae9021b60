using System.Buffers;
using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace PayoffDsl.Cli;

/// <summary>One table, as UTF-8 CSV with decimal points.</summary>
internal sealed class CsvCellWriter : ICellWriter
{
    // With the separators that a spreadsheet in another locale would split at.
    private static readonly SearchValues<char> Quoted = SearchValues.Create("\",;\t\r\n");

    private readonly CsvWriter csv;

    public CsvCellWriter(OutputFile output, bool isAscii)
    {
        // Excel needs the byte-order mark to read accents, and plain ASCII is better off without it.
        Encoding encoding = isAscii || output.IsStandardOutput ? Terminal.Utf8 : Encoding.UTF8;
        var format = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",
            ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(Quoted),
        };
        csv = new CsvWriter(new StreamWriter(output.Stream, encoding, leaveOpen: true), format);
    }

    public void StartSheet(string name, IReadOnlyList<string> titles) => WriteRow(titles);

    public void WriteRow(IReadOnlyList<object?> cells)
    {
        foreach (object? cell in cells)
        {
            csv.WriteField(cell switch
            {
                string text => AsText(Terminal.Lines(text)),
                DateOnly date => WrittenDate.Show(date),
                _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
            });
        }

        csv.NextRecord();
    }

    public void Finish() => csv.Flush();

    public void Dispose() => csv.Dispose();

    /// <summary>
    /// An apostrophe keeps a spreadsheet from running text as a formula. A negative number is no formula.
    /// </summary>
    private static string AsText(string cell) => Typography.Plain(cell) is ['=' or '+' or '-' or '@', ..]
        && !(double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number))
        ? "'" + cell
        : cell;
}
