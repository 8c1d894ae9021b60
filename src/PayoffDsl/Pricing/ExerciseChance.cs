namespace PayoffDsl;

/// <summary>The chance that a contract is stopped on one date, on the paths that its rule was learned from.</summary>
/// <param name="Time">The date, in years from today.</param>
/// <param name="Party">Who stops it.</param>
/// <param name="Chance">The chance, under the pricing measure.</param>
/// <param name="StandardError">The noise of those paths in it. The rule's own error is not included.</param>
public readonly record struct ExerciseChance(double Time, ExerciseParty Party, double Chance, double StandardError);
