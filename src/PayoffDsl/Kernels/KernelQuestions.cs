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

    /// <summary>Returns the lanes on which the holder stops.</summary>
    [MethodImpl(Compiled.Apart)]
    public Lanes HolderExercises(string site, int date, Lanes proceeds, Lanes active) =>
        InParts(site, ExerciseParty.Holder, Vector512.Create((double)date), proceeds, active);

    /// <summary>The same, for a date that varies by path.</summary>
    [MethodImpl(Compiled.Apart)]
    public Lanes HolderExercises(string site, Lanes dates, Lanes proceeds, Lanes active) =>
        InParts(site, ExerciseParty.Holder, dates, proceeds, active);

    /// <summary>The same, for one part of the group.</summary>
    [MethodImpl(Compiled.Apart)]
    public Narrow HolderExercises(string site, int date, Narrow proceeds, Narrow active, int part) =>
        Last(Ask(new(site, ExerciseParty.Holder, date, part, proceeds, active)));

    /// <summary>The same, for a date that varies by path.</summary>
    [MethodImpl(Compiled.Apart)]
    public Narrow HolderExercises(string site, Narrow dates, Narrow proceeds, Narrow active, int part) =>
        Last(AskEach(new(site, ExerciseParty.Holder, 0, part, proceeds, active), dates));

    /// <summary>Returns the lanes on which the issuer stops.</summary>
    [MethodImpl(Compiled.Apart)]
    public Lanes IssuerCalls(string site, int date, Lanes proceeds, Lanes active) =>
        InParts(site, ExerciseParty.Issuer, Vector512.Create((double)date), proceeds, active);

    /// <summary>The same, for a date that varies by path.</summary>
    [MethodImpl(Compiled.Apart)]
    public Lanes IssuerCalls(string site, Lanes dates, Lanes proceeds, Lanes active) =>
        InParts(site, ExerciseParty.Issuer, dates, proceeds, active);

    /// <summary>The same, for one part of the group.</summary>
    [MethodImpl(Compiled.Apart)]
    public Narrow IssuerCalls(string site, int date, Narrow proceeds, Narrow active, int part) =>
        Last(Ask(new(site, ExerciseParty.Issuer, date, part, proceeds, active)));

    /// <summary>The same, for a date that varies by path.</summary>
    [MethodImpl(Compiled.Apart)]
    public Narrow IssuerCalls(string site, Narrow dates, Narrow proceeds, Narrow active, int part) =>
        Last(AskEach(new(site, ExerciseParty.Issuer, 0, part, proceeds, active), dates));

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes InParts(string site, ExerciseParty party, Lanes dates, Lanes proceeds, Lanes active)
    {
        Lanes stops = default;
        for (int part = 0; part < NarrowMath.Parts; part++)
        {
            Question question =
                new(site, party, 0, part, NarrowMath.Part(ref proceeds, part), NarrowMath.Part(ref active, part));
            NarrowMath.Part(ref stops, part) = AskEach(question, NarrowMath.Part(ref dates, part));
        }

        return Last(stops);
    }

    [MethodImpl(Compiled.Apart)]
    private Narrow AskEach(in Question question, Narrow dates)
    {
        Narrow stops = Narrow.Zero, left = question.Active;
        for (int lane = 0; NarrowMath.Any(left); lane++)
        {
            if (double.IsNegative(left[lane]))
            {
                Narrow same = left & Vector.Equals<double>(dates, Vector.Create(dates[lane]));
                stops |= Ask(question with { Date = (int)dates[lane], Active = same });
                left = Vector.AndNot(left, same);
            }
        }

        return stops;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Narrow Ask(in Question question)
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
