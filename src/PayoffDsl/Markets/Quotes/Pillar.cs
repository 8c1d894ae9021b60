namespace PayoffDsl.Markets;

/// <summary>One point of a <see cref="Curve"/>.</summary>
/// <param name="Date">Its date.</param>
/// <param name="ZeroRate">The continuously compounded rate from today to that date: 0.03 for 3%.</param>
public sealed record Pillar(DateOnly Date, double ZeroRate);
