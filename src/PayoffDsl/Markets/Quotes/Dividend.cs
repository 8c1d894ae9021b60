namespace PayoffDsl.Markets;

/// <summary>A fall in an asset's forward, by a share of it and then by an amount.</summary>
/// <param name="ExDate">
/// The first date on which the price is without it. Today's and earlier ones are passed over.
/// </param>
/// <param name="Cash">The amount, in the asset's currency.</param>
/// <param name="Proportion">The share of the price: 0.02 for 2%.</param>
public sealed record Dividend(DateOnly ExDate, double Cash = 0, double Proportion = 0);
