namespace PayoffDsl.Cli;

/// <summary>Stops a book whose unmatched columns would change its prices.</summary>
/// <param name="layout">The columns.</param>
/// <param name="used">The products that the rows name.</param>
internal sealed class ColumnChecks(BookLayout layout, IReadOnlyList<ProductColumns> used)
{
    // Beside a column "Side", a column "Size" is another word and no slip.
    private const int ShortName = 4;

    private string Place => layout.Header.Place;

    /// <summary>Returns the columns that nothing uses, and that are safe to carry.</summary>
    public List<Column> Run()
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
            if (Names.Letters(column.Name) is "currency" or "ccy" && layout.WordsOf(column).All.Count > 1)
            {
                Terminal.Warn(
                    $"{Place}, {column} holds several currencies, but every trade is discounted and added up in one. " +
                    "Price each currency's trades on their own.");
            }

            foreach (ProductColumns mapping in used)
            {
                CheckTitle(column, mapping);
                CheckChoices(column, mapping);
            }
        }

        return unmatched.FindAll(column => column.Title.Length > 0);
    }

    private InputException Stop(Column column, string finding, string target) => new(
        $"{Place}, {column} {finding} Pass --column \"{column.Label}={target}\" to use it, or " +
        $"--carry \"{column.Label}\" to copy it to the output.");

    /// <summary>Carrying a column that was meant as a parameter would price every trade with the default.</summary>
    private void CheckTitle(Column column, ProductColumns mapping)
    {
        Product product = mapping.Product;
        if (layout.IsMixed && layout.Products.All.Any(other => other.Resolve(column.Name).Count > 0))
        {
            return;
        }

        // A trade's Date is no slip for Dates, once another column gives those. Nor is Spots unset beside Spot.
        bool MayRepeat(string name) => Names.LastPart(name).Length > ShortName && Names.Key(column.Title) != "date";
        bool HasOtherForm(string name) =>
            mapping.Columns.Keys.Any(given => name.StartsWith(given[..^1], StringComparison.Ordinal));
        bool IsNear(string name) => Names.IsVariation(column.Title, name) || Names.IsMisspelling(column.Name, name);
        string? meant = product.ParameterNames.Except(mapping.Columns.Keys)
            .Concat(product.ParameterNames.Where(MayRepeat))
            .FirstOrDefault(name => Names.IsMisspelling(column.Title, name))
            ?? mapping.Unset.FirstOrDefault(name => !HasOtherForm(name) && IsNear(name));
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

        // A letter alone could be anything, unless the column holds just it and its opposite.
        bool isPair = cells.All.Count == 2 && (layout.IsMixed || layout.Products.Markets is not null);
        bool IsSale(string word) => WrittenChoice.Side(word) < 0
            && (word.Length > 2 || (isPair && cells.Any(other => WrittenChoice.Side(other) > 0)));
        bool IsPriced(string style) => used.Any(each => each.Product.IsNamed(ProductNames.StyleOf(style)));
        bool IsUnpriced(string style) => ProductNames.IsEarly(style) && !IsPriced(style)
            && (style.Length > 2 || (isPair && cells.All.All(ProductNames.IsStyle)));
        if (Names.Letters(column.Name) is "american" or "isamerican" or "earlyexercise" && layout[Role.Style] is null
            && cells.Any(word => Names.Key(word) is "true" or "yes" or "y" or "1") && !IsPriced("American"))
        {
            throw new InputException(
                $"{Place}, {column} marks early exercise, which no price would reflect. Add a column Style of " +
                $"European and American, or pass --carry \"{column.Label}\".");
        }

        bool IsOther(string word) => layout.ProductNames.IsProduct(word) && !ProductNames.IsStyle(word)
            && !layout.ProductNames.DescribesOwn(word)
            && layout.ProductNames.Choose(word, "").Product != layout.Products.Default;
        (Role Role, string? Word)[] signs =
        [
            (Role.Style, cells.Mostly(ProductNames.IsStyle) ? cells.All.FirstOrDefault(IsUnpriced) : null),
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
}
