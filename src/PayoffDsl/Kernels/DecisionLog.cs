using System.ComponentModel;
using System.Runtime.CompilerServices;
using PayoffDsl.Kernels;
using PayoffDsl.Pricing;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: the comparisons and roundings that one group of paths
/// makes, in order. A payoff can jump only where one of them changes its outcome.
/// </summary>
/// <remarks>A path's decisions are numbered from 1, whatever the other lanes do.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DecisionLog
{
    /// <summary>The site of every question. The best rule makes both answers worth the same where it flips.</summary>
    internal const string QuestionSite = "a choice to stop";

    // About 150 MiB.
    private const int MostDecisions = 1 << 20;

    private Decision[] decisions = new Decision[32];
    private int count;
    private Lanes numbers;

    internal DecisionLog()
    {
    }

    /// <summary>The adjoint of the last decision's margin.</summary>
    public Lanes Seed { get; private set; }

    internal ReadOnlySpan<Decision> Decisions => decisions.AsSpan(0, count);

    /// <summary>How far it has got, so that a routine which runs twice can log its decisions in one place.</summary>
    internal (int Count, Lanes Numbers) Position
    {
        get => (count, numbers);
        set => (count, numbers) = value;
    }

    /// <summary>For each path, the number of a decision, and an outcome to give it in place of its own.</summary>
    internal List<(Lanes Number, Lanes Outcome)> Overrides { get; } = [];

    /// <summary>For each path, the number of the decision whose margin is differentiated, and its weight.</summary>
    internal (Lanes Number, Lanes Weight)? Target { get; set; }

    /// <summary>
    /// Is given each comparison's site, its margin and a bit for each lane that makes it. It may return an outcome for
    /// all of them, in place of their own.
    /// </summary>
    internal Func<string, Lanes, int, bool?>? Forcing { get; init; }

    /// <summary>Whether to differentiate the sum of all the questions' proceeds, and no margin.</summary>
    internal bool SeedsProceeds { get; init; }

    /// <summary>Logs the answer to whether a party stops, and returns it.</summary>
    /// <param name="site">Its place and text in the user's source.</param>
    /// <param name="proceeds">What stopping brings.</param>
    /// <param name="stops">The answer.</param>
    /// <param name="active">The lanes that ask.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Question(string site, Lanes proceeds, Lanes stops, Lanes active)
    {
        if (!SeedsProceeds)
        {
            return Compare(QuestionSite, Vector512.Create(double.NaN), stops, active);
        }

        Seed = Lanes.One & active;
        return stops;
    }

    /// <summary>Logs a comparison, and returns the mask to go on with.</summary>
    /// <param name="site">Its place and text in the user's source.</param>
    /// <param name="margin">Its left side less its right.</param>
    /// <param name="holds">Where it holds.</param>
    /// <param name="active">The lanes that make it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Compare(string site, Lanes margin, Lanes holds, Lanes active)
    {
        if (Forcing?.Invoke(site, margin, (int)active.ExtractMostSignificantBits()) is { } forced)
        {
            holds = forced ? Lanes.AllBitsSet : Lanes.Zero;
        }

        ref Decision decision = ref Add(site, margin, holds & Lanes.One, active);
        holds = Vector512.Equals(decision.Outcome, Lanes.One);
        int bits = (int)holds.ExtractMostSignificantBits();
        (decision.Flips, decision.IsRounding) = ((bits ^ (bits >> 1)) & decision.Made & (decision.Made >> 1), false);
        return holds;
    }

    /// <summary>Logs a rounding, and returns the result to go on with.</summary>
    /// <param name="site">Its place and text in the user's source.</param>
    /// <param name="value">What is rounded. Its result may change only at a multiple of a half.</param>
    /// <param name="rounded">Its result.</param>
    /// <param name="active">The lanes that make it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Round(string site, Lanes value, Lanes rounded, Lanes active)
    {
        ref Decision decision = ref Add(site, value, rounded, active);
        int flips = 0;
        for (int lane = 0; lane < Lanes.Count - 1; lane++)
        {
            flips |= decision.Outcome[lane].Equals(decision.Outcome[lane + 1]) ? 0 : 1 << lane;
        }

        (decision.Flips, decision.IsRounding) = (flips & decision.Made & (decision.Made >> 1), true);
        return decision.Outcome;
    }

    /// <summary>Forgets the decisions, and keeps the overrides and the target.</summary>
    internal void Rewind() => (count, numbers, Seed) = (0, default, default);

    /// <summary>Forgets everything.</summary>
    internal void Reset()
    {
        Rewind();
        Overrides.Clear();
        Target = null;
    }

    /// <summary>Returns the number that a logged decision has on one path.</summary>
    internal int NumberOf(int index, int lane)
    {
        int number = 0;
        foreach (ref readonly Decision decision in Decisions[..(index + 1)])
        {
            number += (decision.Made >> lane) & 1;
        }

        return number;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Decision Add(string site, Lanes margin, Lanes outcome, Lanes active)
    {
        if (count == decisions.Length)
        {
            Grow();
        }

        ref Decision decision = ref decisions[count++];
        (decision.Site, decision.Margin, decision.Outcome) = (site, margin, outcome);
        decision.Made = (int)active.ExtractMostSignificantBits();
        Seed = default;
        if (Target.HasValue || Overrides.Count > 0)
        {
            Steer(ref decision.Outcome, active);
        }

        return ref decision;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Steer(ref Lanes outcome, Lanes active)
    {
        numbers += active & Lanes.One;
        Seed = Target is var (target, weight) ? weight & active & Vector512.Equals(numbers, target) : default;
        foreach ((Lanes number, Lanes given) in Overrides)
        {
            outcome = Vector512.ConditionalSelect(active & Vector512.Equals(numbers, number), given, outcome);
        }
    }

    private void Grow() => Array.Resize(ref decisions, count < MostDecisions
        ? 2 * count
        : throw new InvalidOperationException($"One path makes more than {MostDecisions} comparisons."));
}
