namespace PayoffDsl.Pricing.Greeks;

/// <summary>The derivative of every Greek in one parameter.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Greeks">One for each parameter, or none.</param>
/// <param name="Unavailable">Why there are none.</param>
internal sealed record SecondOrderRow(string Name, Greek[] Greeks, string? Unavailable = null);
