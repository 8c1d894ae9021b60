namespace PayoffDsl.Cli;

/// <summary>A row for each trade, or for each of its Greeks, since trades may differ in how many they have.</summary>
internal sealed class CellBookWriter : IBookWriter
{
    private readonly ICellWriter cells;
    private readonly List<(int Index, string Title)> labels;
    private readonly bool withValues, withGreeks;

    public CellBookWriter(ICellWriter cells, Book book, bool carriesAll)
    {
        (this.cells, withValues, withGreeks) = (cells, book.HasPositions, book.Layout.Products.Job.WithGreeks);
        string[] values = withValues ? ["Value", "ValueStandardError"] : [];
        string[] greeks = withGreeks ? ["Parameter", "Greek", "GreekStandardError"] : [];
        string[] results = ["Price", "StandardError", .. values, .. greeks, "Warnings", "Error"];
        labels = OutputColumns.Of(OutputColumns.Labels(book, carriesAll), results);
        cells.StartSheet("Prices", [.. labels.Select(label => label.Title), .. results]);
    }

    public void Write(PricedRow priced)
    {
        object Label((int Index, string Title) label) =>
            cells is WorkbookCellWriter && (label.Title != "ID" || priced.Row.KindOf(label.Index) != CellKind.Text)
                ? WorkbookCellWriter.Typed(priced.Row[label.Index])
                : priced.Row[label.Index];
        object?[] start =
            [.. labels.Select(Label), .. Both(priced.Result?.Price), .. withValues ? Both(priced.Value) : []];
        object?[] end = [string.Join(" ", priced.Result?.Warnings ?? []), priced.Error];
        IEnumerable<object?[]> greeks =
            priced.Result?.AllGreeks.Select(greek => (object?[])[greek.FullName, .. Both(greek.Size)]) ?? [];
        foreach (object?[] greek in greeks.DefaultIfEmpty(new object?[withGreeks ? 3 : 0]))
        {
            cells.WriteRow([.. start, .. greek, .. end]);
        }
    }

    private static object?[] Both(Measured? figure) => [figure?.Value, figure?.StandardError];
}
