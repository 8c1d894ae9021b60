using System.Collections.Concurrent;

namespace PayoffDsl.Cli;

/// <summary>What each column of a book is: one with a role, or a parameter of some of its products.</summary>
internal sealed class BookLayout
{
    private readonly Dictionary<Role, Column> roles = [];
    private readonly ColumnWords[] words;
    private readonly Column[] assets;
    private readonly ConcurrentDictionary<Product, Lazy<ProductColumns>> mappings = [];

    public BookLayout(HeaderRow header, Products products, BookOptions options, CancellationToken cancellation)
    {
        (Header, Products, Options, ProductNames) = (header, products, options, new ProductNames(products));
        foreach ((string title, _) in
            options.Mapped.Where(each => Names.Matches(each.Title, header.Columns, c => c.Label) is []))
        {
            throw Names.Unknown("column", title, [.. header.Columns.Select(column => column.Title)], header.Place);
        }

        words = ColumnWords.Of(header, cancellation);
        foreach (Role role in Enum.GetValues<Role>())
        {
            if (Find(role) is { } column)
            {
                roles[role] = column;
            }
        }

        assets = FindAssets();
        if (assets is [var first, ..])
        {
            roles[Role.Underlying] = first;
        }
    }

    public HeaderRow Header { get; }

    public Products Products { get; }

    public BookOptions Options { get; }

    public ProductNames ProductNames { get; }

    public IReadOnlyDictionary<Role, Column> Roles => roles;

    /// <summary>The columns that name a trade's assets, in order.</summary>
    public IReadOnlyList<Column> Assets => assets;

    /// <summary>Whether the rows choose their products.</summary>
    public bool IsMixed => roles.ContainsKey(Role.Product) || roles.ContainsKey(Role.Style);

    /// <summary>The columns that may be parameters.</summary>
    public IEnumerable<Column> Free => Header.Columns.Where(column =>
        !Options.Carries(column) && (column.IsId || !(roles.ContainsValue(column) || assets.Contains(column))));

    public Column? this[Role role] => roles.GetValueOrDefault(role);

    public ColumnWords WordsOf(Column column) => words[column.Index];

    public string Cell(SheetRow row, Role role) => role == Role.Underlying && assets.Length > 1
        ? string.Join("; ", assets.Select(column => row[column.Index])
            .Where(cell => cell.Length > 0 && !WrittenNumber.IsDash(cell)))
        : this[role] is { } column ? row[column.Index] : "";

    /// <summary>Returns a row's product, and "call" or "put" if its name says which.</summary>
    public (Product Product, string? Right) Choose(SheetRow row) =>
        IsMixed ? ProductNames.Choose(Cell(row, Role.Product), Cell(row, Role.Style)) : (Products.Only(), null);

    public ProductColumns For(Product product) =>
        mappings.GetOrAdd(product, static (each, layout) => new(() => new ProductColumns(layout, each)), this).Value;

    private Column? Find(Role role)
    {
        Synonyms synonyms = Synonyms.Roles[role];
        List<Column> open = [.. Header.Columns
            .Where(column => !roles.ContainsValue(column) && (column.IsId || !Options.Carries(column)))];
        List<Column> stated = open.FindAll(column =>
            Options.TargetOf(column) is { } target && Names.Key(target) == Names.Key($"{role}")
                && !IsParameter(target, column, role));
        List<Column> fitting = open.FindAll(column => Options.TargetOf(column) is null && synonyms.Has(column)
            && Fits(role, column, synonyms.IsSure(column))
            && (column.IsId || !IsParameter(column.Title, column, role)));
        List<Column> found = stated is not [] ? stated
            : fitting.FindAll(column => Names.Key(column.Title) == Names.Key($"{role}")) is [var exact, ..] ? [exact]
            : fitting.FindAll(synonyms.IsSure) is not [] and var sure ? sure
            : fitting;

        // A label decides no price, and is not worth stopping for.
        bool isLabel = role is Role.ID or Role.Book || (role == Role.Underlying && Products.Markets is null);
        return found.Count < 2 || isLabel ? found.FirstOrDefault() : throw new InputException(
            $"{Header.Place}: {string.Join(" and ", found)} could each be the {role}. " +
            $"Choose with --column \"{found[0].Title}={role}\".");
    }

    /// <summary>A trade's assets may have a column each: Underlying 1, Underlying 2.</summary>
    private Column[] FindAssets()
    {
        Synonyms synonyms = Synonyms.Roles[Role.Underlying];
        Column[] numbered = [.. Header.Columns
            .Where(column => synonyms.NumberOf(column) is not null && !roles.ContainsValue(column)
                && !Options.Carries(column) && Options.TargetOf(column) is null
                && !IsParameter(column.Title, column, Role.Underlying) && Fits(Role.Underlying, column, isSure: true))
            .OrderBy(synonyms.NumberOf)];

        // Beside a first numbered column, a plain one is the name of the whole basket.
        return this[Role.Underlying] is { } plain && !(numbered is [var first, ..] && synonyms.NumberOf(first) < 2)
            ? [plain, .. numbered]
            : numbered;
    }

    /// <summary>
    /// A product's own Side or Quantity is its parameter, unless that is a choice that the cells are not.
    /// </summary>
    private bool IsParameter(string title, Column column, Role role)
    {
        IEnumerable<Product> own = Products.Default is { } usual && role != Role.Product && !IsMixed ? [usual]
            : Products.Catalogue.OwnTypes.Where(Catalogue.IsPayoff).Select(Products.Of);
        bool Takes(Parameter parameter) => !parameter.Type.IsEnum || WordsOf(column).All.Count == 0
            || WordsOf(column).Any(word => WrittenChoice.Find(parameter.Type, word) is not null);
        return own.Any(product => product.Resolve(title).SelectMany(name => product.Parameters[name]).Any(Takes));
    }

    private bool Fits(Role role, Column column, bool isSure)
    {
        ColumnWords cells = WordsOf(column);
        bool IsNumber(string word) => WrittenNumber.Parse(word) is not null;
        bool IsSide(string word) => WrittenChoice.Side(word, cells.HasSigns && role == Role.Side && isSure) is not null;
        return role switch
        {
            Role.Product when cells.All.Count > 0 && cells.All.All(ProductNames.DescribesOwn) => false,
            Role.Product when isSure => Products.Default is null || cells.Any(ProductNames.IsKind),
            Role.Product => cells.Mostly(ProductNames.IsProduct),
            Role.Style when isSure => cells.Any(word => ProductNames.IsStyle(word) || ProductNames.IsProduct(word)),
            Role.Style => cells.Mostly(ProductNames.IsStyle),
            Role.Underlying when Products.Markets is null =>
                !cells.Mostly(IsNumber) || Header.Columns.Any(Synonyms.Spot.IsSure),
            Role.Underlying => isSure || Products.Job.Market is not { } market
                || cells.Any(word => MarketData.Split(word).Any(name => market.Named(name) is not null)),
            Role.Quantity or Role.Multiplier => cells.Any(IsNumber) || (isSure && this[Role.Product] is not null),

            // BS may also head a column of Black and Scholes's prices.
            Role.Side => isSure
                ? cells.All.Count > 0 && !cells.Mostly(word => word.Length > 2 && IsNumber(word))
                : cells.Any(IsSide) && (Names.Key(column.Title) == "side" || cells.Mostly(IsSide)),
            Role.Today => Options.Reading.Today is null,
            _ => true,
        };
    }
}
