namespace PayoffDsl.Cli;

/// <summary>Correlations, as a matrix or as a list of pairs.</summary>
internal sealed class CorrelationTable(AssetDrafts assets)
{
    // What a market lets the two sides of a rounded matrix differ by.
    private const double Rounding = 0.01;

    public Dictionary<(int, int), double> Pairs { get; } = [];

    /// <summary>A matrix may have the word in its corner too, but its header names the assets of its rows.</summary>
    public static bool IsList(HeaderRow header) =>
        header.Columns.Count > 2 && header.Columns.Any(column => MarketWord.Correlation.Matches(column.Name))
        && !header.Below().Take(InputLimits.HeaderRows).SelectMany(row => row.Cells).Select(Names.Key)
            .Intersect(header.Row.Cells.Select(Names.Key)).Any(key => key.Length > 0);

    public void ReadList(MarketTable table)
    {
        Column value = table.Need(MarketWord.Correlation);
        List<Column> names =
            [.. table.Others.Where(column => table.Rows.Any(row => assets.Find(row[column.Index]) != null))];
        names = names.Count == 2 ? names : [.. table.Others.Take(2)];
        foreach (SheetRow row in table.Rows)
        {
            AssetDraft[] pair = [.. names.Select(column => table.Read(row, column, (cell, _) => assets.Named(cell)))];
            double number = table.Number(row, value);
            table.Read(row, value, (_, _) => Add(pair[0], pair[^1], number));
        }
    }

    public void ReadMatrix(Sheet sheet, ReadingOptions options)
    {
        LabelledMatrix matrix = MatrixFile.Read(sheet, options);
        if (matrix.Labels is null && (matrix.Rows.Length != assets.Count || matrix.Rows[0].Length != assets.Count))
        {
            throw new InputException(
                $"{sheet.Name} needs labels, or a row and a column for each of the " +
                $"{Figures.Count(assets.Count, "asset")}.");
        }

        // A desk's matrix may cover more assets than today's market does.
        AssetDraft?[] named = [.. matrix.Labels?.Select(assets.Find) ?? assets.All];
        foreach ((int row, AssetDraft? first) in named.Index().Where(each => each.Item is not null))
        {
            foreach ((int column, AssetDraft? second) in named.Index().Where(each => each.Item is not null))
            {
                try
                {
                    Add(first!, second!, matrix.Rows[row][column]);
                }
                catch (InputException error)
                {
                    throw new InputException($"{sheet.Name}: {error.Message}");
                }
            }
        }
    }

    private double Add(AssetDraft first, AssetDraft second, double value)
    {
        (int one, int other) = (assets.PlaceOf(first), assets.PlaceOf(second));
        (int, int) key = (Math.Min(one, other), Math.Max(one, other));
        double before = one == other ? 1 : Pairs.GetValueOrDefault(key, value);
        string? fault = Math.Abs(value) > 1 + (Rounding / 2) ? "must be from -1 to 1, such as 0.5 or 50%"
            : Math.Abs(value - before) <= Rounding ? null
            : one == other ? "must be 1"
            : Invariant($"is also given as {before}");
        return fault is null ? Pairs[key] = (value + before) / 2 : throw new InputException(
            Invariant($"The correlation of {first.Name} with {second.Name} is {value}, but {fault}."));
    }
}
