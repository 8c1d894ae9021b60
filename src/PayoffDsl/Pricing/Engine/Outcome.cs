namespace PayoffDsl;

/// <summary>What a method found.</summary>
/// <param name="Estimate">The price.</param>
/// <param name="Greeks">One for each of the kernel's parameters, or none when only the price was asked for.</param>
internal sealed record Outcome(Estimate Estimate, Greek[] Greeks);
