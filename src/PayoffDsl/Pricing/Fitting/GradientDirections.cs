using System.Runtime.CompilerServices;

namespace PayoffDsl;

/// <summary>
/// The eigenvectors of E[g g^T], for the gradient g of the shifted and weighted payoff: the directions in which it
/// varies most (the active subspace of Constantine, 2015).
/// </summary>
internal static class GradientDirections
{
    /// <summary>Up to this dimension every direction is found, and beyond it only the leading ones.</summary>
    public const int LargestDense = 48;

    private const int Leading = 32;
    private const int Iterations = 2;

    /// <summary>Finds the directions under a shift, or under none.</summary>
    /// <param name="pilot">The gradients.</param>
    /// <param name="shift">The shift, or null.</param>
    /// <param name="within">In a high dimension, an orthonormal basis to look within, which saves finding one.</param>
    public static Spectrum Find(PilotSample pilot, double[]? shift, double[][]? within = null)
    {
        int dimension = pilot.Dimension;
        using PooledLanes gradients = WeightedGradients(pilot, shift ?? new double[dimension]);
        int groups = gradients.Span.Length / dimension;
        if (dimension <= LargestDense)
        {
            return Spectrum.Of(Products(gradients.Span, gradients.Span, groups), null);
        }

        // Subspace iteration from a random start (Halko, Martinsson and Tropp, 2011), which never forms the matrix.
        using var projections = Rent.Lanes(groups * Leading);
        new NormalStream(0, StreamPurpose.Pilot, 2).Fill(0, projections.Span);
        double[][] basis = [];
        for (int iteration = 0; iteration < (within is null ? Iterations : 1) && !projections.Span.IsEmpty; iteration++)
        {
            basis = within ?? Vectors.Orthonormal(Products(projections.Span, gradients.Span, groups).Chunk(dimension));
            projections.GrowTo(groups * basis.Length);
            LaneAlgebra.Multiply(
                Vectors.AsRows(basis), basis.Length, dimension, groups, gradients.Span, projections.Span);
        }

        return Spectrum.Of(Products(projections.Span, projections.Span, groups), basis);
    }

    /// <summary>Returns the row-major sum over the paths of the left one's outer product with the right one.</summary>
    public static double[] Products(ReadOnlySpan<Lanes> left, ReadOnlySpan<Lanes> right, int groups)
    {
        // The kernel passes over its paths once for each tile, so it is given as many as stay in cache.
        const int GroupsAtOnce = 32;
        int rows = left.Length / Math.Max(1, groups), columns = right.Length / Math.Max(1, groups);
        double[] sum = new double[rows * columns];
        for (int first = 0; first < groups; first += GroupsAtOnce)
        {
            int count = Math.Min(GroupsAtOnce, groups - first);
            LaneAlgebra.AddOuterProducts(left[(first * rows)..], rows, right[(first * columns)..], columns, count, sum);
        }

        return sum;
    }

    /// <summary>
    /// Returns grad f - (f - baseline) m on each path, times the root of its weight in the second moment.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PooledLanes WeightedGradients(PilotSample pilot, double[] shift)
    {
        int dimension = pilot.Dimension, kept = 0;
        using PooledLanes pooledWeights = Rent.Lanes(pilot.Groups), pooledLogs = Rent.Lanes(pilot.Groups);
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
        var gradients = Rent.Lanes(slopes.Length);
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
