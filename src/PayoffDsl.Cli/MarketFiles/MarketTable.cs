namespace PayoffDsl.Cli;

/// <summary>One table of a market file, in memory, whose cells are read as a book's are.</summary>
internal sealed class MarketTable
{
    private readonly HashSet<Column> used = [];
    private readonly NotationEvidence[] evidence;
    private Notation[] notations = [];

    public MarketTable(HeaderRow header)
    {
        Header = header;
        List<SheetRow> rows = Bounded(header.Sheet, header.Below());
        Rows = [.. rows.Where((row, place) => !IsAside(row, place))];
        evidence = [.. Enumerable.Range(0, Rows.Append(header.Row).Max(row => row.Cells.Length))
            .Select(_ => new NotationEvidence())];
        foreach (SheetRow row in Rows.Append(header.Row))
        {
            foreach ((int column, string cell) in
                row.Cells.Index().Where(each => row.KindOf(each.Index) == CellKind.Text))
            {
                evidence[column].ObserveNumbers(cell, 0);
                evidence[column].ObserveDates(cell);
            }
        }
    }

    public HeaderRow Header { get; }

    public IReadOnlyList<SheetRow> Rows { get; }

    public IEnumerable<NotationEvidence> Evidence => evidence;

    /// <summary>Whether rows may be wider than the header, as under a later row of strikes.</summary>
    public bool IsGrid { get; set; }

    /// <summary>The columns that nothing has asked for.</summary>
    public List<Column> Others =>
        [.. Header.Columns.Where(column => column.Title.Length > 0 && !used.Contains(column))];

    public static List<SheetRow> Bounded(Sheet sheet, IEnumerable<SheetRow> rows)
    {
        long cells = 0;
        return
        [
            .. rows.Select(row => (cells += row.Cells.Length) <= InputLimits.MarketCells
                ? row
                : throw new InputException(
                    Invariant($"{sheet.Name} is past the limit of {InputLimits.MarketCells:N0} cells."))),
        ];
    }

    /// <summary>Fixes how the cells are read, once the whole market has been seen.</summary>
    public void Settle(NotationEvidence market, ReadingOptions options)
    {
        // The files of a folder may come from different systems, so a table's own cells count first.
        var own = NotationEvidence.Of(evidence);
        bool plain = Header.LooksPlain;
        Notation wider = market.Settle(market, plain, options);
        notations = Array.ConvertAll(evidence, column => column.Settle(own, plain, options) is var near
            ? near with
            {
                DayFirst = near.DayFirst ?? wider.DayFirst,
                DecimalMark =
                    near.DecimalMark ?? (near.AssumesPoint && wider.DecimalMark == ',' ? null : wider.DecimalMark),
            }
            : wider);
    }

    public Column? Find(MarketWord word)
    {
        List<Column> found = [.. Header.Columns.Where(column => word.Matches(column.Name) && !used.Contains(column))];
        found = found.Count > 1 ? [.. found.GroupBy(column => word.Rank(column.Name)).MinBy(same => same.Key)!] : found;
        used.UnionWith(found);
        return found.Count > 1
            ? throw new InputException(
                $"{Header.Place}: {string.Join(" and ", found)} both give {word.Name}. Remove one.")
            : found.FirstOrDefault();
    }

    public Column Need(MarketWord word) => Find(word) ?? throw new InputException(
        $"{Header.Place} has no column {word.Name}. 'payoff example market.xlsx' writes a market to copy from.");

    /// <summary>A column that was meant and is not read would leave its numbers out of every price.</summary>
    public void CheckOthers(params MarketWord[] optional)
    {
        foreach (Column column in Others)
        {
            bool IsMeant(MarketWord word) => !used.Any(each => word.Matches(each.Name))
                && (Names.IsMisspelling(column.Name, word.Name) || Names.IsVariation(column.Name, word.Name));
            if (Array.Find(optional, IsMeant) is { } meant)
            {
                throw new InputException($"{Header.Place}, {column} is unknown. Did you mean {meant.Name}? Rename it.");
            }
        }

        if (Others is not [] and var others)
        {
            Terminal.Warn($"{Header.Place}: a market has no use for {string.Join(", ", others)}.");
        }
    }

    public InputException Fault(SheetRow row, Column column, string message) =>
        new($"{Header.Sheet.Locate(row.Line)}, {column}: {message}");

    public T Read<T>(SheetRow row, Column column, Func<string, Notation, T> read)
    {
        try
        {
            Header.CheckWidth(row.Line == Header.Row.Line || IsGrid ? row with { Cells = [] } : row);
            return row[column.Index] is { Length: > 0 } cell
                ? read(cell, notations[column.Index].For(row.KindOf(column.Index)) with { Unit = column.Unit })
                : throw new InputException("The cell is empty.");
        }
        catch (InputException error)
        {
            throw Fault(row, column, error.Message);
        }
    }

    public double Number(SheetRow row, Column column) => Read(
        row, column, (cell, notation) => WrittenNumber.IsDash(cell) ? 0 : WrittenNumber.ReadDouble(cell, notation));

    public double Positive(SheetRow row, Column column) =>
        Number(row, column) is > 0 and var number ? number : throw Fault(row, column, "The number must be positive.");

    public double? Optional(SheetRow row, Column? column) =>
        column is null || row[column.Index].Length == 0 ? null : Number(row, column);

    /// <summary>Reads a date, a tenor, or a number of years.</summary>
    public DateOnly Date(SheetRow row, Column column) => Read(row, column, (cell, notation) =>
        WrittenDate.TryRead(cell, notation) ?? Length(cell, notation).After(notation.NeedToday(cell)));

    private static Tenor Length(string cell, Notation notation)
    {
        const double MostYears = 200, MostBareYears = 50;
        double years =
            Names.Letters(cell) is "on" or "overnight" ? 1 / Tenor.DaysInYear : WrittenTime.Read(cell, notation);
        bool isBare = notation.Unit == Unit.None && WrittenNumber.Parse(cell) is not null;
        return Math.Abs(years) <= (isBare ? MostBareYears : MostYears)
            ? new Tenor(0, Math.Round(years * Tenor.DaysInYear))
            : throw new InputException($"{Failure.Quote(cell)} is too many years. Write a date, or a tenor like 90D.");
    }

    /// <summary>A total, a footnote, or a first row of units.</summary>
    private bool IsAside(SheetRow row, int place)
    {
        string[] filled = [.. row.Cells.Where(cell => cell.Length > 0)];
        bool isUnits = place == 0 && !filled.Any(cell => cell.Any(char.IsDigit) || cell.StartsWith('#'));
        static bool IsScale(string cell) => new Column(0, $"x ({cell.Trim('(', ')', '[', ']')})").Unit != Unit.None;
        if (isUnits && filled.FirstOrDefault(IsScale) is { } scale)
        {
            throw new InputException(
                $"{Header.Sheet.Locate(row.Line)} gives the unit {Failure.Quote(scale)}. Put it in the header, as in " +
                "Rate (%), and remove this row.");
        }

        // Total is also a company.
        bool isTotal = HeaderRow.IsTotalLabel(filled[0])
            && (row.Cells.Contains("") || !MarketWord.Underlying.Matches(Header.Columns[0].Name));
        bool isAside = isUnits || isTotal || Header.IsNote(row);
        if (isAside)
        {
            Terminal.Warn($"{Header.Sheet.Locate(row.Line)} holds no data, and was left out.");
        }

        return isAside;
    }
}
