namespace PayoffDsl.Fitting;

/// <summary>
/// Sums over standard normal draws z and their gradients g, which give the payoff to second order: its mean slope
/// b = E[g] and its mean curvature H = E[g z']. Across a jump, Stein's identities let f(z) z stand for g.
/// </summary>
/// <param name="dimension">The length of a draw.</param>
/// <param name="subspace">Where to take the moments, or null for the whole space.</param>
internal sealed class GradientMoments(int dimension, Subspace? subspace)
{
    private readonly int size = subspace?.Rank ?? dimension;
    private readonly double[] gradientSums = new double[subspace?.Rank ?? dimension];
    private readonly double[] drawSums = new double[subspace?.Rank ?? dimension];
    private readonly double[] products = new double[(subspace?.Rank ?? dimension) * (subspace?.Rank ?? dimension)];
    private int count;

    /// <summary>b.</summary>
    public double[] Slope => Array.ConvertAll(gradientSums, sum => double.IsFinite(sum) ? sum / count : 0);

    public void Add(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> gradients)
    {
        int groups = draws.Length / dimension;
        using PooledLanes left = new(), right = new();
        if (subspace is not null)
        {
            gradients = subspace.Project(gradients, left);
            draws = subspace.Project(draws, right);
        }

        Paths.AddTo(gradientSums, gradients);
        Paths.AddTo(drawSums, draws);
        Paths.AddProducts(products, gradients, draws, groups);
        count += groups * Lanes.Count;
    }

    /// <summary>H, symmetric and row-major. The means are taken out, and with them a linear payoff's noise.</summary>
    public double[] Curvature()
    {
        double[] curvature = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                double means = ((gradientSums[i] * drawSums[j]) + (gradientSums[j] * drawSums[i])) / count;
                double entry = (products[(i * size) + j] + products[(j * size) + i] - means) / (2.0 * count);
                curvature[(i * size) + j] = double.IsFinite(entry) ? entry : 0;
            }
        }

        return curvature;
    }

    /// <summary>H by regression, which is exact for a quadratic payoff but takes O(N^3) time.</summary>
    /// <param name="draws">All the draws that were added.</param>
    public double[] RegressedCurvature(ReadOnlySpan<Lanes> draws)
    {
        var spread = new GradientMoments(dimension, subspace);
        spread.Add(draws, draws);
        (double[][] axes, double[] variances) = Spectrum.Ascending(spread.Curvature());
        double[] curvature = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            double[] row = Vectors.Scaled(1.0 / count, products.AsSpan(i * size, size));
            Vectors.AddScaled(row, -gradientSums[i] / count / count, drawSums);
            for (int k = 0; k < size; k++)
            {
                Vectors.AddScaled(curvature.AsSpan(i * size, size), Vectors.Dot(row, axes[k]) / variances[k], axes[k]);
            }
        }

        return curvature;
    }
}
