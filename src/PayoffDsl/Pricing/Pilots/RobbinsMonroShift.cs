using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Pilots;

/// <summary>
/// The shift of Arouna, "Robbins-Monro algorithms and variance reduction in finance" (2004): stochastic gradient
/// descent on the second moment, with Chen's truncation. An iterate that leaves a ball restarts, and the ball grows.
/// </summary>
/// <remarks>
/// The gradient is sampled around the current shift, so that a rare region stays in view, and is divided by a running
/// estimate of the moment, so that the step does not depend on the payoff's units. The last half of the iterates are
/// averaged.
/// </remarks>
internal static class RobbinsMonroShift
{
    // Sixty-four paths a step, and a moment that remembers some ten steps, keep one large sample from throwing it.
    private const int GroupsPerStep = 8;
    private const double Memory = 0.9;

    // In deviations: how far from the pilot's centre it may go at first, and how far past the pilot's own shift.
    private const double FirstRadius = 2;
    private const double LongestOvershoot = 0.5;

    public static double[]? Find(PricingRun run, PilotSample pilot)
    {
        double[] start = ShiftSearch.Explore(pilot), shift = [.. start], average = new double[run.Dimension];
        int steps = 2 * Math.Max(1, 2 * pilot.StageGroups / GroupsPerStep), truncations = 0;
        var points = new RandomPoints(new NormalStream(run.Seed, StreamPurpose.Pilot, 1), run.Dimension);
        TransformBuffers scratch = run.Workers.First.Scratch.Transforms;
        using PooledLanes normals = PooledLanes.Take(GroupsPerStep * run.Dimension);
        using PooledLanes weights = PooledLanes.Take(GroupsPerStep), squares = PooledLanes.Take(GroupsPerStep);
        double moment = 0;
        for (int step = 0; step < steps; step++)
        {
            run.CancellationToken.ThrowIfCancellationRequested();
            points.Fill((long)step * GroupsPerStep, GroupsPerStep, normals.Span);
            Span<Lanes> draws = new Transform { Shift = shift }.Move(normals.Span, weights.Span, scratch);
            run.Workers.First.Kernel.Evaluate(draws, squares.Span);
            run.Evaluations += GroupsPerStep * Lanes.Count;
            NonFinitePayoffException.ThrowIfAny(LaneLayout.Flatten(squares.Span), draws, run.Dimension);
            double sum = 0;
            for (int group = 0; group < GroupsPerStep; group++)
            {
                Lanes sample = (squares.Span[group] - Vector512.Create(pilot.Baseline)) * weights.Span[group];
                sum += Vector512.Sum(squares.Span[group] = sample * sample);
            }

            moment = moment > 0 ? moment : sum;
            if (moment > 0)
            {
                // The gradient is the mean of (m - z) times the squared sample.
                double gain = 0.5 / Math.Pow(step + 4, 0.6) / moment;
                shift = Vectors.Scaled(1 - (gain * sum), shift);
                Vectors.AddScaled(shift, gain, Paths.Combine(draws, run.Dimension, squares.Span));
                moment = (Memory * moment) + ((1 - Memory) * sum);
            }

            double[] offset = [.. shift];
            Vectors.AddScaled(offset, -1, start);
            if (!(Vectors.Norm(offset) <= FirstRadius + Math.Log(1 + truncations)))
            {
                (shift, moment, truncations) = ([.. start], 0, truncations + 1);
            }

            Vectors.AddScaled(average, step < steps / 2 ? 0 : 2.0 / steps, shift);
        }

        if (Vectors.Unit(average) is not { } axis)
        {
            return null;
        }

        // The iteration cannot see a region that its own shift has left behind. The pilot's solver can.
        double[] defended = ShiftSearch.LookBehind(pilot, average);
        return Vectors.Norm(average) - Vectors.Dot(defended, axis) < LongestOvershoot ? average : defended;
    }
}
