using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Exercise.Learning;
using PayoffDsl.Exercise.Rules;
using PayoffDsl.Exercise.Surveys;
using PayoffDsl.Kernels;
using PayoffDsl.Sampling;

namespace PayoffDsl.Exercise;

/// <summary>Paths that branch off an outer one at a question, go on there, and then follow the rule, hedged.</summary>
internal sealed class InnerPaths(IRehearsal paths, Lesson lesson) : IAnswers
{
    private readonly ScenarioBuffers scenario = paths.Scenario;
    private readonly Signals signals = lesson.Rule.Signals;
    private readonly Lanes[] z = new Lanes[paths.Dimension], outerSpots = new Lanes[paths.Scenario.Spots.Length];
    private readonly Narrow[] row = new Narrow[lesson.Rule.Signals.Width + lesson.Rule.Signals.Shocks];
    private readonly int[] questions =
        [.. lesson.Rule.Choices.Select((_, slot) => Array.IndexOf(lesson.Agenda.Slots, slot))];

    private NormalStream stream;
    private Lanes[] outer = [];
    private long position;
    private int branch;
    private Lanes gains;

    public long Evaluations { get; private set; }

    /// <summary>Takes a group of outer paths, whose scenario is the one that stands.</summary>
    public void Start(NormalStream draws, Lanes[] outerDraws)
    {
        (stream, outer, position) = (draws, outerDraws, 0);
        scenario.Spots.Items<Lanes>().CopyTo(outerSpots);
    }

    [MethodImpl(Compiled.Apart)]
    public Moments Run(int slot, int lane, int groups)
    {
        int date = Question.DateOf(slot), known = lesson.Arrivals.AsSpan().IndexOfAnyInRange(date + 1, int.MaxValue);
        known = (known < 0 ? z.Length : known) & ~1;
        (branch, scenario.Questions.Answers) = (Agenda.Rank(slot, lesson.Agenda.IssuerIsFirst), this);
        Moments found = default;
        for (int group = 0; group < groups; group++)
        {
            stream.Fill(position, z.AsSpan(known));
            position += (z.Length - known + 1) & ~1;
            for (int i = group == 0 ? 0 : known; i < z.Length; i++)
            {
                z[i] = lesson.Arrivals[i] <= date ? Vector512.Create(outer[i][lane]) : z[i];
            }

            paths.Simulate(z);
            RequireTheSamePast(date, lane);
            gains = Lanes.Zero;
            Lanes value = paths.Pay();
            NonFinitePayoffException.ThrowIfAny(LaneLayout.Flatten([value]), z, z.Length);
            found = found.Merge(Moments.Of(LaneLayout.Flatten([value - gains])));
        }

        Evaluations += groups * Lanes.Count;
        return found;
    }

    [MethodImpl(Compiled.Apart)]
    Narrow IAnswers.Stops(in Question question, Span<Lanes> passed)
    {
        int rank = Agenda.Rank(question.Slot, lesson.Agenda.IssuerIsFirst);
        if (rank < branch || lesson.Rule.Choices[question.Slot] is not { } choice)
        {
            return Narrow.Zero;
        }

        signals.Read(scenario, question, passed, row);
        bool mayStop = rank > branch && NarrowMath.Any(choice.InTheMoney(question.Proceeds) & question.Active);
        Narrow stops = mayStop ? choice.Stops(row, out _) & question.Active : Narrow.Zero;
        if (choice.Hedge is { } hedge)
        {
            Span<Narrow> shocks = row.AsSpan(signals.Width);
            lesson.Shocks.Write(questions[question.Slot], z, question.Part, shocks);
            NarrowMath.Part(ref gains, question.Part) += hedge.Gain(row, shocks) & Vector.AndNot(question.Active, stops);
        }

        return stops;
    }

    [MethodImpl(Compiled.Apart)]
    private void RequireTheSamePast(int date, int lane)
    {
        // Some routines round a lane by what its neighbours hold.
        const double Rounding = 1e-9;
        for (int cell = date * signals.Assets; cell < (date + 1) * signals.Assets; cell++)
        {
            double spot = outerSpots[cell][lane];
            Lanes gaps = Vector512.Abs(scenario.Spots.Items<Lanes>()[cell] - Vector512.Create(spot));
            if (Vector512.GreaterThanAny(gaps, Vector512.Create(Rounding * Math.Abs(spot))))
            {
                throw new NotSupportedException(
                    $"Bounds need to know which normals come after a date, but on some paths the model's spot on " +
                    $"date {date} takes a normal that on others it does not. Give each step normals of its own.");
            }
        }
    }
}
