using System.Text.RegularExpressions;
using PayoffDsl.Markets;

namespace PayoffDsl.Cli;

/// <summary>What a market file holds. Each trade is priced on just its own assets.</summary>
/// <param name="Today">The date of the prices.</param>
/// <param name="Rates">Those of the currency that trades pay in.</param>
/// <param name="Assets">In the file's order.</param>
/// <param name="Correlations">
/// By the assets' places, the lower first. A pair that no trade needs may be missing.
/// </param>
internal sealed partial record MarketData(
    DateOnly Today, Curve Rates, IReadOnlyList<Asset> Assets, IReadOnlyDictionary<(int, int), double> Correlations)
{
    public const string Underlying = "Underlying";

    private readonly Dictionary<string, int> places =
        Assets.Index().ToDictionary(each => Names.Key(each.Item.Name), each => each.Index);

    /// <summary>Cuts a list of names such as "DAX; SPX" or "DAX+SPX".</summary>
    public static string[] Split(string cell) => cell.Trim('[', ']').Split(
        [';', '|', ',', '+', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public int PlaceOf(string name) => places[Names.Key(name)];

    public Asset? Named(string name) => places.TryGetValue(Names.Key(name), out int place) ? Assets[place] : null;

    /// <summary>Returns the market's own names of the assets in a cell.</summary>
    public string[] Find(string cell)
    {
        // A slash or a space may be part of a name, as in EUR/USD.
        IEnumerable<string> Parts(string part) => Named(part) is not null ? [part]
            : "/& ".Select(mark => part.Split(mark, StringSplitOptions.RemoveEmptyEntries))
                .FirstOrDefault(words => words.All(word => Named(word) is not null)) ?? [part];
        string[] names =
        [
            .. (Named(cell) is null ? Split(cell).SelectMany(Parts) : [cell]).Select(name => Named(name)?.Name
                ?? throw new InputException(
                    Names.Unknown("asset", name, [.. Assets.Select(asset => asset.Name)], "The market").Message,
                    Underlying)),
        ];
        return names.Distinct().Count() < names.Length
                ? throw new InputException($"{Failure.Quote(cell)} names an asset twice.", Underlying)
            : names is not [] ? names
            : Assets is [var only] ? [only.Name]
            : throw new InputException(
                "The market has several assets. Name the trade's in an Underlying column, or with " +
                "--set Underlying=<name>.",
                Underlying);
    }

    /// <summary>Whether a Greek is in one of the market's numbers.</summary>
    public bool Has(string greek) => greek == "Theta" || greek.StartsWith("Rates[", StringComparison.Ordinal)
        || greek.StartsWith("Correlation[", StringComparison.Ordinal) || AssetOf(greek) is not null;

    /// <summary>False for a Greek such as DAX.Spot, on a trade that is not on the DAX.</summary>
    public bool Touches(string greek, Trade trade) =>
        AssetOf(greek) is not { } asset || trade.Underlyings.Contains(asset.Name);

    /// <summary>Returns the asset that a Greek is named after, if it is.</summary>
    public Asset? AssetOf(string greek) =>
        OfAsset().Match(greek) is { Success: true } match ? Named(greek[..match.Index]) : null;

    /// <summary>
    /// A trade's Correlation[0,1] is between its own assets. Their names mean the same on every trade, and list each
    /// pair once.
    /// </summary>
    public TradeResult NamingPairs(TradeResult result, Trade trade)
    {
        string? Renamed(string name)
        {
            if (Pair().Match(name) is not { Success: true } match)
            {
                return name;
            }

            string Asset(int group) => trade.Underlyings[int.Parse(match.Groups[group].ValueSpan, provider: null)];
            return PlaceOf(Asset(1)) < PlaceOf(Asset(2)) ? $"Correlation[{Asset(1)},{Asset(2)}]" : null;
        }

        List<NamedGreek> All(IEnumerable<NamedGreek> greeks) =>
            [.. greeks.Select(greek =>
                Renamed(greek.Name) is { } name ? greek with { Name = name } : null).OfType<NamedGreek>()];
        return trade.Underlyings.Length < 2 || result.Greeks is null
            ? result
            : result with
            {
                Greeks = All(result.Greeks),
                SecondOrder = All(result.SecondOrder),
                Remarks = [.. result.Remarks.Select(remark =>
                    remark with { Parameters = [.. remark.Parameters.Select(Renamed).OfType<string>()] })],
            };
    }

    [GeneratedRegex(@"^Correlation\[([0-9]+),([0-9]+)\]$")]
    private static partial Regex Pair();

    [GeneratedRegex(
        @"\.(?:Spot|Quanto\.\w+|Dividends\[[0-9]+\]\.\w+|Volatility|Yield)(?:\[[0-9]+\])?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex OfAsset();
}
