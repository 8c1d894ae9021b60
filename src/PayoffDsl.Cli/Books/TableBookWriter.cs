namespace PayoffDsl.Cli;

/// <summary>Prints each trade as it is priced, in columns whose widths the survey found.</summary>
internal sealed class TableBookWriter : IBookWriter
{
    private const int FigureWidth = 16;
    private const int WidestLabel = 40;

    private readonly List<(int Index, string Title)> labels;
    private readonly Table table;
    private readonly int[] widths;

    public TableBookWriter(Book book)
    {
        string[] results = ["Price", "Standard error"];
        labels = OutputColumns.Of(OutputColumns.Labels(book.Header), results);
        string[] titles = labels.Count > 0 ? [.. labels.Select(label => label.Title)] : ["Line"];
        table = new Table(new string('l', titles.Length) + "rr");
        IEnumerable<int> labelWidths = labels.Select(
            label => Math.Max(label.Title.Length, Math.Min(WidestLabel, book.Survey.Widths[label.Index])));
        widths = [.. labelWidths.DefaultIfEmpty(FigureWidth / 2), FigureWidth, FigureWidth];
        Terminal.Print(Terminal.Bold(table.Line([.. titles, .. results], widths)));
    }

    public void Write(PricedRow priced)
    {
        (string price, string error) = priced.Valuation?.Estimate is { } estimate
            ? Figures.Round(estimate.Price, estimate.StandardError)
            : ("failed", "");
        IEnumerable<string> cells = labels.Select(label => priced.Row[label.Index])
            .DefaultIfEmpty(Invariant($"{priced.Row.Line}"));
        Terminal.Print(table.Line([.. cells, price, error], widths));
        if (priced.Valuation?.Greeks is not null)
        {
            Table.OfGreeks(priced.Valuation.GreekRows).Print("    ");
        }
    }

    public void Finish()
    {
    }
}
