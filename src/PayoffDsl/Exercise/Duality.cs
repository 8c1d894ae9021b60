using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Exercise.Learning;
using PayoffDsl.Exercise.Rules;
using PayoffDsl.Exercise.Surveys;
using PayoffDsl.Kernels;
using PayoffDsl.Sampling;

namespace PayoffDsl.Exercise;

/// <summary>
/// Bounds what one party could gain by any other rule, after Andersen and Broadie (2004). Along each outer path, inner
/// paths tell what the rule gets from going on, and so the martingale that would hedge it.
/// </summary>
/// <remarks>
/// The inner paths' noise can only raise the bound. So they are hedged, and are many only where an answer is close. How
/// many is settled on others, which keeps each mean unbiased. It belongs to one thread.
/// </remarks>
internal sealed class Duality(IRehearsal paths, Lesson lesson, ExerciseParty party, long seed, int mostInnerGroups)
{
    private const int PilotGroups = 3;

    // An inner mean is taken to this many of its errors from where it would matter.
    private const double Clearance = 4;

    private readonly Transcript transcript = new(paths);
    private readonly InnerPaths inner = new(paths, lesson);
    private readonly Lanes[] z = new Lanes[paths.Dimension];
    private readonly double sign = Choice.SignOf(party);

    public long Evaluations => inner.Evaluations;

    /// <summary>Writes the bound on each of one group's outer paths. Its mean is what the party could gain.</summary>
    public void Run(int group, Span<double> gains, CancellationToken cancellationToken)
    {
        new RandomPoints(new NormalStream(seed, StreamPurpose.OuterPaths), z.Length).Fill(group, 1, z);
        paths.Simulate(z);
        transcript.Take();
        Met[] met = [.. Enumerable.Range(0, transcript.Slots).Select(Meet).OfType<Met>()];
        inner.Start(new NormalStream(seed, StreamPurpose.InnerPaths, (2 * group) + (int)party), z);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            gains[lane] = Along(met, lane);
        }
    }

    private Met? Meet(int rank)
    {
        int slot = Agenda.Rank(rank, lesson.Agenda.IssuerIsFirst);
        Lanes asked = transcript.Asked(slot), stops = default, open = asked;
        if (!LaneMath.Any(asked))
        {
            return null;
        }

        Span<Narrow> row = stackalloc Narrow[lesson.Rule.Signals.Width];
        for (int part = 0; part < NarrowMath.Parts && lesson.Rule.Choices[slot] is { } choice; part++)
        {
            Narrow proceeds = NarrowMath.Part(ref transcript.Proceeds(slot), part);
            Narrow active = NarrowMath.Part(ref asked, part);
            Question question = new("", Question.PartyOf(slot), Question.DateOf(slot), part, proceeds, active);
            lesson.Rule.Signals.Read(paths.Scenario, question, transcript.Passed(slot), row);
            NarrowMath.Part(ref stops, part) = choice.Stops(row, out _) & active;

            // With no path to learn from there is no floor to trust.
            NarrowMath.Part(ref open, part) &= double.IsFinite(choice.Floor) ? choice.InTheMoney(proceeds) : active;
        }

        return new(slot, open, stops, transcript.StoppingAt(slot));
    }

    private double Along(Met[] questions, int lane)
    {
        // What the rule's stops so far were better by than going on, which a party that passed them has given up.
        double best = 0, given = 0;
        foreach ((int slot, Lanes open, Lanes stops, Lanes values) in questions)
        {
            bool isOwn = Question.PartyOf(slot) == party, stopsHere = double.IsNegative(stops[lane]);
            if (stopsHere && !isOwn)
            {
                break;
            }

            if (isOwn && double.IsNegative(open[lane]))
            {
                double matters = stopsHere ? -(given + best) : given + best;
                double better = BetterBy(slot, lane, values[lane], matters, stopsHere ? 2 * Clearance : Clearance);
                best = Math.Max(best, stopsHere ? -given : better - given);
                given += stopsHere ? better : 0;
            }
        }

        return Math.Max(best, -given);
    }

    /// <summary>
    /// Estimates what stopping brings more than going on, the more finely the nearer it is to a level.
    /// </summary>
    private double BetterBy(int slot, int lane, double stopped, double level, double clearance)
    {
        Moments pilot = inner.Run(slot, lane, PilotGroups);
        double Wanted()
        {
            double error = Math.Sqrt(pilot.Variance / pilot.Count);
            double distance = Math.Max(0, Math.Abs((sign * (stopped - pilot.Mean)) - level) - (2 * error));
            return error > 0 ? pilot.Variance * Math.Pow(clearance / distance, 2) / Lanes.Count : 0;
        }

        while (Math.Min(Wanted(), mostInnerGroups) * Lanes.Count > 16 * pilot.Count)
        {
            pilot = pilot.Merge(inner.Run(slot, lane, (int)(2 * pilot.Count / Lanes.Count)));
        }

        return sign * (stopped - inner.Run(slot, lane, (int)Math.Clamp(Wanted(), PilotGroups, mostInnerGroups)).Mean);
    }

    /// <summary>
    /// A question on the outer paths: where stopping could be better, where the rule does, and its value.
    /// </summary>
    private sealed record Met(int Slot, Lanes Open, Lanes Stops, Lanes Values);
}
