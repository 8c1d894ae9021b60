namespace PayoffDsl.Cli;

/// <summary>Which column gives each parameter of one product.</summary>
internal sealed class ProductColumns
{
    private readonly BookLayout layout;
    private readonly OrderedDictionary<string, Column> columns = [];

    public ProductColumns(BookLayout layout, Product product)
    {
        (this.layout, Product) = (layout, product);
        List<Column> unstated = [.. layout.Free.Where(column => layout.Options.TargetOf(column) is null)];
        Take(layout.Free.Except(unstated), column => Resolve(layout.Options.TargetOf(column)!));
        Take(unstated, column => Resolve(column.Title));
        Take(unstated, column => Resolve(column.Name));
        Take(unstated, column => BySynonym(column, isSure: true));
        Take(unstated, column => BySynonym(column, isSure: false));
        Right = product.Parameters.FirstOrDefault(each => WrittenChoice.IsCallOrPut(each.First().Type))?.Key;
    }

    public Product Product { get; }

    /// <summary>The columns, by the full names of their parameters.</summary>
    public IReadOnlyDictionary<string, Column> Columns => columns;

    /// <summary>The parameter that is call or put, if there is one.</summary>
    public string? Right { get; }

    /// <summary>The parameters that neither a column nor --set gives.</summary>
    public IEnumerable<string> Unset =>
        Product.ParameterNames.Where(name => !columns.ContainsKey(name) && !Product.Settings.ContainsKey(name));

    /// <summary>Whether a column's title is the very name of its parameter.</summary>
    public bool IsExact(Column column) =>
        columns.Any(each => each.Value == column && Product.Resolve(column.Title).Contains(each.Key));

    /// <summary>Returns settings that stand for a row in which every cell is filled.</summary>
    public Dictionary<string, Setting> AsIfFilled()
    {
        var settings = new Dictionary<string, Setting>(Product.Settings);
        foreach (string name in columns.Keys)
        {
            settings[name] = new Setting("", Notation.CommandLine);
        }

        return settings;
    }

    /// <summary>Each round gives only the parameters that the surer rounds before it have left.</summary>
    private void Take(IEnumerable<Column> candidates, Func<Column, string?> parameterOf)
    {
        var claims = candidates.Except(columns.Values).GroupBy(parameterOf)
            .Where(claim => claim.Key is not null && !columns.ContainsKey(claim.Key)).ToList();
        foreach (IGrouping<string?, Column> claim in claims)
        {
            columns[claim.Key!] = claim.Count() == 1 ? claim.First() : throw new InputException(
                $"{layout.Header.Place}: {string.Join(" and ", claim)} both set {claim.Key}. Remove one, or choose " +
                $"with --column \"{claim.First().Title}={claim.Key}\".");
        }
    }

    private string? Resolve(string title) => Product.Resolve(title) switch
    {
        [] => null,
        [var only] => only,
        var several => throw new InputException(
            $"{layout.Header.Place}: the column {Failure.Quote(title)} could be {string.Join(" or ", several)}. " +
            "Write it exactly."),
    };

    private static bool HoldsDate(string cell) => ((bool[])[true, false]).Any(dayFirst =>
    {
        try
        {
            return WrittenDate.TryRead(cell, Notation.CommandLine with { DayFirst = dayFirst }) is not null;
        }
        catch (InputException)
        {
            return false;
        }
    });

    private string? BySynonym(Column column, bool isSure)
    {
        ColumnWords cells = layout.WordsOf(column);
        bool Fits(Parameter parameter) => parameter.Type.IsEnum
            ? cells.Any(word => WrittenChoice.Find(parameter.Type, word, cells.HasSigns) is not null)
            : cells.Mostly(word => word.Any(char.IsDigit));

        // Beside --set, a synonym is a label if it holds only words, or one date with no today to count from.
        bool IsLoneDate(Parameter parameter) => parameter.IsTime && cells.All.Count == 1
            && layout.Options.Reading.Today is null && layout[Role.Today] is null
            && HoldsDate(cells.All.First());
        bool IsLabel(Parameter parameter) => Product.Settings.ContainsKey(parameter.Name) && parameter.IsNumeric
            && cells.All.Count > 0
            && (!cells.Any(word => word.Any(char.IsDigit) || word.StartsWith('#')) || IsLoneDate(parameter));
        bool Means(Parameter parameter) => Synonyms.Of(parameter) is { } synonyms && (isSure
            ? synonyms.IsSure(column) && !IsLabel(parameter)
                && (!parameter.Type.IsEnum || Names.Key(column.Name) is not ("type" or "kind") || Fits(parameter))
            : synonyms.Has(column) && Fits(parameter)
                && (parameter.Type.IsEnum || !Product.Settings.ContainsKey(parameter.Name)));
        return Product.Parameters.Where(each => Means(each.First())).ToList() is [var only] ? only.Key : null;
    }
}
