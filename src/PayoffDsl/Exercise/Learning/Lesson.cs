using System.Runtime.InteropServices;
using PayoffDsl.Exercise.Rules;
using PayoffDsl.Exercise.Surveys;
using PayoffDsl.Sampling;

namespace PayoffDsl.Exercise.Learning;

/// <summary>A rule, and what its learning showed.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Shocks">What its hedges take.</param>
/// <param name="Values">What the paths that it was learned from paid.</param>
/// <param name="Hedged">The same, less their hedges' gains.</param>
/// <param name="Stops">How many of them stopped at each question.</param>
/// <param name="Unusual">How many of them did not pay what most did, if most paid one amount.</param>
/// <param name="Doubt">
/// What the rough fits would have lost beside the fine ones. It stands for what those may lose in their turn, and knows
/// nothing of any state that the rule does not see.
/// </param>
internal sealed record Lesson(
    Rule Rule, Shocks Shocks, Moments Values, Moments Hedged, int[] Stops, int Unusual, double Doubt)
{
    // Hedges are the way to price when they leave under this share of the variance, and at least the second share of
    // the paths stop early. With fewer the payoff is nearly smooth, and a rotation gains more.
    private const double MostLeft = 0.7, FewestStops = 0.005;

    public Agenda Agenda => Shocks.Agenda;

    public int Paths => (int)Values.Count;

    public bool IsWorthHedging => Hedged.Variance < MostLeft * Values.Variance
        && Stops.Take(Stops.Length - 1).Sum() >= FewestStops * Paths;

    public static Lesson Of(
        Rule rule, Shocks shocks, (Narrow[] Plain, Narrow[] Hedged) values, Narrow[] stops, Narrow[] regrets)
    {
        static Span<double> Flat(Narrow[] rows) => MemoryMarshal.Cast<Narrow, double>(rows.AsSpan());
        Span<double> paid = Flat(values.Plain);
        int[] counts = new int[shocks.Agenda.Slots.Length + 1];
        foreach (double question in Flat(stops))
        {
            counts[(int)question + 1]++;
        }

        int unusual = paid.Length - Math.Max(paid.Count(paid[0]), paid.Count(paid[1]));
        double doubt = Moments.Of(Flat(regrets)).Mean;
        return new(rule, shocks, Moments.Of(paid), Moments.Of(Flat(values.Hedged)), counts[1..], unusual, doubt);
    }
}
