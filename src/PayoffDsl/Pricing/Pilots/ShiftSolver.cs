using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Pricing.Pilots;

/// <summary>
/// Minimises the pilot's estimate of the second moment under a shift m. Its logarithm,
/// ln E[f^2 exp(-m.z)] + |m|^2 / 2, is strongly convex (Jourdain and Lelong, 2009), so line searches converge fast.
/// </summary>
/// <remarks>
/// The free minimum has noise in every coordinate, which costs a factor of about exp(N / paths) in variance. For a
/// continuous payoff Stein's identity puts the minimum at the weighted mean of grad f / f, whose direction has far
/// less. So the solver goes that way first, and keeps only as much of the rest as stands out from the noise.
/// </remarks>
internal sealed class ShiftSolver(PilotSample pilot) : IDisposable
{
    // In deviations. An error of this size in the shift costs a millionth of the variance.
    private const double Precision = 1e-3;

    // The direction settles within three steps. The other two only bound a search that fails to converge.
    private const int GradientSteps = 3, MostFreeSteps = 12, MostNewtonSteps = 30;

    private readonly PooledLanes logs = PooledLanes.Take(pilot.Groups);
    private readonly PooledLanes weights = PooledLanes.Take(pilot.Groups);
    private readonly PooledLanes projections = PooledLanes.Take(pilot.Groups);

    /// <summary>The effective number of paths behind the last answer.</summary>
    public double EffectivePaths { get; private set; }

    public double[] Minimise()
    {
        double[] smooth = new double[pilot.Dimension];
        WeighAt(smooth);
        for (int step = 0; step < GradientSteps && Vectors.Unit(MeanLogGradient()) is { } direction; step++)
        {
            double length = Vectors.Dot(smooth, direction);
            Array.Clear(smooth);
            PathWeights.LogOfExcess(pilot, 2, logs.Span);
            SearchLine(smooth, direction, guess: length);
        }

        double[] free = [.. smooth];
        for (int step = 0; step < MostFreeSteps; step++)
        {
            double[] descent = Paths.Combine(pilot.Draws, pilot.Dimension, weights.Span);
            Vectors.AddScaled(descent, -1, free);
            if (Vectors.Unit(descent) is not { } direction || Math.Abs(SearchLine(free, direction)) < 10 * Precision)
            {
                break;
            }
        }

        return Denoise(smooth, free);
    }

    /// <summary>
    /// Returns the centre of the paths that pay, for the next stage to draw around. Where a few weights dominate they
    /// are flattened, which trades a bias that later stages remove for less noise.
    /// </summary>
    public double[] Centre()
    {
        PathWeights.LogOfExcess(pilot, 1, logs.Span);
        double wanted = PathWeights.Normalise(1e-9, logs.Span, 0, [], weights.Span) / 8;
        for (double power = 1; power > 1e-9; power /= 2)
        {
            if ((EffectivePaths = PathWeights.Normalise(power, logs.Span, 0, [], weights.Span)) >= wanted)
            {
                break;
            }
        }

        double[] free = Paths.Combine(pilot.Draws, pilot.Dimension, weights.Span);
        double[] direction = Vectors.Unit(MeanLogGradient()) ?? new double[pilot.Dimension];
        double[] smooth = Vectors.Scaled(Vectors.Dot(free, direction), direction);
        return Vectors.Norm(smooth) > 0 ? Denoise(smooth, free) : free;
    }

    public void Dispose()
    {
        logs.Dispose();
        weights.Dispose();
        projections.Dispose();
    }

    private void WeighAt(double[] shift)
    {
        PathWeights.LogOfExcess(pilot, 2, logs.Span);
        Paths.Dots(pilot.Draws, shift, projections.Span);
        EffectivePaths = PathWeights.Normalise(1, logs.Span, -1, projections.Span, weights.Span);
    }

    /// <summary>The James-Stein estimate between the two, under the current weights.</summary>
    private double[] Denoise(double[] smooth, double[] free)
    {
        Paths.SquaredLengths(pilot.Draws, pilot.Dimension, projections.Span);
        double spread = PathWeights.MeanAndVariance(weights.Span, projections.Span).Mean - Vectors.Dot(free, free);
        double noise = Math.Max(spread, pilot.Dimension) / EffectivePaths;
        Vectors.AddScaled(free, -1, smooth);
        double signal = Vectors.Dot(free, free);
        if (signal > noise * (1 + (4 * Math.Sqrt(2.0 / pilot.Dimension))))
        {
            Vectors.AddScaled(smooth, 1 - (noise / signal), free);
        }

        return smooth;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] MeanLogGradient()
    {
        Span<Narrow> factors = LaneLayout.Parts(projections.Span), shares = LaneLayout.Parts(weights.Span);
        ReadOnlySpan<Narrow> excesses = LaneLayout.Parts(pilot.Excesses);
        for (int i = 0; i < factors.Length; i++)
        {
            factors[i] = (shares[i] / excesses[i]) & Vector.GreaterThan<double>(shares[i], Narrow.Zero);
        }

        return Paths.Combine(pilot.Gradients, pilot.Dimension, projections.Span);
    }

    /// <summary>
    /// Moves the shift, with its logs and weights, to the minimum along a unit vector. Returns the distance.
    /// </summary>
    private double SearchLine(double[] shift, double[] direction, double guess = 0)
    {
        Paths.Dots(pilot.Draws, direction, projections.Span);
        double start = Vectors.Dot(shift, direction), distance = guess, low = double.NegativeInfinity;
        double high = double.PositiveInfinity;
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            EffectivePaths = PathWeights.Normalise(1, logs.Span, -distance, projections.Span, weights.Span);
            (double mean, double variance) = PathWeights.MeanAndVariance(weights.Span, projections.Span);
            double slope = start + distance - mean;
            if (Math.Abs(slope) < Precision)
            {
                break;
            }

            // Between two regions Newton's steps can cycle, so they are kept within a bracket.
            (low, high) = slope < 0 ? (distance, high) : (low, distance);
            double next = distance - (slope / (1 + variance));
            distance =
                next > low && next < high && (step < 4 || double.IsInfinity(high - low)) ? next : (low + high) / 2;
        }

        Vectors.AddScaled(shift, distance, direction);
        Vectors.AddScaled(LaneLayout.Flatten(logs.Span), -distance, LaneLayout.Flatten(projections.Span));
        return distance;
    }
}
