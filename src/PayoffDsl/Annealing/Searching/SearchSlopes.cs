using System.Runtime.CompilerServices;
using PayoffDsl.Jumps;
using PayoffDsl.Sampling;

namespace PayoffDsl.Annealing.Searching;

/// <summary>The gradient that a search follows, which can be trusted across jumps.</summary>
internal sealed class SearchSlopes(SearchPayoff payoff, long seed)
{
    // Steps under this share of the payoff's changes do not mislead a walk. After this many halvings a kink is less.
    private const double LeastStep = 1.0 / 16;
    private const int Halvings = 8;

    // In deviations. Wide enough that a good share of the draws see the jump, and narrow enough to keep its place.
    private const double SmoothingWidth = 0.3;

    private readonly SearchDraws nudges = new(new NormalStream(seed, StreamPurpose.Search, 1), payoff.Dimension);
    private readonly LaneBuffer nudged = new();
    private readonly LaneBuffer directions = new();
    private bool? jumps;

    /// <summary>Whether the payoff's own gradient misses much of how it changes.</summary>
    public bool Jumps => jumps ??= payoff.MayJump && HasSteps();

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

    private bool HasSteps()
    {
        Piece[] pieces = new StepSearch(seed, payoff.Dimension, (points, values) =>
        {
            for (int group = 0; group < values.Length; group++)
            {
                points.Fill(group, 1, nudged.Take(payoff.Dimension));
                payoff.Evaluate(nudged.Take(payoff.Dimension), values.Slice(group, 1));
            }
        }).At(Halvings);
        double steps = pieces.Sum(piece => piece.Step * piece.Step);
        return !(steps < LeastStep * LeastStep * pieces.Sum(piece => piece.Range * piece.Range));
    }
}
