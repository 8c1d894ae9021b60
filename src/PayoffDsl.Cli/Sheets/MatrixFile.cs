namespace PayoffDsl.Cli;

/// <summary>
/// Reads a matrix from a sheet, whole or as one triangle, with or without labels above and beside it.
/// </summary>
internal static class MatrixFile
{
    /// <summary>Whether a value is the name of a file of tables, as in corr.csv or @corr.xlsx.</summary>
    public static bool IsName(string text) => SheetFile.IsCsvName(text) || SheetFile.IsWorkbookName(text);

    public static string PathIn(string text, string? folder = null) => Path.Combine(folder ?? "", text.TrimStart('@'));

    public static LabelledMatrix Load(string path, ReadingOptions options)
    {
        using var file = new SheetFile(path, "matrix", InputLimits.MarketBytes, options with { Delimiter = null });
        List<Sheet> shown = [.. file.Sheets.Where(sheet => !sheet.IsHidden && sheet.Rows(',').Any())];
        return Read(
            shown is [var only] ? only
            : shown.Find(sheet => Names.Key(sheet.Title).StartsWith("corr", StringComparison.Ordinal))
                ?? throw new InputException($"{file.Name} must have one sheet of numbers, or one named Correlations."),
            options);
    }

    public static LabelledMatrix Read(Sheet sheet, ReadingOptions options)
    {
        char delimiter = sheet.Delimiters.MaxBy(each => Fit(sheet, each));
        List<SheetRow> rows = MarketTable.Bounded(sheet, sheet.Rows(delimiter));

        // Labels may be numbers, as tickers are in Tokyo. Then the corner is empty, and they repeat down the side.
        int top = rows.FindIndex(row => row.Cells.Any(IsNumber));
        top += top >= 0 && top + 1 < rows.Count && IsRowOfLabels(rows[top], rows[(top + 1)..]) ? 1 : 0;
        List<SheetRow> body = top < 0 ? throw new InputException($"{sheet.Name} has no numbers.") : rows[top..];
        SheetRow above = top > 0 ? rows[top - 1] : new(0, []);
        body.RemoveAll(row => !row.Cells.Any(cell => IsNumber(cell) || (cell != "" && above.Cells.Contains(cell)))
            || (HeaderRow.IsTotalLabel(row[0]) && !above.Cells.Contains(row[0])));
        (int[] columns, string[]? labels) = Arrangement(sheet, above, body);
        if ((long)columns.Length * body.Count > InputLimits.MatrixItems)
        {
            throw new InputException(
                Invariant($"{sheet.Name} is past the limit of {InputLimits.MatrixItems:N0} entries."));
        }

        double[][] entries = Entries(sheet, body, columns, delimiter, options);
        Mirror(sheet, body, entries, columns);
        return new(entries, columns.Length == body.Count ? labels : null);
    }

    /// <summary>Finds the columns of entries, in the order of the rows if both have the same labels.</summary>
    private static (int[] Columns, string[]? Labels) Arrangement(Sheet sheet, SheetRow above, List<SheetRow> body)
    {
        int[] all = [.. Enumerable.Range(0, body.Max(row => row.Cells.Length))];
        int side = IsRowOfLabels(above, body) ? 0 : Array.FindIndex(all, column =>
            body.TrueForAll(row => row[column].Any(char.IsLetter) && !IsNumber(row[column]))
            && body.DistinctBy(row => row[column]).Count() == body.Count);
        int[] numeric = Array.FindAll(all, column =>
            column != side && body.Exists(row => IsNumber(row[column]) || WrittenNumber.IsDash(row[column])));
        if (side < 0)
        {
            string[] titles = Array.ConvertAll(numeric, column => above[column]);
            return (numeric, titles.Contains("") ? null : titles);
        }

        string[] labels = [.. body.Select(row => row[side])], keys = Array.ConvertAll(above.Cells, Names.Key);
        int[] places = Array.ConvertAll(labels, label => Array.IndexOf(keys, Names.Key(label)));

        // R leaves the corner out of the header.
        int shift = places.Contains(side) ? 1 : 0;
        return !places.Contains(-1) ? (Array.ConvertAll(places, place => place + shift), labels)
            : places.Max() < 0 ? (numeric, labels)
            : throw new InputException($"{sheet.Locate(above.Line)}: the labels differ from those down the side.");
    }

    private static bool IsNumber(string cell) => WrittenNumber.Parse(cell) is not null;

    private static bool IsRowOfLabels(SheetRow row, List<SheetRow> below) =>
        row.Cells.Length > 2 && !IsNumber(row[0]) && row.Cells.Skip(1).Where(cell => cell.Length > 0)
            .SequenceEqual(below.Select(each => each[0])) && below.Select(each => each[0]).Distinct().Count() > 1;

    /// <summary>Under the right separator, few cells with a digit are anything but a number.</summary>
    private static int Fit(Sheet sheet, char delimiter)
    {
        try
        {
            return sheet.Rows(delimiter).Take(InputLimits.HeaderRows).Where(row => row.Cells.Length > 1)
                .Sum(row => row.Cells.Sum(cell => IsNumber(cell) ? 1 : cell.AsSpan().ContainsAny(";\t|") ? -2 : 0));
        }
        catch (InputException)
        {
            return int.MinValue;
        }
    }

    private static double[][] Entries(
        Sheet sheet, List<SheetRow> body, int[] columns, char delimiter, ReadingOptions options)
    {
        var evidence = new NotationEvidence();
        foreach (SheetRow row in body)
        {
            Array.ForEach(columns, at => evidence.ObserveNumbers(row.KindOf(at) == CellKind.Text ? row[at] : "", 0));
        }

        Notation notation = evidence.Settle(evidence, delimiter == ',', evidence.Unless(options));
        double Entry(SheetRow row, int column)
        {
            try
            {
                return row[column].Length == 0 ? double.NaN
                    : WrittenNumber.IsDash(row[column]) ? double.NegativeInfinity
                    : WrittenNumber.ReadDouble(row[column], notation.For(row.KindOf(column)));
            }
            catch (InputException error)
            {
                throw new InputException(Invariant($"{sheet.Locate(row.Line)}, column {column + 1}: {error.Message}"));
            }
        }

        return [.. body.Select(row => Array.ConvertAll(columns, column => Entry(row, column)))];
    }

    /// <summary>An empty cell, or a dash, takes the entry across the diagonal. Failing that, a dash is zero.</summary>
    private static void Mirror(Sheet sheet, List<SheetRow> body, double[][] entries, int[] columns)
    {
        bool isSquare = entries.Length == entries[0].Length;
        for (int row = 0; row < entries.Length; row++)
        {
            for (int column = 0; column < entries[row].Length; column++)
            {
                double own = entries[row][column], across = isSquare ? entries[column][row] : double.NaN;
                entries[row][column] = double.IsFinite(own) ? own
                    : double.IsFinite(across) ? across
                    : isSquare && row == column ? 1
                    : double.IsInfinity(own) || double.IsInfinity(across) ? 0
                    : throw new InputException(
                        Invariant($"{sheet.Locate(body[row].Line)}, column {columns[column] + 1} is empty."));
            }
        }
    }
}
