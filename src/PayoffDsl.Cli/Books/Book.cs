namespace PayoffDsl.Cli;

/// <summary>
/// The trades on a sheet. It is read once for its columns, once for its notation, and once to be priced.
/// </summary>
internal sealed class Book
{
    private readonly TradeRows rows;
    private readonly EntryReader reader;
    private readonly ColumnNotes notes;

    public Book(SheetFile file, Products products, BookOptions options, CancellationToken cancellation)
    {
        var finder = new BookHeader(products, options);
        Layout = new BookLayout(finder.Find(file), products, options, cancellation);
        if (!Layout.IsMixed && products.Default is null && products.Job.File is null)
        {
            throw new InputException(
                $"{Header.Place} has no Product column. Add one, or name the book's one product with --payoff. " +
                "'payoff list' shows those that there are.");
        }

        rows = new TradeRows(Layout, finder.IsTerm);
        Survey = new BookSurvey(Layout, rows.Read(Terminal.Warn, cancellation));
        products.CheckAssignments(
            [.. Survey.Used.Select(each => each.Product)], nameof(Role.Underlying), nameof(Role.Quantity));
        notes = new ColumnNotes(Layout, Survey.Used);
        notes.Announce(new ColumnChecks(Layout, Survey.Used).Run());

        // What no row could get past is one error, and not one for each.
        InputException?[] gaps =
            [.. Survey.Used
                .Select(each => each.Product.Incomplete(each.AsIfFilled(), $"Add a column to {file.Name}, or pass"))];
        if (gaps is [{ } gap, ..] && !gaps.Contains(null))
        {
            bool mayBeLabel = products.Default is { } usual && Survey.Used.All(each => each.Product != usual);
            throw mayBeLabel && Layout[Role.Product] is { } column
                ? new InputException($"{gap.Message} If {column} is only a label, pass --carry \"{column.Title}\".")
                : gap;
        }

        if (Layout[Role.Underlying] is null && Survey.Used.Any(each => each.Product.IsContract))
        {
            products.Job.Market?.Find(products.Assigned(nameof(Role.Underlying)) ?? "");
        }

        Survey.Announce();
        reader = new EntryReader(Layout, Survey.Notations);
    }

    public BookLayout Layout { get; }

    public HeaderRow Header => Layout.Header;

    public BookSurvey Survey { get; }

    public IEnumerable<SheetRow> Rows => rows.Read(null, CancellationToken.None);

    /// <summary>Whether a row's value may differ from its price.</summary>
    public bool HasPositions => Layout.Roles.Keys.Any(role => role is Role.Quantity or Role.Side or Role.Multiplier)
        || Layout.Products.Assigned(nameof(Role.Quantity)) is not null;

    /// <summary>Whether it is a list of holdings, which have a total, and not just of parameters to try.</summary>
    public bool HasTotals => HasPositions || Layout.Products.Markets is not null
        || Layout.Roles.Keys.Any(role => role is Role.Product or Role.Underlying or Role.Book);

    /// <summary>Says which defaults were used.</summary>
    public IEnumerable<string> Defaults => notes.Defaults(Survey.LeftEmpty)
        .Concat(HasTotals && Layout[Role.Quantity] is null && Layout.Products.Assigned(nameof(Role.Quantity)) is null
            ? ["There is no Quantity column, so each row is one unit. --column can name one."]
            : []);

    public BookEntry Read(SheetRow row) => reader.Read(row);

    /// <summary>Returns the columns, other than the ID, that go to the output as they are.</summary>
    public List<Column> Carried(bool all) =>
    [
        .. Header.Columns.Where(column => column != Header.Columns.FirstOrDefault(each => each.IsId)
            && (all || !Survey.Used.Any(mapping => mapping.IsExact(column)))),
    ];

    /// <summary>Says where a row's fault is, and what.</summary>
    public string Describe(SheetRow row, TradeOutcome fault) => ColumnOf(row, fault.Parameter) is { } column
        ? $"{Locate(row)}, {column}: {fault.Error!.Replace(fault.Parameter + ": ", "", StringComparison.Ordinal)}"
        : $"{Locate(row)}: {fault.Error}";

    public string Locate(SheetRow row) => Header.Sheet.Locate(row.Line);

    private Column? ColumnOf(SheetRow row, string? name)
    {
        Column? OfRole() => Enum.TryParse(name, out Role role) ? Layout[role] : null;
        try
        {
            return name is null
                ? null
                : Layout.For(Layout.Choose(row).Product).Columns.GetValueOrDefault(name) ?? OfRole();
        }
        catch (InputException)
        {
            return OfRole();
        }
    }
}
