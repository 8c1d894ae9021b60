namespace PayoffDsl.Markets;

/// <summary>How well a <see cref="Market"/>'s model meets its quotes.</summary>
public sealed class MarketFit
{
    internal MarketFit(
        IReadOnlyDictionary<string, IReadOnlyList<double>> volatilities, IReadOnlyList<Notice> notices) =>
        (Volatilities, Notices) = (volatilities, notices);

    /// <summary>
    /// For each asset's name, the implied volatility that the model gives each quote, in the order of the quotes. It is
    /// zero where the model's price is too small to have one.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Volatilities { get; }

    /// <summary>
    /// The quotes that are missed, and what else to know. Every result under the market carries them.
    /// </summary>
    public IReadOnlyList<Notice> Notices { get; }
}
