using System.Numerics;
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
    private static PooledLanes WeightedGradients(PilotSample pilot, double[] shift)
    {
        using PooledLanes weights = PooledLanes.Take(pilot.Groups), logs = PooledLanes.Take(pilot.Groups);
        Paths.SquaredLengths(pilot.Gradients, pilot.Dimension, logs.Span);
        WeighThoseThatVary(pilot, LaneLayout.Parts(logs.Span));
        Paths.Dots(pilot.Draws, shift, weights.Span);

        // Half of the logarithm gives the root. The scale of the weights does not move the directions.
        PathWeights.Normalise(0.5, logs.Span, -0.5, weights.Span, weights.Span);
        var gradients = PooledLanes.Take(pilot.Gradients.Length);
        pilot.Gradients.CopyTo(gradients.Span);
        Paths.AddAlong(gradients.Span, Vectors.Scaled(-1, shift), pilot.Excesses);
        Paths.Scale(gradients.Span, weights.Span, gradients.Span);
        return gradients;
    }

    /// <summary>A path with no gradient and no excess must not set the scale, or rare ones would underflow.</summary>
    /// <param name="pilot">The paths.</param>
    /// <param name="logs">The squared lengths of their gradients, which become the logarithms of weights.</param>
    [MethodImpl(Compiled.Apart)]
    private static void WeighThoseThatVary(PilotSample pilot, Span<Narrow> logs)
    {
        ReadOnlySpan<Narrow> excesses = LaneLayout.Parts(pilot.Excesses);
        ReadOnlySpan<Narrow> densities = LaneLayout.Parts(pilot.LogDensities);
        for (int i = 0; i < logs.Length; i++)
        {
            Vector<long> silent = Vector.Equals(logs[i] + Vector.Abs(excesses[i]), Narrow.Zero);
            logs[i] = Vector.ConditionalSelect(silent, Vector.Create(double.NegativeInfinity), -densities[i]);
        }
    }
}
