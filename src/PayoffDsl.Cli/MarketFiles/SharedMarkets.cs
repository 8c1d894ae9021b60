using System.Collections.Concurrent;
using PayoffDsl.Markets;

namespace PayoffDsl.Cli;

/// <summary>
/// The library's market for each set of assets. A surface is fitted when a trade first needs it, and every set that has
/// the asset shares that fit.
/// </summary>
internal sealed class SharedMarkets(MarketData data)
{
    // A book may have as many baskets as rows. Joining them again is cheap.
    private const int MostSetsKept = 256;

    private readonly Market[] singles = [.. data.Assets.Select(asset => new Market(data.Today, data.Rates, [asset]))];
    private readonly ConcurrentDictionary<string, Market> sets = [];

    public Market For(params string[] names)
    {
        if (names is [var only])
        {
            return singles[data.PlaceOf(only)];
        }

        if (sets.Count > MostSetsKept)
        {
            sets.Clear();
        }

        return sets.GetOrAdd(string.Join('\n', names), _ => Join(Array.ConvertAll(names, data.PlaceOf)));
    }

    private Market Join(int[] places)
    {
        double[,] correlation = new double[places.Length, places.Length];
        foreach ((int row, int first) in places.Index())
        {
            foreach ((int column, int second) in places.Index())
            {
                correlation[row, column] = row == column ? 1
                    : data.Correlations.TryGetValue(
                        (Math.Min(first, second), Math.Max(first, second)), out double given)
                        ? given
                    : throw new InputException(
                        $"The market has no correlation of {data.Assets[first].Name} with " +
                        $"{data.Assets[second].Name}. Add it to Correlations.",
                        MarketData.Underlying);
            }
        }

        return Market.Joining(Array.ConvertAll(places, place => singles[place]), correlation);
    }
}
