using PayoffDsl.Pricing;

namespace PayoffDsl.Jumps;

/// <summary>A point of a line at which one decision flips, and the payoff jumps.</summary>
/// <param name="Site">The decision's place in the source.</param>
/// <param name="Number">Which of the path's decisions it is.</param>
/// <param name="Position">A point just beside it, at which to differentiate its margin.</param>
/// <param name="Margin">How far the margin is from flipping there.</param>
/// <param name="Size">The jump along the line, times the normal density, over the chance that it was found.</param>
/// <param name="Overrides">The outcomes of the decisions that flip at the same point, before this one.</param>
internal readonly record struct Crossing(
    string Site, int Number, double Position, double Margin, double Size, (int Number, double Outcome)[] Overrides)
{
    /// <summary>The share of the <see cref="LineDirections"/> that its line is in.</summary>
    public int Share { get; init; }
}
