using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace PayoffDsl.Cli;

/// <summary>Finds the product that a row's Product and Style cells name.</summary>
internal sealed partial class ProductNames(Products products)
{
    private const string European = "european", American = "american", Bermudan = "bermudan", Vanilla = "vanilla";
    private const int MostKept = 1000;

    private static readonly string[] Padding =
        ["call", "put", "option", "options", "note", "equity", "style", "exercise"];

    private static readonly Dictionary<string, string> Aliases = new()
    {
        ["plainvanilla"] = Vanilla,
        ["europeanvanilla"] = European,
        ["euro"] = European,
        ["eu"] = European,
        ["e"] = European,
        ["amer"] = American,
        ["am"] = American,
        ["a"] = American,
        ["berm"] = Bermudan,
        ["bermuda"] = Bermudan,
        ["binary"] = "digital",
        ["autocall"] = "autocallable",
        ["varswap"] = "varianceswap",
        ["averageprice"] = "asian",
    };

    private readonly ConcurrentDictionary<(string, string), (Product, string?)> known = [];

    /// <summary>Whether a cell names a kind of trade, be it one that there is a product for or not.</summary>
    public bool IsKind(string cell) => IsProduct(cell) || KindWord().IsMatch(cell);

    public bool IsProduct(string cell) =>
        cell.Length > 2 && (Parse(cell).Key == Vanilla || Find(Parse(cell).Key) is not null);

    public static bool IsStyle(string cell) => StyleOf(cell) is European or American or Bermudan;

    public static bool IsEarly(string cell) => StyleOf(cell) is American or Bermudan;

    /// <summary>Returns "american" for "A" or "American style".</summary>
    public static string StyleOf(string cell) => Alias(StyleEnding().Replace(Names.Letters(cell), ""));

    /// <summary>Whether a word such as "European" describes the user's own payoff, and chooses no other.</summary>
    public bool DescribesOwn(string cell)
    {
        if (products is not { Default: { IsShipped: false } own, Markets: null }
            || (products.Job.Payoff is null && products.Model is not null))
        {
            return false;
        }

        (string key, string? right) = Parse(cell);
        bool hasRight = own.Parameters.Any(each => WrittenChoice.IsCallOrPut(each.First().Type));
        return (key is European or Vanilla ? Find(key) is null or { IsShipped: true } : key == "" && !hasRight)
            && (right is null || hasRight || own.IsNamed(right));
    }

    /// <summary>Returns the product, and "call" or "put" if its name says which.</summary>
    public (Product Product, string? Right) Choose(string product, string style) =>
        known.TryGetValue((product, style), out var choice) ? choice
        : known.Count < MostKept ? known[(product, style)] = Combine(product, style)
        : Combine(product, style);

    private static string Alias(string key) => Aliases.GetValueOrDefault(key, key);

    private static string KeyOf(Product product) => Names.Letters(product.Payoff.Type.Name);

    private (Product, string?) Combine(string cell, string styleCell)
    {
        (string key, string? right) = Parse(cell);
        bool isOpen = key is "" or Vanilla;
        Product product = !isOpen ? Find(key) ?? throw Unknown(cell)
            : key == "" && products.Default is { } usual ? usual
            : cell.Length + styleCell.Length > 0 ? Find(European)!
            : throw new InputException("The cell is empty. Name a product, or pass --payoff.", nameof(Role.Product));
        string style = Names.Letters(styleCell) == "b" ? Bermudan : Parse(styleCell).Key, own = KeyOf(product);
        bool isPlain = product.IsShipped && own is European or American or Bermudan;
        bool agrees = style is "" or Vanilla || (style.Length > 2 && own.Contains(style, StringComparison.Ordinal))
            || (style == European && own is not (American or Bermudan))
            || (style == Bermudan && own.Contains("callable", StringComparison.Ordinal));
        return agrees ? (product, right)
            : isOpen && isPlain ? (Find(style) ?? throw UnknownStyle(styleCell), right)
            : throw new InputException(
                $"The style is {Failure.Quote(styleCell)}, but the product is {product.Payoff.Type.Name}. Name one " +
                "that has that style, or pass --carry with this column's title.",
                nameof(Role.Style));
    }

    /// <summary>Takes words such as "put" and "option" off a name, unless a product has them in its own.</summary>
    private (string Key, string? Right) Parse(string cell)
    {
        string whole = Names.Letters(cell);
        if (whole == "" || Exactly(whole) is not null)
        {
            return (whole, null);
        }

        string[] words = [.. Word().Matches(cell).Select(word => word.Value.ToLowerInvariant())];
        string[] rights = Array.FindAll(words, word => word is "call" or "put");
        string rest = string.Concat(words.Where(word => word is not ("call" or "put")));
        string bare = string.Concat(words.Where(word => !Padding.Contains(word)));
        return rights.Length > 1
            ? (whole, null)
            : (Exactly(rest) is null ? Alias(bare) : rest, rights.FirstOrDefault());
    }

    private Type? Exactly(string key) => products.Catalogue.Payoffs
        .Where(type => Names.Letters(type.Name) == key || Names.Letters(Catalogue.FullName(type)) == key)
        .ToList() is [var only] ? only : null;

    /// <summary>Under --payoff AsianCall, "Asian" is that one, unless the file has another of just that name.</summary>
    private Product? Find(string key) => (Exactly(key), products.Default) switch
    {
        var (type, usual) when key.Length > 3 && usual is { IsShipped: false }
            && KeyOf(usual).Contains(key, StringComparison.Ordinal) && type?.Assembly != usual.Payoff.Type.Assembly =>
                usual,
        ({ } type, _) => products.Of(type),
        _ => null,
    };

    private static InputException UnknownStyle(string cell) => new(
        $"There is no style named {Failure.Quote(cell)}. Write European, American or Bermudan.", nameof(Role.Style));

    private InputException Unknown(string cell)
    {
        string key = Parse(cell).Key;
        string[] all = [.. products.Catalogue.Payoffs.Select(type => type.Name)];
        string[] near = Array.FindAll(
            all, name => Names.IsMisspelling(key, name) || Names.Letters(name).Contains(key, StringComparison.Ordinal));
        return new(
            $"There is no product named {Failure.Quote(cell)}. " +
            (near is [] ? "'payoff list' shows those that there are." : $"Did you mean {string.Join(" or ", near)}?"),
            nameof(Role.Product));
    }

    [GeneratedRegex("(?:style|exercise|option)+$")]
    private static partial Regex StyleEnding();

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|[^\W_]+")]
    private static partial Regex Word();

    [GeneratedRegex(
        @"barrier|knock|lookback|american|bermud|asian|digital|swap|forward|future|straddle|strangle|\b(?:call|put)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex KindWord();
}
