using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Kernels;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: where a contract's kernel asks whether a party stops it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class KernelQuestions
{
    private readonly ScenarioBuffers scenario;
    private readonly Lanes[] passed = new Lanes[ExerciseLimits.States];
    private int count;

    internal KernelQuestions(ScenarioBuffers scenario) => this.scenario = scenario;

    /// <summary>With none, every answer is no.</summary>
    internal IAnswers? Answers { get; set; }

    /// <summary>Hands over one number of state for the next question.</summary>
    [MethodImpl(Compiled.Apart)]
    public void Pass(int index, Lanes state, Lanes active) => Room(index) = state & active;

    /// <summary>The same, for one part of the group.</summary>
    [MethodImpl(Compiled.Apart)]
    public void Pass(int index, Narrow state, Narrow active, int part) =>
        NarrowMath.Part(ref Room(index), part) = state & active;

    /// <summary>Returns the lanes on which a party stops.</summary>
    /// <param name="site">The question's place and text in the user's source.</param>
    /// <param name="party">Who is asked.</param>
    /// <param name="date">The date.</param>
    /// <param name="proceeds">What stopping brings.</param>
    /// <param name="active">The lanes that ask.</param>
    [MethodImpl(Compiled.Apart)]
    public Lanes Ask(string site, ExerciseParty party, int date, Lanes proceeds, Lanes active)
    {
        Lanes stops = default;
        for (int part = 0; part < NarrowMath.Parts; part++)
        {
            NarrowMath.Part(ref stops, part) = Answer(
                new(site, party, date, part, NarrowMath.Part(ref proceeds, part), NarrowMath.Part(ref active, part)));
        }

        return Last(stops);
    }

    /// <summary>The same, for one part of the group.</summary>
    [MethodImpl(Compiled.Apart)]
    public Narrow Ask(string site, ExerciseParty party, int date, Narrow proceeds, Narrow active, int part) =>
        Last(Answer(new(site, party, date, part, proceeds, active)));

    /// <summary>The same, for a date that varies by path.</summary>
    public Lanes Ask(string site, ExerciseParty party, Lanes dates, Lanes proceeds, Lanes active)
    {
        Lanes stops = default;
        for (int part = 0; part < NarrowMath.Parts; part++)
        {
            Question question =
                new(site, party, 0, part, NarrowMath.Part(ref proceeds, part), NarrowMath.Part(ref active, part));
            NarrowMath.Part(ref stops, part) = AnswerEach(question, NarrowMath.Part(ref dates, part));
        }

        return Last(stops);
    }

    /// <summary>The same, for a date that varies by path and one part of the group.</summary>
    public Narrow Ask(string site, ExerciseParty party, Narrow dates, Narrow proceeds, Narrow active, int part) =>
        Last(AnswerEach(new(site, party, 0, part, proceeds, active), dates));

    private static InvalidOperationException NotFinite(in Question question, string what) => new(
        $"{what} at {question.Site} is NaN or infinite on date {question.Date} of some path. Look for the " +
        "logarithm or root of a negative number, a division by zero, or an overflow.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsFinite(Narrow x, Narrow active) => !NarrowMath.Any(Vector.AndNot(active, Vector.IsFinite(x)));

    private ref Lanes Room(int index)
    {
        // One too many is counted and not kept, so that the question can name its place.
        count = index + 1;
        return ref passed[Math.Min(index, passed.Length - 1)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Last<T>(T answer)
    {
        count = 0;
        return answer;
    }

    [MethodImpl(Compiled.Apart)]
    private Narrow AnswerEach(in Question question, Narrow dates)
    {
        Narrow stops = Narrow.Zero, left = question.Active;
        for (int lane = 0; NarrowMath.Any(left); lane++)
        {
            if (double.IsNegative(left[lane]))
            {
                Narrow same = left & Vector.Equals<double>(dates, Vector.Create(dates[lane]));
                stops |= Answer(question with { Date = (int)dates[lane], Active = same });
                left = Vector.AndNot(left, same);
            }
        }

        return stops;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Narrow Answer(in Question question)
    {
        // A trade that is being priced was not stopped in the past.
        if (Answers is null || !NarrowMath.Any(question.Active) || scenario.Dates.Items<double>()[question.Date] < 0)
        {
            return Narrow.Zero;
        }

        if (count > 0 || !IsFinite(question.Proceeds, question.Active))
        {
            Check(question);
        }

        return Answers.Stops(question, passed.AsSpan(0, count));
    }

    [MethodImpl(Compiled.Apart)]
    private void Check(in Question question)
    {
        if (count > passed.Length)
        {
            throw new InvalidOperationException(
                $"The question at {question.Site} passes {count} numbers of state, and the limit is " +
                $"{passed.Length}. The date's spots need not be passed.");
        }

        for (int i = -1; i < count; i++)
        {
            if (!IsFinite(i < 0 ? question.Proceeds : NarrowMath.Part(ref passed[i], question.Part), question.Active))
            {
                throw NotFinite(question, i < 0 ? "The amount of the proceeds" : $"State {i}");
            }
        }
    }
}
