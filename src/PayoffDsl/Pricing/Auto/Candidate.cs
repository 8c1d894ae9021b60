using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing.Auto;

/// <summary>A transform entered in the race.</summary>
/// <param name="Transform">The fitted transform.</param>
/// <param name="Handicap">How many times better than the plain points it must measure to be preferred.</param>
internal sealed record Candidate(Transform Transform, double Handicap);
