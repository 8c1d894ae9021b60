namespace PayoffDsl.Cli;

/// <summary>Says, once for a book, what its columns were taken for and what stood in for those that it lacks.</summary>
/// <param name="layout">The columns.</param>
/// <param name="used">The products that the rows name.</param>
internal sealed class ColumnNotes(BookLayout layout, IReadOnlyList<ProductColumns> used)
{
    private string Place => layout.Header.Place;

    private IEnumerable<(ProductColumns Mapping, string Name, Column Column)> Terms =>
        used.SelectMany(mapping => mapping.Columns, (mapping, each) => (mapping, each.Key, each.Value));

    public void Announce(List<Column> unmatched)
    {
        AnnounceMapped();
        if (unmatched.Count > 0 && used.Count > 0)
        {
            string lack = used is [var only] ? only.Product.Name + " has no" : "no product has a";
            Terminal.Warn($"{Place}: {lack} parameter for {string.Join(", ", unmatched)}, so " +
                $"{(unmatched.Count == 1 ? "it is" : "they are")} only carried to the output.");
        }

        Terminal.Warn(Terms.Where(term => term.Mapping.Product.Settings.ContainsKey(term.Name))
            .Select(term => $"{Place}, {term.Column} overrides --set {term.Name}, except in its empty cells.")
            .Distinct());
        Terminal.Warn(Terms.Select(term => term.Column).Distinct().Where(IsScaledTwice)
            .Select(column => $"{Place}, {column} is in percent, so 0.05 is 0.05%. All its numbers are that small."));
    }

    /// <summary>Says which defaults stood in for columns that the book does not have, and for empty cells.</summary>
    public IEnumerable<string> Defaults(Func<ProductColumns, IEnumerable<string>> leftEmpty) =>
        from mapping in used
        let filled = mapping.AsIfFilled()
        let defaults = mapping.Product.Blueprints.Select(each => each.Nearest(filled)).OfType<Form>()
            .SelectMany(form => ParameterRow.Of(form, mapping.Product.Settings))
            .Where(row => row.Value is not (null or "none" or "as declared"))
            .Where(row => !filled.ContainsKey(row.Name) || leftEmpty(mapping).Contains(row.Name))
            .Select(row => $"{row.Name} = {row.Value}").ToList()
        where defaults.Count > 0
        select $"Defaults of {mapping.Product.Payoff.Type.Name}: {string.Join(", ", defaults)}.";

    private void AnnounceMapped()
    {
        var terms = Terms.Where(term => !term.Mapping.IsExact(term.Column)).Select(term => (term.Column, term.Name));
        var roles = layout.Roles.Select(each => (Column: each.Value, Name: $"{each.Key}"))
            .Concat(layout.Assets.Select(column => (Column: column, Name: nameof(Role.Underlying))))
            .Where(each => Names.Key(each.Column.Title) != Names.Key(each.Name));
        List<string> mapped =
        [
            .. from each in terms.Union(roles)
               orderby each.Column.Index
               let unit = each.Column.Unit == Unit.None ? "" : $" (unit: {each.Column.Unit})"
               select $"{Failure.Quote(each.Column.Label)} as {each.Name}{unit}",
        ];
        if (mapped.Count > 0)
        {
            Terminal.Note($"{Place}: reading {string.Join(", ", mapped)}.");
        }
    }

    private bool IsScaledTwice(Column column)
    {
        static bool IsTiny(string word) => word is ['0', '.' or ',', '0', ..] && !word.Contains('%');
        ColumnWords cells = layout.WordsOf(column);
        return column.Unit == Unit.Percent && cells.Any(IsTiny) && !cells.Any(word => word != "0" && !IsTiny(word));
    }
}
