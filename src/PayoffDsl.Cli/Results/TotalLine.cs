using System.Text.RegularExpressions;
using PayoffDsl.Markets;

namespace PayoffDsl.Cli;

/// <summary>One sum of a book, as every format lists it.</summary>
/// <param name="Kind">Total, Book, Underlying or Greek.</param>
/// <param name="Name">What it is the sum of.</param>
/// <param name="Sum">Its figures.</param>
internal sealed partial record TotalLine(string Kind, string Name, Sum Sum)
{
    public const string Greek = "Greek";

    /// <summary>For a Greek, the asset that it is about, if it is about one.</summary>
    public string? Underlying { get; private init; }

    /// <summary>For a Greek in a quote, a pillar or a dividend, its date.</summary>
    public DateOnly? Date { get; private init; }

    public double? Strike { get; private init; }

    public static List<TotalLine> Of(BookTotals totals) =>
    [
        new("Total", "", totals.Whole),
        .. totals.ByBook.Select(each => new TotalLine("Book", each.Key, each.Value)),
        .. totals.ByUnderlying.Select(each => new TotalLine("Underlying", each.Key, each.Value)),
        .. totals.Greeks.Select(each => OfGreek(each.Key.Underlying, each.Key.Name, each.Value, totals.Market))
            .OrderBy(line => line.Underlying is null).ThenBy(line => line.Underlying, StringComparer.OrdinalIgnoreCase),
    ];

    private static TotalLine OfGreek(string underlying, string name, Sum sum, MarketData? market)
    {
        Asset? asset = market?.AssetOf(name.Split(" x ")[^1]);
        Match item = Item().Match(name);
        int place = item.Success ? int.Parse(item.Groups[2].ValueSpan, provider: null) : 0;
        Quote? quote = item.Groups[1].Value == "Volatility" ? asset?.Volatility.Quotes[place] : null;
        DateOnly? date = item.Groups[1].Value switch
        {
            "Yield" => asset?.Yield.Pillars[place].Date,
            "Dividends" => asset?.Dividends[place].ExDate,
            "Rates" when underlying == "" => (asset?.Quanto?.Rates ?? market?.Rates)?.Pillars[place].Date,
            _ => quote?.Expiry,
        };
        bool isFlat = date == DateOnly.MaxValue;
        return new(Greek, name, sum)
        {
            Underlying = asset?.Name ?? (underlying == "" ? null : underlying),
            Date = isFlat ? null : date,
            Strike = isFlat ? null : quote?.Strike,
        };
    }

    [GeneratedRegex(@"(Volatility|Yield|Dividends|Rates)\[([0-9]+)\](?:\.\w+)?$")]
    private static partial Regex Item();
}
