using PayoffDsl.Markets.Smiles;

namespace PayoffDsl.Markets.Numbers;

/// <summary>One asset's fit, and how it moves with the market's numbers.</summary>
internal sealed class AssetSmile
{
    // In deviations. Farther out, an option's price is lost in the error of the fit's quadrature.
    private const double FarthestQuote = 5;

    private readonly Carry carry;
    private readonly int asset, firstQuote;
    private readonly Lazy<Chain> chain;

    /// <param name="numbers">The market.</param>
    /// <param name="carry">Its values.</param>
    /// <param name="asset">The asset.</param>
    /// <param name="near">Its fit before the values were moved, whose pieces it keeps.</param>
    public AssetSmile(MarketNumbers numbers, Carry carry, int asset, AssetSmile? near)
    {
        (this.carry, this.asset, firstQuote, chain) = (carry, asset, numbers.FirstQuote(asset), new(Differentiate));
        Asset terms = numbers.Assets[asset];
        Expiry[] expiries = near?.Fit.Expiries ?? SmileLayout.Of(Sites(terms));
        double[] logs = [.. terms.Volatility.Quotes.Select((_, quote) => Math.Log(carry.Numbers[firstQuote + quote]))];
        double[] given =
        [
            carry.Numbers[Carry.Elapsed], .. expiries.Select(expiry => LogForward(expiry.Day).Evaluate([])),
            .. expiries.SelectMany(expiry => expiry.Pieces)
                .Select(piece => piece.Aim.Sum(each => each.Weight * logs[each.Quote])),
        ];
        ArgumentException Failure(Expiry expiry) => new(
            $"{terms.Name}.Volatility cannot be fitted at {NumberList.Show(numbers.Today.AddDays(expiry.Day))}. " +
            "Check the quotes of that expiry, and that they are written as 0.2 for 20%.");
        Fit = near?.Fit.Given.SequenceEqual(given) == true ? near.Fit : Smile.Fit(expiries, given, near?.Fit, Failure);
    }

    public Smile Fit { get; }

    /// <summary>
    /// Adds the derivatives in the first pieces' slopes and the first expiries' forwards to the numbers'.
    /// </summary>
    public void PullBack(ReadOnlySpan<Lanes> slopesBar, ReadOnlySpan<Lanes> forwardsBar, Span<Lanes> numbersBar) =>
        chain.Value.PullBack(slopesBar, forwardsBar, numbersBar);

    private LogForward LogForward(int day) => new(carry, asset, Clock.Years(day));

    private Site[] Sites(Asset terms)
    {
        bool IsNear(Site site) =>
            Math.Abs(site.Strike - LogForward(site.Day).Evaluate([])) is var distance
            && carry.Numbers[firstQuote + site.Quote] * Math.Sqrt(Clock.Years(site.Day)) is var deviation
            && (distance / deviation) + (deviation / 2) < FarthestQuote;
        Site[] sites =
        [
            .. terms.Volatility.Quotes
                .Select((quote, i) => new Site(i, carry.Days[firstQuote + i], Math.Log(quote.Strike))).Where(IsNear),
        ];
        return sites is not [] ? sites : throw new ArgumentException(
            $"{terms.Name}.Volatility has no quote within {FarthestQuote} deviations of the forward. Check that the " +
            $"strikes are prices, like its spot of {Require.Show(terms.Spot)}, and that 20% is written as 0.2 " +
            "and not as a percentage.");
    }

    private Chain Differentiate()
    {
        // Each of what the fit is given, as a function of the numbers.
        (int Number, double Slope)[][] given =
        [
            [(Carry.Elapsed, 1)],
            .. Fit.Expiries.Select(expiry => Chain.Sparse(LogForward(expiry.Day).Gradient())),
            .. Fit.Expiries.SelectMany(expiry => expiry.Pieces).Select(piece => Array.ConvertAll(piece.Aim, each =>
                (firstQuote + each.Quote, each.Weight / carry.Numbers[firstQuote + each.Quote]))),
        ];

        // The periods past the last expiry measure from its forward.
        return new Chain(
            Fit.Sensitivities, [.. given[1..(1 + Fit.Expiries.Length)], given[Fit.Expiries.Length]], given);
    }
}
