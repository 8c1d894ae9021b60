using System.Text;

namespace PayoffDsl.Cli;

/// <summary>
/// What one pass over a whole book learns before any pricing. A cell is read in the light of all the others, so that
/// its meaning does not depend on its place.
/// </summary>
internal sealed class BookSurvey
{
    private readonly BookLayout layout;
    private readonly NotationEvidence[] evidence;
    private readonly bool[] holdsDates;
    private readonly OrderedDictionary<ProductColumns, int[]> firstFilled = [];
    private readonly OrderedDictionary<(ProductColumns Mapping, string Name), int> firstEmpty = [];
    private string? guess;
    private bool hasSchedule;

    public BookSurvey(BookLayout layout, IEnumerable<SheetRow> rows)
    {
        this.layout = layout;
        IReadOnlyList<Column> columns = layout.Header.Columns;
        evidence = [.. columns.Select(_ => new NotationEvidence())];
        holdsDates = [.. columns.Select(column =>
            column == layout[Role.Today] || Names.Letters(column.Title).Contains("date", StringComparison.Ordinal))];
        Widths = [.. columns.Select(column => column.Title.Length)];
        IsAscii = columns.All(column => Ascii.IsValid(column.Title));
        if (!layout.IsMixed)
        {
            firstFilled.Add(layout.For(layout.Products.Only()), new int[columns.Count]);
        }

        foreach (SheetRow row in rows)
        {
            Trades++;
            ObserveText(row);
            ObserveTerms(row);
        }

        var whole = NotationEvidence.Of(evidence);
        Notations =
        [
            .. columns
                .Select(column => evidence[column.Index].Settle(whole, layout.Header.LooksPlain, layout.Options.Reading)
                with { Unit = column.Unit, HasSigns = layout.WordsOf(column).HasSigns }),
        ];
    }

    public long Trades { get; }

    /// <summary>The length of the longest text in each column.</summary>
    public int[] Widths { get; }

    public bool IsAscii { get; private set; }

    public IReadOnlyList<Notation> Notations { get; }

    /// <summary>The products that the rows name.</summary>
    public IReadOnlyList<ProductColumns> Used => firstFilled.Keys;

    private Sheet Sheet => layout.Header.Sheet;

    /// <summary>
    /// Says what was assumed about empty cells, cells that their product does not take, and the text.
    /// </summary>
    public void Announce()
    {
        if (guess is not null)
        {
            Terminal.Warn(
                $"{guess}: the file is not UTF-8, so Windows-1252 was assumed. If that is wrong, pass --encoding.");
        }

        // In a mixed book most cells are empty, and only a choice that is left to its default is a surprise.
        Terminal.Warn(firstEmpty.Where(empty => !layout.IsMixed || ParameterOf(empty.Key).Type.IsEnum)
            .DistinctBy(empty => empty.Key.Mapping.Columns[empty.Key.Name])
            .Select(empty => $"{Sheet.Locate(empty.Value)}, {empty.Key.Mapping.Columns[empty.Key.Name]} is empty. " +
                "The empty cells of this column take its default."));
        foreach (Column column in Used.SelectMany(mapping => mapping.Columns.Values).Distinct())
        {
            var idle = firstFilled
                .Where(each => each.Value[column.Index] > 0 && !each.Key.Columns.Values.Contains(column)).ToList();
            if (idle.Count > 0)
            {
                string place = Sheet.Locate(idle.Min(each => each.Value[column.Index]));
                string names = string.Join(" or ", idle.Select(each => each.Key.Product.Payoff.Type.Name));
                Terminal.Warn($"{place}, {column} is no parameter of {names}, whose prices ignore it.");
            }
        }

        if (hasSchedule)
        {
            Terminal.Note("A schedule's dates are the ends of its periods. Add 'with start' to count its start too.");
        }
    }

    /// <summary>Returns the parameters of a product that some row leaves to their defaults, by an empty cell.</summary>
    public IEnumerable<string> LeftEmpty(ProductColumns mapping) =>
        firstEmpty.Keys.Where(key => key.Mapping == mapping).Select(key => key.Name);

    private static Parameter ParameterOf((ProductColumns Mapping, string Name) key) =>
        key.Mapping.Product.Parameters[key.Name].First();

    private void ObserveText(SheetRow row)
    {
        foreach (Column column in layout.Header.Columns)
        {
            string cell = row[column.Index];
            Widths[column.Index] = Math.Max(Widths[column.Index], cell.Length);
            IsAscii &= Ascii.IsValid(cell);
            guess ??= Sheet.IsGuessed(cell) && WrittenNumber.Parse(cell) is null
                ? $"{Sheet.Locate(row.Line)}, {column} was read as {Failure.Quote(cell)}"
                : null;
            if (holdsDates[column.Index])
            {
                evidence[column.Index].ObserveDates(cell);
            }

            if ((column == layout[Role.Quantity] || column == layout[Role.Multiplier])
                && row.KindOf(column.Index) == CellKind.Text)
            {
                evidence[column.Index].ObserveNumbers(cell, 0);
            }
        }
    }

    private void ObserveTerms(SheetRow row)
    {
        (Product Product, string? Right) choice;
        try
        {
            choice = layout.Choose(row);
        }
        catch (InputException)
        {
            // It is reported in its turn, as a bad row.
            return;
        }

        ProductColumns mapping = layout.For(choice.Product);
        int[] filled =
            firstFilled.TryGetValue(mapping, out int[]? known) ? known : firstFilled[mapping] = new int[Widths.Length];
        for (int column = 0; column < filled.Length; column++)
        {
            bool isNew = filled[column] == 0 && row[column].Length > 0 && row[column] != "0"
                && !WrittenNumber.IsDash(row[column]);
            filled[column] = isNew ? row.Line : filled[column];
        }

        foreach ((string name, Column column) in mapping.Columns)
        {
            (string cell, Parameter parameter) = (row[column.Index], ParameterOf((mapping, name)));
            if (cell.Length == 0 && row.Cells.Length > column.Index && !parameter.IsRequired
                && !choice.Product.Settings.ContainsKey(name) && (choice.Right is null || name != mapping.Right))
            {
                firstEmpty.TryAdd((mapping, name), row.Line);
            }
            else if (row.KindOf(column.Index) == CellKind.Text)
            {
                Observe(evidence[column.Index], cell, parameter);
            }
        }
    }

    private void Observe(NotationEvidence seen, string cell, Parameter parameter)
    {
        bool isWorded = parameter.IsTime && WrittenTime.IsWorded(cell);
        if (isWorded || ValueReader.IsDate(ListType.ScalarOf(parameter.Type)))
        {
            seen.ObserveDates(cell);
            hasSchedule = hasSchedule || (isWorded && parameter.Depth == 1 && WrittenTime.LooksLikeSchedule(cell));
        }
        else if (parameter.IsNumeric && !MatrixFile.IsName(cell))
        {
            seen.ObserveNumbers(cell, parameter.Depth);
        }
    }
}
