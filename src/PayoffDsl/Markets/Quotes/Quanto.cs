namespace PayoffDsl.Markets;

/// <summary>
/// Says that an asset is priced in another currency, and that contracts pay on its price one for one.
/// </summary>
/// <param name="Rates">The interest rates of the asset's own currency.</param>
/// <param name="FxVolatility">That of the exchange rate: the payment currency for one unit of the asset's.</param>
/// <param name="Correlation">Between that rate and the asset.</param>
public sealed record Quanto(Curve Rates, double FxVolatility, double Correlation);
