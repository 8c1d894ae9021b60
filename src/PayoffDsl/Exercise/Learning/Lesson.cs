using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PayoffDsl.Exercise.Rules;
using PayoffDsl.Exercise.Surveys;

namespace PayoffDsl.Exercise.Learning;

/// <summary>A rule, and what its learning showed.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Agenda">Its questions.</param>
/// <param name="Shocks">What its hedges take.</param>
/// <param name="Paths">The paths that it was learned from.</param>
/// <param name="Stops">How many of them stopped at each question.</param>
/// <param name="Unusual">How many of them did not pay what most did, if most paid one amount.</param>
/// <param name="Value">Their mean.</param>
/// <param name="Doubt">
/// What the rough fits would have lost beside the fine ones. It stands for what those may lose in their turn, and knows
/// nothing of any state that the rule does not see.
/// </param>
internal sealed record Lesson(
    Rule Rule, Agenda Agenda, Shocks Shocks, int Paths, int[] Stops, int Unusual, double Value, double Doubt)
{
    /// <summary>The date on which each normal first shows.</summary>
    public int[] Arrivals { get; init; } = [];

    [MethodImpl(Compiled.Apart)]
    public static Lesson Of(Rule rule, Agenda agenda, Shocks shocks, Narrow[] values, Narrow[] stops, Narrow[] regrets)
    {
        static Span<double> Flat(Narrow[] rows) => MemoryMarshal.Cast<Narrow, double>(rows.AsSpan());
        Span<double> paid = Flat(values), stopped = Flat(stops), lost = Flat(regrets);
        int[] counts = new int[agenda.Slots.Length + 1];
        double total = 0, doubt = 0;
        for (int path = 0; path < paid.Length; path++)
        {
            counts[(int)stopped[path] + 1]++;
            (total, doubt) = (total + paid[path], doubt + lost[path]);
        }

        int unusual = paid.Length - Math.Max(paid.Count(paid[0]), paid.Count(paid[1]));
        return new(rule, agenda, shocks, paid.Length, counts[1..], unusual, total / paid.Length, doubt / paid.Length);
    }
}
