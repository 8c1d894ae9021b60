using PayoffDsl.Markets.Quotes;

namespace PayoffDsl.Markets;

/// <summary>An asset's implied volatilities. A lone quote holds for every strike and expiry.</summary>
/// <param name="Quotes">One or more, in any order. They need not form a grid.</param>
public sealed record Surface(IReadOnlyList<Quote> Quotes)
{
    /// <summary>One or more, in any order. They need not form a grid.</summary>
    public IReadOnlyList<Quote> Quotes { get; init => field = Frozen.Of(value, nameof(Quotes)); } =
        Frozen.Of(Quotes, nameof(Quotes));

    /// <summary>Returns Black and Scholes's surface. Its one quote expires on the last date that there is.</summary>
    /// <param name="volatility">0.2 for 20%.</param>
    public static Surface Flat(double volatility) => new([new Quote(DateOnly.MaxValue, 1, volatility)]);
}
