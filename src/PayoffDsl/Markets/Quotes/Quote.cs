namespace PayoffDsl.Markets;

/// <summary>The implied volatility of one European option.</summary>
/// <param name="Expiry">When it expires, which must be after the market's today.</param>
/// <param name="Strike">Its strike.</param>
/// <param name="Volatility">Black's, on the asset's forward with its dividends: 0.2 for 20%.</param>
public sealed record Quote(DateOnly Expiry, double Strike, double Volatility);
