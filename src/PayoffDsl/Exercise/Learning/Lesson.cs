using PayoffDsl.Exercise.Rules;
using PayoffDsl.Exercise.Surveys;
using PayoffDsl.Sampling;

namespace PayoffDsl.Exercise.Learning;

/// <summary>A rule, and what it did on those of the paths it was learned from that were plain draws.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Shocks">What its hedges take.</param>
/// <param name="Values">What the paths paid.</param>
/// <param name="Hedged">The same, less their hedges' gains.</param>
/// <param name="Stops">How many of them stopped at each question.</param>
/// <param name="Doubt">
/// What the rough fits would have lost beside the fine ones. It stands for what those may lose in their turn, and knows
/// nothing of any state that the rule does not see.
/// </param>
internal sealed record Lesson(Rule Rule, Shocks Shocks, Moments Values, Moments Hedged, int[] Stops, double Doubt)
{
    // Hedges are the way to price when they leave under this share of the variance, and at least the second share of
    // the paths stop early. With fewer the payoff is nearly smooth, or rare, and other draws gain more.
    private const double MostLeft = 0.7, FewestStops = 0.005;

    // With a smaller share of paths that stop at all, the fits have too little to go on.
    private const double Seldom = 0.08;

    /// <summary>All the paths that it was learned from.</summary>
    public required int Paths { get; init; }

    /// <summary>How many of those did not pay what most did, if most paid one amount.</summary>
    public required int Unusual { get; init; }

    public Agenda Agenda => Shocks.Agenda;

    public bool SeldomStops => Stops.Length > 0 && Stops.Sum() < Seldom * Values.Count;

    public bool IsWorthHedging => Hedged.Variance < MostLeft * Values.Variance
        && Stops.Take(Stops.Length - 1).Sum() >= FewestStops * Values.Count;
}
