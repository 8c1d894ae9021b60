using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Exercise.Rules;
using PayoffDsl.Exercise.Surveys;
using PayoffDsl.Kernels;

namespace PayoffDsl.Exercise;

/// <summary>
/// Answers by a rule, and adds up what its hedges gain on the paths that go on. That has a mean of zero.
/// </summary>
/// <param name="scenario">The contract's.</param>
/// <param name="rule">The rule.</param>
/// <param name="shocks">What its hedges take.</param>
/// <param name="z">Where the group's normals will be.</param>
internal sealed class HedgedAnswers(ScenarioBuffers scenario, Rule rule, Shocks shocks, Lanes[] z) : IAnswers
{
    private readonly Signals signals = rule.Signals;
    private readonly Choice?[] choices = rule.Choices;
    private readonly Narrow[] row = new Narrow[rule.Signals.Width + rule.Signals.Shocks];
    private Lanes gains;
    private int branch = -1;

    /// <summary>Makes every path go on up to a question and at it, and hedges only from there.</summary>
    public void BranchAt(int slot) => branch = Agenda.Rank(slot, shocks.Agenda.IssuerIsFirst);

    /// <summary>Returns the gains of the last group, and starts again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes TakeGains()
    {
        (Lanes taken, gains) = (gains, Lanes.Zero);
        return taken;
    }

    [MethodImpl(Compiled.Apart)]
    public Narrow Stops(in Question question, Span<Lanes> passed)
    {
        int rank = Agenda.Rank(question.Slot, shocks.Agenda.IssuerIsFirst);
        if (rank < branch || choices[question.Slot] is not { } choice)
        {
            return Narrow.Zero;
        }

        signals.Read(scenario, question, passed, row);
        bool mayStop = rank > branch && NarrowMath.Any(choice.InTheMoney(question.Proceeds) & question.Active);
        Narrow stops = mayStop ? choice.Stops(row, out _) & question.Active : Narrow.Zero;
        if (choice.Hedge is { } hedge)
        {
            Span<Narrow> own = row.AsSpan(signals.Width);
            shocks.Write(question.Slot, z, question.Part, own);
            NarrowMath.Part(ref gains, question.Part) += hedge.Gain(row, own) & Vector.AndNot(question.Active, stops);
        }

        return stops;
    }
}
