using System.Globalization;
using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace PayoffDsl.Cli;

/// <summary>Streams an .xlsx workbook. Text goes into cells of text, which no spreadsheet runs.</summary>
internal sealed partial class WorkbookCellWriter : ICellWriter
{
    // Excel's limits. A longer table goes on in another sheet.
    private const int MostRows = 1 << 20, LongestText = 32_767;
    private const int ColumnWidth = 16, MostDigits = 15;

    private readonly Spreadsheet workbook;
    private readonly StyleId bold;
    private (string Name, IReadOnlyList<string> Titles, int Pages) sheet = ("", [], 0);

    public WorkbookCellWriter(Stream stream)
    {
        var options = new SpreadCheetahOptions
        {
            DefaultDateTimeFormat = NumberFormat.Custom("yyyy-mm-dd"),
            WriteCellReferenceAttributes = true,
        };
        workbook = Spreadsheet.CreateNewAsync(stream, options).AsTask().GetAwaiter().GetResult();
        bold = workbook.AddStyle(new Style { Font = { Bold = true } });
    }

    /// <summary>Returns text as a number or a date, if that is shown as the very same text.</summary>
    public static object Typed(string text) =>
        text.Length <= MostDigits
            && double.TryParse(text, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number) && Invariant($"{number}") == text ? number
        : DateOnly.TryParseExact(text, "O", out DateOnly date) && date.Year > 1900 ? date
        : text;

    public void StartSheet(string name, IReadOnlyList<string> titles)
    {
        sheet = (name, titles, 0);
        StartPage();
    }

    public void WriteRow(IReadOnlyList<object?> cells)
    {
        if (workbook.NextRowNumber > MostRows)
        {
            StartPage();
        }

        Wait(workbook.AddRowAsync(cells.Select(CellOf).ToArray()));
    }

    public void Finish() => Wait(workbook.FinishAsync());

    public void Dispose() => workbook.Dispose();

    private static void Wait(ValueTask task) => task.AsTask().GetAwaiter().GetResult();

    private static DataCell CellOf(object? value) => value switch
    {
        double number when double.IsFinite(number) => new(number),
        DateOnly date => new(date.ToDateTime(TimeOnly.MinValue)),
        null or "" => default,
        _ => new(AsText(Invariant($"{value}"))),
    };

    /// <summary>Excel would read _x0041_ as the letter A.</summary>
    private static string AsText(string text) =>
        Escape().Replace(Terminal.Lines(text.Length > LongestText ? text[..LongestText] : text), "_x005F_");

    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex Escape();

    private void StartPage()
    {
        string name = ++sheet.Pages == 1 ? sheet.Name : Invariant($"{sheet.Name} {sheet.Pages}");
        var layout = new WorksheetOptions { FrozenRows = 1, DefaultColumnWidth = ColumnWidth };
        Wait(workbook.StartWorksheetAsync(name, layout));
        Wait(workbook.AddHeaderRowAsync(sheet.Titles.Select(AsText).ToArray(), bold));
    }
}
