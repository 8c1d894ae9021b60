using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace PayoffDsl;

/// <summary>The payoff's mean slope b and mean curvature H, from the plain draws of a pilot.</summary>
internal sealed record QuadraticFit(double[] Slope, Spectrum Curvature)
{
    private const int PathsPerUnknown = 4;

    /// <summary>Regresses the gradient on the draw, which is exact for a quadratic payoff.</summary>
    /// <param name="pilot">The draws and gradients.</param>
    /// <param name="basis">The subspace in which to fit the curvature, or null for the whole space.</param>
    public static QuadraticFit FromGradients(PilotSample pilot, double[][]? basis)
    {
        int groups = pilot.PlainGroups, dimension = pilot.Dimension, size = basis?.Length ?? dimension;
        using var shares = Rent.Lanes(groups);
        shares.Span.Fill(Vector512.Create(1.0 / (groups * Lanes.Count)));
        double[] slope = Paths.Combine(pilot.Gradients, dimension, shares.Span);
        if (size == 0 || groups * Lanes.Count < PathsPerUnknown * size)
        {
            return new QuadraticFit(slope, Spectrum.Empty);
        }

        using PooledLanes draws = Project(pilot.Draws, basis, dimension, groups);
        using PooledLanes slopes = Project(pilot.Gradients, basis, dimension, groups);
        Subtract(draws.Span, Paths.Combine(draws.Span, size, shares.Span));
        double[] products = GradientDirections.Products(draws.Span, draws.Span, groups);
        var normal = Matrix<double>.Build.Dense(size, size, products).Cholesky();

        // Row by row, since MathNet would solve for a whole matrix on threads of its own.
        IEnumerable<double> rows = GradientDirections.Products(slopes.Span, draws.Span, groups)
            .Chunk(size)
            .SelectMany(row => normal.Solve(Vector<double>.Build.Dense(row)).AsArray());
        var curvature = Spectrum.Of([.. rows], basis);

        // The draws' own mean is not quite zero, and moved the mean gradient by H times it.
        double[] centre = Paths.Combine(pilot.Draws, dimension, shares.Span);
        foreach ((double[] direction, double value) in curvature.Directions.Zip(curvature.Values))
        {
            Vectors.AddScaled(slope, -value * Vectors.Dot(direction, centre), direction);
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
        using var pooled = Rent.Lanes(pilot.Groups);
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
        if (dimension > GradientDirections.LargestDense)
        {
            return new QuadraticFit(slope, Spectrum.Empty);
        }

        using var weighted = Rent.Lanes(draws.Length);
        Span<Lanes> products = weighted.Span;
        for (int i = 0; i < products.Length; i++)
        {
            products[i] = draws[i] * weights[i / dimension];
        }

        return new QuadraticFit(slope, Spectrum.Of(GradientDirections.Products(products, draws, pilot.Groups), null));
    }

    /// <summary>The variance of the quadratic's terms that multiply two different normals.</summary>
    public double CrossVariance()
    {
        double[] diagonal = new double[Slope.Length];
        foreach ((double[] direction, double value) in Curvature.Directions.Zip(Curvature.Values))
        {
            Vectors.AddScaled(diagonal, value, Array.ConvertAll(direction, x => x * x));
        }

        return (Vectors.Dot(Curvature.Values, Curvature.Values) - Vectors.Dot(diagonal, diagonal)) / 2;
    }

    private static PooledLanes Project(ReadOnlySpan<Lanes> paths, double[][]? basis, int dimension, int groups)
    {
        var projections = Rent.Lanes(groups * (basis?.Length ?? dimension));
        if (basis is null)
        {
            paths[..(groups * dimension)].CopyTo(projections.Span);
        }
        else
        {
            LaneAlgebra.Multiply(Vectors.AsRows(basis), basis.Length, dimension, groups, paths, projections.Span);
        }

        return projections;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(Span<Lanes> paths, double[] vector)
    {
        for (; !paths.IsEmpty; paths = paths[vector.Length..])
        {
            for (int i = 0; i < vector.Length; i++)
            {
                paths[i] -= Vector512.Create(vector[i]);
            }
        }
    }
}
