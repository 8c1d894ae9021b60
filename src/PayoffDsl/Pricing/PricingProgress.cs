namespace PayoffDsl;

/// <summary>How far a run has come.</summary>
/// <param name="Estimate">The estimate from the samples so far.</param>
/// <param name="Fraction">
/// The share of the work that is done, from 0 to 1. With a tolerance it is a forecast. It never falls.
/// </param>
public sealed record PricingProgress(Estimate Estimate, double Fraction);
