using System.Runtime.CompilerServices;
using PayoffDsl.Fitting;

namespace PayoffDsl.Pricing.Pilots;

/// <summary>The payoff's mean slope b and mean curvature H, from the plain draws of a pilot.</summary>
internal sealed record QuadraticFit(double[] Slope, Spectrum Curvature)
{
    // With fewer, the draws' own covariance is too near to singular to divide by.
    private const int PathsPerUnknown = 4;

    /// <summary>Regresses the gradient on the draw, which is exact for a quadratic payoff.</summary>
    /// <param name="pilot">The draws and gradients.</param>
    /// <param name="subspace">Where to fit the curvature, or null for the whole space.</param>
    public static QuadraticFit FromGradients(PilotSample pilot, Subspace? subspace)
    {
        int groups = pilot.PlainGroups, dimension = pilot.Dimension, size = subspace?.Rank ?? dimension;
        using var shares = PooledLanes.Take(groups);
        LaneLayout.Flatten(shares.Span).Fill(1.0 / (groups * Lanes.Count));
        double[] slope = Paths.Combine(pilot.Gradients, dimension, shares.Span);
        if (size == 0 || groups * Lanes.Count < PathsPerUnknown * size)
        {
            return new QuadraticFit(slope, Spectrum.Empty);
        }

        ReadOnlySpan<Lanes> draws = pilot.Draws[..(groups * dimension)];
        var moments = new GradientMoments(dimension, subspace);
        moments.Add(draws, pilot.Gradients[..draws.Length]);
        var curvature = Spectrum.Leading(moments.RegressedCurvature(draws), subspace);

        // The draws' own mean is not quite zero, and moved the mean gradient by H times it.
        double[] centre = Paths.Combine(pilot.Draws, dimension, shares.Span);
        for (int k = 0; k < curvature.Values.Length; k++)
        {
            double[] direction = curvature.Directions[k];
            Vectors.AddScaled(slope, -curvature.Values[k] * Vectors.Dot(direction, centre), direction);
        }

        return new QuadraticFit(slope, curvature);
    }

    /// <summary>
    /// Takes b = E[f z] and H = E[f (z z^T - I)] over the whole pilot. They are noisier than the gradient's moments,
    /// but they see a jump. H is left out in high dimensions, where it would be all noise.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static QuadraticFit FromValues(PilotSample pilot)
    {
        int dimension = pilot.Dimension;
        using var pooled = PooledLanes.Take(pilot.Groups);
        Span<Lanes> weights = pooled.Span;
        ReadOnlySpan<Lanes> excesses = pilot.Excesses, draws = pilot.Draws;
        PathWeights.LogOfExcess(pilot, 0, weights);
        PathWeights.Normalise(1, weights, 0, [], weights);
        Lanes mean = Vector512.Create(PathWeights.MeanAndVariance(weights, excesses).Mean);
        for (int group = 0; group < weights.Length; group++)
        {
            weights[group] *= excesses[group] - mean;
        }

        double[] slope = Paths.Combine(draws, dimension, weights);
        if (dimension > Spectrum.LargestDense)
        {
            return new QuadraticFit(slope, Spectrum.Empty);
        }

        using var weighted = PooledLanes.Take(draws.Length);
        Paths.Scale(draws, weights, weighted.Span);
        double[] curvature = Paths.AddProducts(new double[dimension * dimension], weighted.Span, draws, pilot.Groups);
        return new QuadraticFit(slope, Spectrum.Leading(curvature, null));
    }

    /// <summary>The variance of the quadratic's terms that multiply two different normals.</summary>
    public double CrossVariance()
    {
        double[] diagonal = new double[Slope.Length];
        for (int k = 0; k < Curvature.Values.Length; k++)
        {
            Vectors.AddScaled(diagonal, Curvature.Values[k], Array.ConvertAll(Curvature.Directions[k], x => x * x));
        }

        return (Vectors.Dot(Curvature.Values, Curvature.Values) - Vectors.Dot(diagonal, diagonal)) / 2;
    }
}
