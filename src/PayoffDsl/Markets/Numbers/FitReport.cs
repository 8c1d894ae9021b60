using PayoffDsl.Markets.Smiles;
using static System.FormattableString;

namespace PayoffDsl.Markets.Numbers;

/// <summary>Prices each quote under its fit, and says which are missed.</summary>
internal static class FitReport
{
    // In volatility: a miss that is listed, and one that is a reason for doubt.
    private const double Listed = 1e-4, Doubtful = 1e-3;
    private const int MostInWarning = 3;

    public static MarketFit Of(MarketNumbers numbers, AssetSmile?[] smiles)
    {
        Dictionary<string, IReadOnlyList<double>> volatilities = [];
        List<Notice> notices = [.. numbers.Notices];
        foreach ((Asset asset, AssetSmile? smile) in numbers.Assets.Zip(smiles))
        {
            double[] fitted =
                smile is null ? [asset.Volatility.Quotes[0].Volatility] : Reprice(numbers, asset, smile.Fit);
            volatilities.Add(asset.Name, fitted.AsReadOnly());
            notices.AddRange(Misses(asset, fitted));
        }

        return new(volatilities.AsReadOnly(), notices.AsReadOnly());
    }

    private static double[] Reprice(MarketNumbers numbers, Asset asset, Smile smile)
    {
        double[] fitted = new double[asset.Volatility.Quotes.Count];
        foreach (Expiry expiry in smile.Expiries)
        {
            (int Index, Quote Item)[] own =
                [.. asset.Volatility.Quotes.Index().Where(each => numbers.DayOf(each.Item.Expiry) == expiry.Day)];
            double[] found = smile.Volatilities(expiry, Array.ConvertAll(own, each => Math.Log(each.Item.Strike)));
            foreach ((int i, (int quote, _)) in own.Index())
            {
                fitted[quote] = found[i];
            }
        }

        return fitted;
    }

    private static IEnumerable<Notice> Misses(Asset asset, double[] fitted)
    {
        Miss[] misses =
        [
            .. asset.Volatility.Quotes.Select((quote, i) => new Miss(asset.Name, i, quote, fitted[i]))
                .Where(miss => miss.Size > Listed).OrderByDescending(miss => miss.Size),
        ];
        Miss[] large = Array.FindAll(misses, miss => miss.Size > Doubtful);
        if (large is not [])
        {
            string others = large.Length > MostInWarning ? "; and others" : "";
            yield return new(
                NoticeKind.QuoteMissed,
                Invariant($"The fit of {asset.Name} misses {large.Length} of its {fitted.Length} quotes by more ") +
                Invariant($"than {100 * Doubtful} points of volatility, as they are at odds with their neighbours ") +
                $"or far from the money: {string.Join("; ", large.Take(MostInWarning))}{others}.",
                "Check them. Market.Fit has every quote's miss.")
            {
                Parameters = Array.ConvertAll(large, miss => miss.Name),
            };
        }

        if (misses.Length > Math.Min(large.Length, MostInWarning))
        {
            yield return new(
                NoticeKind.QuoteMissed, $"The fit of {asset.Name} misses {string.Join("; ", misses.AsEnumerable())}.")
            {
                IsWarning = false,
                Parameters = Array.ConvertAll(misses, miss => miss.Name),
            };
        }
    }

    private sealed record Miss(string Asset, int Index, Quote Quote, double Fitted)
    {
        public string Name => $"{Asset}.Volatility[{Index}]";

        public double Size => Math.Abs(Fitted - Quote.Volatility);

        public override string ToString() =>
            $"{Name}, for {NumberList.Show(Quote.Expiry)} at {Require.Show(Quote.Strike)}, " + (Fitted > 0
                ? Invariant($"by {100 * (Fitted - Quote.Volatility):+0.00;-0.00} points")
                : "for which it has no volatility");
    }
}
