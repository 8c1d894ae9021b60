using System.Runtime.CompilerServices;
using PayoffDsl.Kernels;
using PayoffDsl.Language;

namespace PayoffDsl.Exercise.Rules;

/// <summary>The answers to all of one contract's questions. It is immutable.</summary>
/// <param name="Signals">What it sees.</param>
/// <param name="Choices">By <see cref="Question.Slot"/>. With none, the answer is no.</param>
internal sealed record Rule(Signals Signals, Choice?[] Choices) : IScalarAnswers
{
    public bool Stops(in Scenario s, ExerciseParty party, int date, double proceeds, scoped ReadOnlySpan<double> state)
    {
        if (Choices[Question.SlotOf(date, party)] is not { } choice)
        {
            return false;
        }

        Span<Narrow> row = stackalloc Narrow[Signals.Width];
        Signals.Read(s, date, proceeds, state, row);
        return NarrowMath.Any(choice.Stops(row, out _));
    }

    public IScalarAnswers? OfLeg(int leg) => null;

    /// <summary>Returns it moved by a share of the change from one rule to another.</summary>
    public Rule Moved(Rule from, Rule to, double share) => this with
    {
        Choices =
        [
            .. Choices.Select((choice, slot) => from.Choices[slot] is { } first && to.Choices[slot] is { } second
                ? choice?.Moved(first, second, share)
                : choice),
        ],
    };

    /// <summary>Returns its answers for one kernel.</summary>
    public IAnswers On(ScenarioBuffers scenario) => new Answers(Signals, Choices, scenario);

    private sealed class Answers(Signals signals, Choice?[] choices, ScenarioBuffers scenario) : IAnswers
    {
        private readonly Narrow[] row = new Narrow[signals.Width];

        [MethodImpl(Compiled.Apart)]
        public Narrow Stops(in Question question, Span<Lanes> passed)
        {
            if (choices[question.Slot] is not { } choice
                || !NarrowMath.Any(choice.InTheMoney(question.Proceeds) & question.Active))
            {
                return Narrow.Zero;
            }

            signals.Read(scenario, question, passed, row);
            return choice.Stops(row, out _) & question.Active;
        }
    }
}
