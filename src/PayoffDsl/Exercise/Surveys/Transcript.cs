using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Kernels;

namespace PayoffDsl.Exercise.Surveys;

/// <summary>Takes down the questions of one group of paths, and answers no to all but one that it is told.</summary>
internal sealed class Transcript(IRehearsal paths) : IAnswers
{
    private const int Each = ExerciseLimits.States, Never = -1;

    private readonly Lanes[] asked = new Lanes[2 * paths.Scenario.Dates.Length];
    private readonly Lanes[] proceeds = new Lanes[2 * paths.Scenario.Dates.Length];
    private readonly Lanes[]?[] passed = new Lanes[2 * paths.Scenario.Dates.Length][];
    private readonly string?[] sites = new string[2 * paths.Scenario.Dates.Length];
    private Lanes lastDates;
    private int stopAt = Never;

    /// <summary>The most numbers that a question has passed.</summary>
    public int MostPassed { get; private set; }

    /// <summary>Whether the issuer has been asked before the holder on one date.</summary>
    public bool IssuerIsFirst { get; private set; }

    public int Slots => asked.Length;

    /// <summary>Returns the place of a question, if any group has asked it.</summary>
    public string? Site(int slot) => sites[slot];

    public ref Lanes Asked(int slot) => ref asked[slot];

    public ref Lanes Proceeds(int slot) => ref proceeds[slot];

    public Span<Lanes> Passed(int slot) => passed[slot].AsSpan(0, passed[slot] is null ? 0 : MostPassed);

    /// <summary>Returns the value if nobody ever stops, and keeps the questions.</summary>
    /// <param name="differentiates">Whether to leave the value's derivatives in the scenario.</param>
    [MethodImpl(Compiled.Apart)]
    public Lanes Take(bool differentiates = false)
    {
        Array.Clear(asked);
        (lastDates, stopAt, paths.Scenario.Questions.Answers) = (-Lanes.One, Never, this);
        Lanes value = differentiates ? paths.Differentiate() : paths.Pay();
        paths.Scenario.Questions.Answers = null;
        return value;
    }

    /// <summary>Returns the value if one question is the first to get a yes. The questions stay as they were.</summary>
    [MethodImpl(Compiled.Apart)]
    public Lanes StoppingAt(int slot)
    {
        (stopAt, paths.Scenario.Questions.Answers) = (slot, this);
        Lanes value = paths.Pay();
        paths.Scenario.Questions.Answers = null;
        return value;
    }

    [MethodImpl(Compiled.Apart)]
    Narrow IAnswers.Stops(in Question question, Span<Lanes> state)
    {
        (int slot, int part, Narrow active) = (question.Slot, question.Part, question.Active);
        if (stopAt != Never)
        {
            return question.Date > Question.DateOf(stopAt) && NarrowMath.Any(active & Part(asked, stopAt, part))
                ? throw AskedAfterStopping(question)
                : slot == stopAt ? active : Narrow.Zero;
        }

        ref Narrow lastDate = ref NarrowMath.Part(ref lastDates, part);
        Narrow date = Vector.Create((double)question.Date);
        if (NarrowMath.Any(active & (Vector.LessThan<double>(date, lastDate) | Part(asked, slot, part))))
        {
            throw OutOfOrder(question, lastDate);
        }

        IssuerIsFirst |= question.Party == ExerciseParty.Holder && NarrowMath.Any(active & Part(asked, slot + 1, part));
        lastDate = Vector.ConditionalSelect(active, date, lastDate);
        Part(asked, slot, part) |= active;
        Merge(ref Part(proceeds, slot, part), question.Proceeds, active);
        sites[slot] ??= question.Site;
        MostPassed = Math.Max(MostPassed, state.Length);
        for (int i = 0; i < MostPassed; i++)
        {
            Narrow given = i < state.Length ? NarrowMath.Part(ref state[i], part) : Narrow.Zero;
            Merge(ref Part(passed[slot] ??= new Lanes[Each], i, part), given, active);
        }

        return Narrow.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Narrow Part(Lanes[] groups, int index, int part) => ref NarrowMath.Part(ref groups[index], part);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Merge(ref Narrow kept, Narrow given, Narrow active) =>
        kept = Vector.ConditionalSelect(active, given, kept);

    private static InvalidOperationException OutOfOrder(in Question question, Narrow lastDates)
    {
        Narrow others = lastDates & question.Active;
        double last = Enumerable.Range(0, Narrow.Count).Max(lane => others[lane]);
        return new(
            $"The question at {question.Site} is asked for date {question.Date} " + (last > question.Date
                ? $"after one for date {last}. Ask in the order of the dates. "
                : "twice on one path. Ask each party once a date, with the best proceeds that it could take. ") +
            "Contracts that are stopped apart belong in a Portfolio.");
    }

    private InvalidOperationException AskedAfterStopping(in Question question) => new(
        $"The question at {question.Site} is asked for date {question.Date}, after a yes at {sites[stopAt]} for date " +
        $"{Question.DateOf(stopAt)}. A yes must end the contract, so test any other condition before asking. " +
        "A right that can be used several times is not supported.");
}
