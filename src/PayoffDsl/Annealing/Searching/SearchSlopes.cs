using System.Runtime.CompilerServices;
using PayoffDsl.Sampling;

namespace PayoffDsl.Annealing.Searching;

/// <summary>The gradient that a search follows, which can be trusted across jumps.</summary>
internal sealed class SearchSlopes(SearchPayoff payoff, long seed)
{
    // About one step of this length in 150 crosses a jump near the money, so the probe meets a dozen.
    private const int ProbeDraws = 2048;
    private const double ProbeStep = 0.02;

    // Jumps that make less than this share of the squared change do not mislead a walk.
    private const double MostMissed = 0.25;

    // In deviations. Wide enough that a good share of the draws see the jump, and narrow enough to keep its place.
    private const double SmoothingWidth = 0.3;

    private readonly SearchDraws nudges = new(new NormalStream(seed, StreamPurpose.Search, 1), payoff.Dimension);
    private readonly LaneBuffer nudged = new();
    private readonly LaneBuffer directions = new();
    private bool? jumps;

    /// <summary>Whether the payoff's own gradient misses much of how it changes.</summary>
    public bool Jumps => jumps ??= payoff.MayJump && ProbeForJumps();

    /// <summary>Writes the values and their gradients, or noisy gradients of a smoothed payoff if it jumps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients)
    {
        if (!Jumps)
        {
            payoff.Differentiate(draws, values, gradients);
            return;
        }

        // A central difference along a random direction, around a point shrunk so that both ends are still normal.
        Span<Lanes> direction = nudges.Next(values.Length, directions), below = stackalloc Lanes[values.Length];
        payoff.Evaluate(Nudge(draws, -SmoothingWidth, direction), below);
        payoff.Evaluate(Nudge(draws, SmoothingWidth, direction), values);
        for (int group = 0; group < values.Length; group++)
        {
            values[group] = (values[group] - below[group]) / (2 * SmoothingWidth);
        }

        Paths.Scale(direction, values, gradients);
        payoff.Evaluate(draws, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Lanes> Nudge(ReadOnlySpan<Lanes> draws, double width, ReadOnlySpan<Lanes> direction)
    {
        Span<Lanes> result = nudged.Take(draws.Length);
        double shrink = Math.Sqrt(1 - (width * width));
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = (draws[i] * shrink) + (direction[i] * width);
        }

        return result;
    }

    // Over a short step, the gradients at its two ends explain nearly all of a continuous payoff's change.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ProbeForJumps()
    {
        int groups = payoff.Sizes.ChunkGroups;
        LaneBuffer origins = new(), slopes = new();
        Span<Lanes> before = stackalloc Lanes[groups], after = stackalloc Lanes[groups];
        int length = groups * payoff.Dimension;
        Span<Lanes> first = slopes.Take(2 * length)[..length], second = slopes.Take(2 * length)[length..];
        Lanes missed = Lanes.Zero, explained = Lanes.Zero;
        for (int done = 0; done < payoff.Sizes.Adapt(ProbeDraws); done += groups * Lanes.Count)
        {
            Span<Lanes> from = nudges.Next(groups, origins);
            Span<Lanes> to = Nudge(from, ProbeStep, nudges.Next(groups, directions));
            payoff.Differentiate(from, before, first);
            payoff.Differentiate(to, after, second);
            for (int group = 0; group < groups; group++)
            {
                Lanes predicted = Lanes.Zero;
                for (int i = group * payoff.Dimension; i < (group + 1) * payoff.Dimension; i++)
                {
                    predicted += (first[i] + second[i]) * (to[i] - from[i]) * 0.5;
                }

                Lanes miss = after[group] - before[group] - predicted;
                missed += miss * miss;
                explained += predicted * predicted;
            }
        }

        return !(Vector512.Sum(missed) < MostMissed * Vector512.Sum(explained));
    }
}
