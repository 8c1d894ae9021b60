namespace PayoffDsl.Cli;

/// <summary>Finds a book's sheet and its header, by the titles that could mean something.</summary>
internal sealed class BookHeader(Products products, BookOptions options)
{
    private const int Known = 2, Near = 1;

    private Product[] Candidates => field ??= products.Default is { } only ? [only] : [.. products.All];

    private string[] ParameterNames =>
        field ??= [.. Candidates.SelectMany(product => product.ParameterNames).Distinct()];

    private Synonyms[] AllSynonyms => field ??=
        [.. Candidates.SelectMany(product => product.Parameters.SelectMany(each => each))
            .Select(Synonyms.Of).OfType<Synonyms>().Distinct()];

    /// <summary>Whether a column is some product's parameter, by its own name or a usual one.</summary>
    public bool IsTerm(Column column) =>
        !options.Carries(column) && (IsParameter(column.Title) || IsParameter(column.Name)
        || AllSynonyms.Any(synonyms => synonyms.IsSure(column)) || options.TargetOf(column) is not null);

    public HeaderRow Find(SheetFile file)
    {
        List<Sheet> sheets =
            options.Sheet is { } title ? [file.Named(title)] : [.. file.Sheets.Where(sheet => !sheet.IsHidden)];

        // One workbook may hold both the trades and the market.
        List<Sheet> others = sheets.FindAll(sheet => MarketSheets.PartOf(sheet.Title) is null);
        sheets = others.Count > 0 ? others : sheets;
        List<HeaderRow> found =
            [.. sheets.Select(sheet => HeaderRow.Find(sheet, Score)).OfType<HeaderRow>()
                .OrderByDescending(each => each.Score)];
        List<HeaderRow> books = found.FindAll(each => each.Score >= Math.Min(2 * Known, found[0].Score));
        if (books.Count > 1)
        {
            throw new InputException(
                $"{file.Name} has several sheets that could hold trades: " +
                $"{string.Join(", ", books.Select(each => Failure.Quote(each.Sheet.Title)))}. " +
                "Choose one with --sheet.");
        }

        if (found is [var best, ..])
        {
            return best;
        }

        string fault = sheets.Exists(sheet => sheet.Rows(sheet.Delimiters[0]).Any())
            ? Invariant($"has no header in its first {InputLimits.HeaderRows} rows")
            : "is empty";
        string names =
            string.Join(", ", products.Default?.ParameterNames ?? ["Product", "Underlying", "Strike", "Expiry"]);
        throw new InputException(
            $"{(sheets is [var one] ? one.Name : file.Name)} {fault}. " +
            $"A book starts with a row of names, such as ID, {names}.");
    }

    private bool IsParameter(string title) => Names.Matches(title, ParameterNames, name => name).Count > 0
        || Names.Matches(title, ParameterNames, Names.LastPart).Count > 0;

    private int Score(string cell)
    {
        var column = new Column(0, cell);
        return column.IsId || IsTerm(column) || Synonyms.Roles.Values.Any(synonyms => synonyms.IsSure(column)) ? Known
            : AllSynonyms.Any(synonyms => synonyms.Has(column))
                || ParameterNames.Any(name => Names.IsMisspelling(cell, name))
                ? Near
            : 0;
    }
}
