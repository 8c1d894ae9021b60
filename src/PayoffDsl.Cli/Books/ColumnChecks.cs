namespace PayoffDsl.Cli;

/// <summary>
/// Stops a book whose unmatched columns would change its prices, and says what the others were taken for.
/// </summary>
/// <param name="layout">The columns.</param>
/// <param name="used">The products that the rows name.</param>
internal sealed class ColumnChecks(BookLayout layout, IReadOnlyList<ProductColumns> used)
{
    // Beside a column "Side", a column "Size" is another word and no slip.
    private const int ShortName = 4;

    private string Place => layout.Header.Place;

    public void Run()
    {
        List<Column> unmatched =
            [.. layout.Free.Where(column => !column.IsId && !used.Any(each => each.Columns.Values.Contains(column)))];
        foreach (Column column in used.Count > 0 ? unmatched : [])
        {
            if (layout.Options.TargetOf(column) is { } target)
            {
                string[] known = [.. used.SelectMany(each => each.Product.ParameterNames).Union(Enum.GetNames<Role>())];
                throw Names.Unknown("parameter", target, known, used is [var only] ? only.Product.Name : "The book");
            }

            CheckRoles(column);
            foreach (ProductColumns mapping in used)
            {
                CheckTitle(column, mapping);
                CheckChoices(column, mapping);
            }
        }

        Announce(unmatched);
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

    private InputException Stop(Column column, string finding, string target) => new(
        $"{Place}, {column} {finding} Pass --column \"{column.Title}={target}\" to use it, or " +
        $"--carry \"{column.Title}\" to copy it to the output.");

    /// <summary>Carrying a column that was meant as a parameter would price every trade with the default.</summary>
    private void CheckTitle(Column column, ProductColumns mapping)
    {
        Product product = mapping.Product;
        if (layout.IsMixed && layout.Products.All.Any(other => other.Resolve(column.Name).Count > 0))
        {
            return;
        }

        string? meant = product.ParameterNames.Except(mapping.Columns.Keys)
            .Concat(product.ParameterNames.Where(name => Names.LastPart(name).Length > ShortName))
            .FirstOrDefault(name => Names.IsMisspelling(column.Title, name))
            ?? mapping.Unset.Where(name => !mapping.Columns.Keys
                .Any(given => name.StartsWith(given[..^1], StringComparison.Ordinal)))
                .FirstOrDefault(name =>
                    Names.IsVariation(column.Title, name) || Names.IsMisspelling(column.Name, name));
        if (meant is not null)
        {
            throw Stop(column, $"is no parameter of {product.Name}. Did you mean {meant}?", meant);
        }
    }

    private void CheckChoices(Column column, ProductColumns mapping)
    {
        ColumnWords cells = layout.WordsOf(column);
        foreach (Parameter choice in
            mapping.Unset.Select(name => mapping.Product.Parameters[name].First()).Where(each => each.Type.IsEnum))
        {
            // A letter alone could be anything, but for C and P.
            bool isRight = WrittenChoice.IsCallOrPut(choice.Type);
            string? Meaning(string word) =>
                word.Length > 1 || isRight
                    ? WrittenChoice.Find(choice.Type, word.Any(char.IsLetter) ? word : "")
                    : null;
            string? other = cells.All.FirstOrDefault(word => Meaning(word) is { } name && name != $"{choice.Default}");
            if (other is not null && (other.Length > 2 || cells.Mostly(word => Meaning(word) is not null)))
            {
                throw Stop(
                    column, $"holds {Failure.Quote(other)}, but {choice.Name} would take its default.", choice.Name);
            }

            bool productSays = layout[Role.Product] is { } named && layout.WordsOf(named).APut is not null;
            bool isFlag =
                Names.Letters(column.Name) is "iscall" or "isput" or "call" or "put" && cells.All.Count is 1 or 2;
            if (isRight && !productSays && (isFlag || cells.APut is not null))
            {
                throw new InputException(
                    $"{Place}, {column} " +
                    $"{(isFlag ? "tells calls from puts" : $"holds {Failure.Quote(cells.APut!)}")}, " +
                    $"but {choice.Name} would take its default. Add a column {choice.Name} of Call and Put, or pass " +
                    $"--set {choice.Name}=<value>.");
            }
        }
    }

    private void CheckRoles(Column column)
    {
        ColumnWords cells = layout.WordsOf(column);
        Role[] absent = [.. Enum.GetValues<Role>().Where(role => layout[role] is null)];
        bool IsSale(string word) => word.Length > 2 && WrittenChoice.Side(word) < 0;
        bool IsOther(string word) => layout.ProductNames.IsProduct(word) && !ProductNames.IsStyle(word)
            && layout.ProductNames.Choose(word, "").Product != layout.Products.Default;
        (Role Role, string? Word)[] signs =
        [
            (Role.Style, cells.Mostly(ProductNames.IsStyle) && cells
                .Any(word => !ProductNames.IsEarly(word) || used.Any(IsPlain))
                ? cells.All.FirstOrDefault(ProductNames.IsEarly) : null),
            (Role.Product, cells.All.All(layout.ProductNames.IsProduct) ? cells.All.FirstOrDefault(IsOther) : null),
            (Role.Side, layout[Role.Quantity] is not null && cells.Mostly(word => WrittenChoice.Side(word) is not null)
                ? cells.All.FirstOrDefault(IsSale) : null),
        ];
        if (signs.FirstOrDefault(sign => absent.Contains(sign.Role) && sign.Word is not null) is (var role, { } word))
        {
            throw Stop(column, $"holds {Failure.Quote(word)}, which no price or value would reflect.", $"{role}");
        }

        foreach (Role meant in absent.Intersect([Role.Product, Role.Underlying, Role.Quantity])
            .Where(each => EditDistance.Between(Names.Key(column.Title), Names.Key($"{each}")) == 1))
        {
            throw Stop(column, $"is unknown. Did you mean {meant}?", $"{meant}");
        }
    }

    private static bool IsPlain(ProductColumns mapping) => !ProductNames.IsEarly(mapping.Product.Payoff.Type.Name);

    private void Announce(List<Column> unmatched)
    {
        var terms = used.SelectMany(mapping =>
            mapping.Columns, (mapping, each) => (mapping, Name: each.Key, Column: each.Value)).ToList();
        List<string> mapped =
        [
            .. terms.Where(term => !term.mapping.IsExact(term.Column)).Select(term => (term.Column, term.Name))
                .Concat(layout.Roles.Where(each => Names.Key(each.Value.Title) != Names.Key($"{each.Key}"))
                    .Select(each => (Column: each.Value, Name: $"{each.Key}")))
                .Distinct().OrderBy(each => each.Column.Index)
                .Select(each => $"{Failure.Quote(each.Column.Title)} as {each.Name}"
                    + (each.Column.Unit == Unit.None ? "" : $" (unit: {each.Column.Unit})")),
        ];
        if (mapped.Count > 0)
        {
            Terminal.Note($"{Place}: reading {string.Join(", ", mapped)}.");
        }

        if (unmatched.Count > 0 && used.Count > 0)
        {
            Terminal.Warn($"{Place}: {(used is [var only] ? only.Product.Name + " has no" : "no product has a")} " +
                $"parameter for {string.Join(", ", unmatched)}, so {(unmatched.Count == 1 ? "it is" : "they are")} " +
                "only carried to the output.");
        }

        Terminal.Warn(terms.Where(term => term.mapping.Product.Settings.ContainsKey(term.Name))
            .Select(term => $"{Place}, {term.Column} overrides --set {term.Name}, except in its empty cells.")
            .Distinct());
        Terminal.Warn(terms.Select(term => term.Column).Distinct()
            .Where(column => column.Unit == Unit.Percent && layout.WordsOf(column).Any(word => word.Any(char.IsDigit))
                && layout.WordsOf(column).All.All(word =>
                    word is "0" or ['0', '.' or ',', '0', ..] && !word.Contains('%')))
            .Select(column =>
                $"{Place}, {column} is in percent, so 0.05 there is 0.05%. All its numbers are that small."));
    }
}
