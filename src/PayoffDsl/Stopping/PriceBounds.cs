using PayoffDsl.Exercise;
using PayoffDsl.Exercise.Learning;
using PayoffDsl.Exercise.Regression;
using PayoffDsl.Exercise.Rules;
using PayoffDsl.Kernels;
using PayoffDsl.Sampling;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Stopping;

/// <summary>Widens a price by what each party could gain with a better rule.</summary>
internal sealed class PriceBounds(ExerciseRun run, Estimate price)
{
    // The price's samples for each outer path and for the most inner ones, and the limits on their groups.
    private const int SamplesPerOuterPath = 512, SamplesPerInnerPath = 256;
    private const int FewestOuterGroups = 32, MostOuterGroups = 1 << 14;
    private const int FewestInnerGroups = 64, MostInnerGroups = 1 << 12;

    // An outer path costs the square of the questions. Past this many, there are fewer of them.
    private const double UsualQuestions = 16, MostGrowth = 64;

    private long evaluations;

    public (Estimate Lower, Estimate Upper) Find() => (Side(-1, BoundSide.Lower), Side(1, BoundSide.Upper));

    private Estimate Side(int direction, BoundSide side)
    {
        evaluations = 0;
        IEnumerable<Greek> gains =
            from each in run.Lessons
            from party in each.Lesson.Agenda.Slots.Select(Question.PartyOf).Distinct()
            where direction * each.Right.Weight * Choice.SignOf(party) > 0
            select Gain(each.Right, each.Lesson, party).Times(Math.Abs(each.Right.Weight));
        Greek gap = gains.Aggregate(default(Greek), Greek.Sum);
        Estimate bound = price with
        {
            Price = price.Price + (direction * gap.Value),
            StandardError = double.Hypot(price.StandardError, gap.StandardError),
            Evaluations = price.Evaluations + evaluations,
            Bound = side,
            Scrambles = null,
        };
        return bound.With(price.Notices.Where(notice => notice.Kind != NoticeKind.ExerciseBound));
    }

    private Greek Gain(Right right, Lesson lesson, ExerciseParty party)
    {
        Learner learner = run.Terms.Tutor.Learner;
        Crew crew = learner.Crew;
        double samples = (double)price.Samples / Lanes.Count;
        double share = Math.Min(1, UsualQuestions / lesson.Agenda.Slots.Length);
        int outer = (int)Math.Clamp(share * samples / SamplesPerOuterPath, FewestOuterGroups, MostOuterGroups);
        int inner = (int)Math.Clamp(samples / SamplesPerInnerPath, FewestInnerGroups, MostInnerGroups);
        var workers = new Duality?[crew.Threads];
        Moments Run(int first, int groups)
        {
            double[] gains = new double[groups * Lanes.Count];
            crew.ForEachBlock(groups, (thread, group) =>
                (workers[thread] ??= new(Tutor.Rehearse(run.Terms, right), lesson, party, learner.Seed, inner))
                .Run(first + group, gains.AsSpan(group * Lanes.Count), crew.CancellationToken));
            return Moments.Of(gains);
        }

        long Spent(Moments outerPaths) => outerPaths.Count + workers.Sum(worker => worker?.Evaluations ?? 0);
        Moments found = Run(0, outer);

        // Where stopping seldom pays, outer paths are cheap and many more are needed.
        double affordable = Math.Min(MostGrowth, (double)price.Samples / Spent(found));
        found = affordable > 2 ? found.Merge(Run(outer, (int)(outer * (affordable - 1)))) : found;
        evaluations += Spent(found);

        // The next outer path might have been the first to gain, by as much as a hedged value varies.
        double unseen = Math.Sqrt(lesson.Hedged.Variance) / found.Count;
        return new(found.Mean, double.Hypot(Math.Sqrt(found.Variance / found.Count), unseen));
    }
}
