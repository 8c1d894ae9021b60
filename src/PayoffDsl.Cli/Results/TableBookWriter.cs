namespace PayoffDsl.Cli;

/// <summary>Prints each trade as it is priced, in columns whose widths the survey found.</summary>
internal sealed class TableBookWriter : IBookWriter
{
    private const int FigureWidth = 16;
    private const int WidestLabel = 40;

    private readonly List<(int Index, string Title)> labels;
    private readonly Table table;
    private readonly int[] widths;
    private readonly bool withValues, hidesZeros;

    public TableBookWriter(Book book, bool carriesAll)
    {
        (withValues, hidesZeros) = (book.HasPositions, book.Layout.Products.Markets is not null);
        string[] results = ["Price", "Standard error", .. withValues ? ["Value", "Standard error"] : (string[])[]];
        bool IsShown(Column column) =>
            carriesAll || column.IsId || !book.Survey.Used.Any(mapping => mapping.Columns.Values.Contains(column));
        labels = OutputColumns.Of(OutputColumns.Labels(book, carriesAll).Where(IsShown), results);
        string[] titles = labels.Count > 0 ? [.. labels.Select(label => label.Title)] : ["Line"];
        table = new Table(new string('l', titles.Length) + new string('r', results.Length));
        IEnumerable<int> labelWidths = labels.Select(
            label => Math.Max(label.Title.Length, Math.Min(WidestLabel, book.Survey.Widths[label.Index])));
        widths = [.. labelWidths.DefaultIfEmpty(FigureWidth / 2), .. results.Select(_ => FigureWidth)];
        Terminal.Print(Terminal.Bold(table.Line([.. titles, .. results], widths)));
    }

    public void Write(PricedRow priced)
    {
        static string[] Both(Measured? figure, string none) =>
            figure is { } known && Figures.Round(known.Value, known.StandardError) is var (value, error)
                ? [value, error]
                : [none, ""];
        IEnumerable<string> cells = labels.Select(label => priced.Row[label.Index])
            .DefaultIfEmpty(Invariant($"{priced.Row.Line}"));
        Terminal.Print(table.Line(
            [.. cells, .. Both(priced.Result?.Price, "failed"), .. withValues ? Both(priced.Value, "") : []], widths));
        if (priced.Result?.Greeks is not null)
        {
            // Most of a market's quotes are nothing to any one trade.
            Table.OfGreeks(priced.Result.AllGreeks.Where(greek => !hidesZeros || greek.Size.Value != 0)).Print("    ");
        }
    }
}
