
using System.Runtime.CompilerServices;
using PayoffDsl.Exercise.Learning;
using PayoffDsl.Exercise.Surveys;
using PayoffDsl.Kernels;
using PayoffDsl.Sampling;

namespace PayoffDsl.Exercise;

/// <summary>Paths that branch off an outer one at a question, go on there, and then follow the rule, hedged.</summary>
internal sealed class InnerPaths(IRehearsal paths, Lesson lesson)
{
    private readonly ScenarioBuffers scenario = paths.Scenario;
    private readonly int[] arrivals = lesson.Shocks.Arrivals;
    private readonly Lanes[] z = new Lanes[paths.Dimension], outerSpots = new Lanes[paths.Scenario.Spots.Length];

    private NormalStream stream;
    private Lanes[] outer = [];
    private long position;

    public long Evaluations { get; private set; }

    private HedgedAnswers Answers => field ??= new(scenario, lesson.Rule, lesson.Shocks, z);

    /// <summary>Takes a group of outer paths, whose scenario is the one that stands.</summary>
    public void Start(NormalStream draws, Lanes[] outerDraws)
    {
        (stream, outer, position) = (draws, outerDraws, 0);
        scenario.Spots.Items<Lanes>().CopyTo(outerSpots);
    }

    [MethodImpl(Compiled.Apart)]
    public Moments Run(int slot, int lane, int groups)
    {
        int date = Question.DateOf(slot), known = arrivals.AsSpan().IndexOfAnyInRange(date + 1, int.MaxValue);
        known = (known < 0 ? z.Length : known) & ~1;
        Answers.BranchAt(slot);
        scenario.Questions.Answers = Answers;
        Moments found = default;
        for (int group = 0; group < groups; group++)
        {
            stream.Fill(position, z.AsSpan(known));
            position += (z.Length - known + 1) & ~1;
            for (int i = group == 0 ? 0 : known; i < z.Length; i++)
            {
                z[i] = arrivals[i] <= date ? Vector512.Create(outer[i][lane]) : z[i];
            }

            paths.Simulate(z);
            RequireTheSamePast(date, lane);
            Lanes value = paths.Pay();
            NonFinitePayoffException.ThrowIfAny(LaneLayout.Flatten([value]), z, z.Length);
            found = found.Merge(Moments.Of(LaneLayout.Flatten([value - Answers.TakeGains()])));
        }

        Evaluations += groups * Lanes.Count;
        return found;
    }

    [MethodImpl(Compiled.Apart)]
    private void RequireTheSamePast(int date, int lane)
    {
        // Some routines round a lane by what its neighbours hold.
        const double Rounding = 1e-9;
        for (int cell = date * scenario.Assets; cell < (date + 1) * scenario.Assets; cell++)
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
