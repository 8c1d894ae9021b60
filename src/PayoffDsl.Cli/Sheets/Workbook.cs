using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace PayoffDsl.Cli;

/// <summary>An .xlsx file, whose cells are given as the text that would be typed to make them.</summary>
internal sealed class Workbook : IDisposable
{
    private readonly string name;
    private readonly WorkbookPackage package;
    private readonly IExcelDataReader reader;

    public Workbook(string name, Stream stream)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        this.name = name;
        package = Guarded(() => new WorkbookPackage(name, stream));
        stream.Position = 0;
        reader = Guarded(() => ExcelReaderFactory.CreateOpenXmlReader(stream, new() { LeaveOpen = true }));
        List<Sheet> sheets = [];
        for (bool more = reader.ResultsCount > 0; more; more = Guarded(reader.NextResult))
        {
            sheets.Add(new Page(this, sheets.Count, reader.Name) { IsHidden = reader.VisibleState != "visible" });
        }

        Sheets = sheets;
    }

    public IReadOnlyList<Sheet> Sheets { get; }

    public void Dispose()
    {
        reader.Dispose();
        package.Dispose();
    }

    /// <summary>The sign keeps a header's "(%)" from scaling the number again.</summary>
    private static string Percentage(double value) => Math.Abs(value) is > 1e-9 and < 1e15
        ? Invariant(
            $"{decimal.Parse(Invariant($"{value}"), NumberStyles.Float, CultureInfo.InvariantCulture) * 100:G29}%")
        : Invariant($"{100 * value}%");

    private static bool IsPercentage(string? format) =>
        format?.Contains('%') == true && !format.Contains("\\%", StringComparison.Ordinal)
        && format.Split('"').Where((_, part) => part % 2 == 0).Any(unquoted => unquoted.Contains('%'));

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // Damage can surface as nearly any exception.
            throw new InputException(
                $"{name} is damaged, or is not an .xlsx workbook: {Failure.Describe(error)} Save it again as .xlsx.");
        }
    }

    private IEnumerable<SheetRow> Rows(int sheet, HashSet<(int Line, int Column)> uncalculated)
    {
        reader.Reset();
        for (int skipped = 0; skipped < sheet; skipped++)
        {
            reader.NextResult();
        }

        // A cell that is merged down several rows holds for each of them.
        ILookup<int, CellRange> merges =
            (reader.MergeCells ?? []).Where(range => range.ToRow > range.FromRow).ToLookup(range => range.FromRow + 1);
        Dictionary<int, (int Until, (string, CellKind) Cell)> merged = [];
        int width = Math.Max(reader.FieldCount, uncalculated.Count == 0 ? 0 : uncalculated.Max(at => at.Column) + 1);
        for (int line = 1; Guarded(reader.Read); line++)
        {
            (string[] cells, var kinds) = (new string[width], new CellKind[width]);
            for (int column = 0; column < width; column++)
            {
                (cells[column], kinds[column]) =
                    merged.TryGetValue(column, out var above) && line <= above.Until ? above.Cell
                    : uncalculated.Contains((line, column)) ? (ValueReader.Uncalculated, CellKind.Text)
                    : column < reader.FieldCount ? Cell(column)
                    : ("", CellKind.Text);
            }

            foreach (CellRange range in merges[line].Where(range => range.FromColumn < width))
            {
                merged[range.FromColumn] = (range.ToRow + 1, (cells[range.FromColumn], kinds[range.FromColumn]));
            }

            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                yield return new SheetRow(line, cells) { Kinds = kinds };
            }
        }
    }

    private (string, CellKind) Cell(int column) => reader.GetValue(column) switch
    {
        null => (reader.GetCellError(column) switch
        {
            null => "",
            CellError.NA => "#N/A",
            CellError.DIV0 => "#DIV/0!",
            var error => $"#{error}!",
        }, CellKind.Text),
        double number => (
            IsPercentage(reader.GetNumberFormatString(column)) ? Percentage(number) : Invariant($"{number}"),
            CellKind.Number),
        DateTime date => (WrittenDate.Show(DateOnly.FromDateTime(date)), CellKind.Date),
        bool truth => (truth ? "true" : "false", CellKind.Text),
        var other => (Invariant($"{other}").Trim(), CellKind.Text),
    };

    private sealed class Page(Workbook book, int place, string title)
        : Sheet($"{book.name}, sheet {Failure.Quote(title)}", title)
    {
        private HashSet<(int, int)>? uncalculated;

        public override IReadOnlyList<char> Delimiters => [','];

        public override IEnumerable<SheetRow> Rows(char delimiter) =>
            book.Rows(place, uncalculated ??= book.Guarded(() => book.package.Uncalculated(Title)));
    }
}
