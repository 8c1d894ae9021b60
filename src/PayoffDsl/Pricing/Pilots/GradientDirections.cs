using System.Runtime.CompilerServices;
using PayoffDsl.Fitting;

namespace PayoffDsl.Pricing.Pilots;

/// <summary>
/// The eigenvectors of E[g g^T], for the gradient g of the shifted and weighted payoff: the directions in which it
/// varies most (the active subspace of Constantine, 2015).
/// </summary>
internal static class GradientDirections
{
    /// <summary>Finds the directions under a shift, or under none.</summary>
    /// <param name="pilot">The gradients.</param>
    /// <param name="shift">The shift, or null.</param>
    /// <param name="within">In a high dimension, a subspace to look within, which saves finding one.</param>
    public static Spectrum Find(PilotSample pilot, double[]? shift, Subspace? within = null)
    {
        using PooledLanes gradients = WeightedGradients(pilot, shift ?? new double[pilot.Dimension]);
        return Spectrum.OfPaths(gradients.Span, pilot.Dimension, within);
    }

    /// <summary>
    /// Returns grad f - (f - baseline) m on each path, times the root of its weight in the second moment.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PooledLanes WeightedGradients(PilotSample pilot, double[] shift)
    {
        int dimension = pilot.Dimension, kept = 0;
        using PooledLanes pooledWeights = PooledLanes.Take(pilot.Groups), pooledLogs = PooledLanes.Take(pilot.Groups);
        Span<Lanes> weights = pooledWeights.Span, logs = pooledLogs.Span;
        ReadOnlySpan<Lanes> excesses = pilot.Excesses, slopes = pilot.Gradients, densities = pilot.LogDensities;

        // Paths with no gradient and no excess must not set the scale, or a rare region's weights would underflow.
        Paths.SquaredLengths(slopes, dimension, logs);
        for (int group = 0; group < logs.Length; group++)
        {
            Lanes silent = Vector512.Equals(logs[group] + Vector512.Abs(excesses[group]), Lanes.Zero);
            logs[group] = Vector512.ConditionalSelect(
                silent, Vector512.Create(double.NegativeInfinity), -densities[group]);
        }

        Paths.Dots(pilot.Draws, shift, weights);
        PathWeights.Normalise(1, logs, -1, weights, weights);
        var gradients = PooledLanes.Take(slopes.Length);
        Span<Lanes> output = gradients.Span;
        for (int group = 0; group < weights.Length; group++)
        {
            if (Vector512.GreaterThanAny(weights[group], Lanes.Zero))
            {
                Lanes root = Vector512.Sqrt(weights[group]);
                for (int i = 0; i < dimension; i++)
                {
                    output[kept++] = (slopes[(group * dimension) + i] - (excesses[group] * shift[i])) * root;
                }
            }
        }

        gradients.GrowTo(kept);
        return gradients;
    }
}
