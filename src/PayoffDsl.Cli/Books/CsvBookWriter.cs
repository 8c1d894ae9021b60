using System.Buffers;
using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace PayoffDsl.Cli;

/// <summary>A row for each trade, or for each of its Greeks, since trades may differ in how many they have.</summary>
internal sealed class CsvBookWriter : IBookWriter, IDisposable
{
    // With the separators that a spreadsheet in another locale would split at.
    private static readonly SearchValues<char> Quoted = SearchValues.Create("\",;\t\r\n");

    private readonly CsvWriter csv;
    private readonly List<(int Index, string Title)> labels;
    private readonly bool withGreeks;

    public CsvBookWriter(Stream stream, Book book, bool withGreeks)
    {
        this.withGreeks = withGreeks;
        string[] greekTitles = withGreeks ? ["Parameter", "Greek", "GreekStandardError"] : [];
        string[] results = ["Price", "StandardError", .. greekTitles, "Warnings", "Error"];
        labels = OutputColumns.Of(OutputColumns.Labels(book.Header), results);

        // Excel needs the byte-order mark to read accents, and plain ASCII is better off without it.
        Encoding encoding = book.Survey.IsAscii || stream == Terminal.OutStream ? Terminal.Utf8 : Encoding.UTF8;
        var format = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",
            ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(Quoted),
        };
        csv = new CsvWriter(new StreamWriter(stream, encoding, leaveOpen: true), format);
        WriteRow([.. labels.Select(label => label.Title), .. results]);
    }

    public void Write(PricedRow priced)
    {
        Estimate? estimate = priced.Valuation?.Estimate;
        IEnumerable<string> carried = labels.Select(label => priced.Row[label.Index]);
        string[] start = [.. carried, Number(estimate?.Price), Number(estimate?.StandardError)];
        string[] end = [string.Join(" ", priced.Valuation?.Warnings ?? []), priced.Error ?? ""];
        IEnumerable<string[]> greeks = priced.Valuation?.GreekRows.ToList() is { Count: > 0 } all
            ? all.Select(greek => new[] { greek.Key, Number(greek.Value.Value), Number(greek.Value.StandardError) })
            : [withGreeks ? ["", "", ""] : []];
        foreach (string[] greek in greeks)
        {
            WriteRow([.. start, .. greek, .. end]);
        }
    }

    public void Finish() => csv.Flush();

    public void Dispose() => csv.Dispose();

    private static string Number(double? value) => value?.ToString(CultureInfo.InvariantCulture) ?? "";

    /// <summary>
    /// An apostrophe keeps a spreadsheet from running text as a formula. A negative number is no formula.
    /// </summary>
    private static string AsText(string cell) => Typography.Plain(cell) is ['=' or '+' or '-' or '@', ..]
        && !(double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number))
        ? "'" + cell
        : cell;

    private void WriteRow(string[] cells)
    {
        Array.ForEach(cells, cell => csv.WriteField(AsText(cell)));
        csv.NextRecord();
    }
}
