using PayoffDsl.Exercise.Regression;
using PayoffDsl.Exercise.Rules;
using PayoffDsl.Exercise.Surveys;
using PayoffDsl.Kernels;
using PayoffDsl.Sampling;
using static System.FormattableString;

namespace PayoffDsl.Exercise.Learning;

/// <summary>Learns rules for one call, on draws that serve for nothing else.</summary>
/// <param name="seed">The call's.</param>
/// <param name="samples">The most samples of the price that a rule is for.</param>
/// <param name="tolerance">Given the price, the error that is good enough, or null for no tolerance.</param>
/// <param name="crew">The threads.</param>
internal sealed class Learner(long seed, long samples, Func<double, double>? tolerance, Crew crew)
{
    public const int FewestPaths = 1024;

    // A path costs several of the price's to learn from. A rule that sees more than a spot needs more of them.
    private const int SamplesPerPath = 16, MoreForState = 4;

    // A short run spends more of itself on learning.
    private const int InShortestRun = 2048, InShortRun = 4096, MostPaths = 1 << 21;

    // With a tolerance it starts small, and grows until its doubt is this share of that, or stops falling.
    private const int FirstPaths = 4096, Growth = 4;
    private const double ShareOfTolerance = 0.5, Progress = 0.7;

    private long evaluations;

    public long Seed => seed;

    public Crew Crew => crew;

    /// <summary>The paths of all its rules.</summary>
    public long Evaluations => evaluations;

    /// <param name="newRehearsal">Makes the contract and its model, for one thread.</param>
    /// <param name="paths">How many paths to take, if that is not to follow from the budget.</param>
    /// <exception cref="InvalidOperationException">No rule could answer the contract's questions.</exception>
    public Lesson Learn(Func<IRehearsal> newRehearsal, int? paths = null)
    {
        var rehearsals = new IRehearsal?[crew.Threads];
        IRehearsal OnThread(int thread) => rehearsals[thread] ??= newRehearsal();
        Agenda agenda = new Survey(OnThread(0), seed, crew.CancellationToken).Run();
        int most = Affordable(agenda, paths);
        Shocks shocks = ShocksOf(OnThread(0), agenda);
        bool widens = false;
        Lesson On(int count)
        {
            var recording = new Recording(agenda, shocks, count) { IsWidened = widens };
            Interlocked.Add(ref evaluations, count);
            recording.Fill(OnThread, seed, crew);
            return new Induction(agenda, recording, shocks, crew).Run(2 * OnThread(0).Scenario.Dates.Length);
        }

        Lesson lesson = On(tolerance is null || paths is not null ? most : Math.Min(most, FirstPaths * Weight(agenda)));
        try
        {
            lesson = (widens = lesson.SeldomStops) ? On(lesson.Paths) : lesson;
        }
        catch (Exception error) when (WideDraws.CanCause(error))
        {
            widens = false;
            Array.Clear(rehearsals);
        }

        bool MayGainFromMore(double doubtBefore) => lesson.Paths < most && lesson.Doubt < Progress * doubtBefore
            && lesson.Doubt > ShareOfTolerance * tolerance!(lesson.Hedged.Mean);
        for (double before = double.PositiveInfinity; MayGainFromMore(before);)
        {
            (before, lesson) = (lesson.Doubt, On(Math.Min(most, Growth * lesson.Paths)));
        }

        ExerciseAtTheEnd(lesson.Rule, OnThread(0).Scenario);
        return lesson;
    }

    public Shocks ShocksOf(IRehearsal paths, Agenda agenda) =>
        new(paths, agenda, Arrivals.Of(paths, seed, crew.CancellationToken));

    private static int Weight(Agenda agenda) => agenda.Signals.Width > 2 ? MoreForState : 1;

    /// <summary>A right that is asked about only where it pays may have been met on no path.</summary>
    private static void ExerciseAtTheEnd(Rule rule, ScenarioBuffers scenario)
    {
        ref Choice? last = ref rule.Choices[Question.SlotOf(scenario.Dates.Length - 1, ExerciseParty.Holder)];
        bool wasMet = last is not null && double.IsFinite(last.Floor);
        last = wasMet || scenario.Dates.Items<double>()[^1] < 0 ? last : new Choice(1, 0, 0, null);
    }

    private int Affordable(Agenda agenda, int? paths)
    {
        long room = Recording.MostPaths(agenda);
        long least = Math.Clamp(samples / 2, InShortestRun, InShortRun);
        long wanted = paths ?? Math.Min(Math.Max(samples / SamplesPerPath, least) * Weight(agenda), MostPaths);
        return room >= FewestPaths
            ? (int)Math.Clamp(wanted, FewestPaths, room) / Lanes.Count * Lanes.Count
            : throw new InvalidOperationException(
                Invariant($"A rule for {agenda.Slots.Length:N0} questions on {agenda.Signals.Assets} asset(s) ") +
                Invariant($"cannot be learned in {ExerciseLimits.Bytes >> 20} MiB, which holds {room:N0} of the ") +
                Invariant($"{FewestPaths:N0} paths that it needs. Ask on fewer dates."));
    }
}
