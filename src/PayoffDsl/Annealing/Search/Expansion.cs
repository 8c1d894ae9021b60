using System.Runtime.CompilerServices;

namespace PayoffDsl;

/// <summary>
/// The payoff to second order, from b = E[grad f] and H = E[grad f z']. To that order the covariance of f(z) and
/// f(Az) is <c>b'Ab + tr(HAHA') / 2</c>.
/// </summary>
/// <param name="Slope">b.</param>
/// <param name="Curvature">H, symmetric and row-major.</param>
internal sealed record Expansion(double[] Slope, double[] Curvature)
{
    private const int Draws = 4096;

    // Moments from values alone are much noisier than moments from gradients.
    private const int DrawsAcrossJumps = 32_768;

    private const int SubspacePasses = 3;
    private const int MostBasisEntries = 1 << 22;

    private delegate void ChunkReader(int groups, Span<Lanes> draws, Span<Lanes> gradients);

    /// <summary>Estimates the moments in a subspace, or in the whole space.</summary>
    public static Expansion Estimate(Search search, Subspace? subspace)
    {
        int size = subspace?.Rank ?? search.Payoff.Dimension;
        double[] slope = new double[size], drift = new double[size], products = new double[size * size];
        LaneBuffer left = new(), right = new();
        int count = Read(search, 1, (groups, draws, gradients) =>
        {
            if (subspace is not null)
            {
                subspace.Project(groups, gradients, left.Take(groups * size));
                subspace.Project(groups, draws, right.Take(groups * size));
                gradients = left.Take(groups * size);
                draws = right.Take(groups * size);
            }

            AddPaths(gradients, slope);
            AddPaths(draws, drift);
            LaneAlgebra.AddOuterProducts(gradients, size, draws, size, groups, products);
        });

        // Taking out the sample means removes most of the noise from a payoff that is nearly linear.
        double[] curvature = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                double means = ((slope[i] * drift[j]) + (slope[j] * drift[i])) / count;
                double entry = (products[(i * size) + j] + products[(j * size) + i] - means) / (2.0 * count);
                curvature[(i * size) + j] = double.IsFinite(entry) ? entry : 0;
            }
        }

        return new Expansion([.. slope.Select(sum => double.IsFinite(sum) ? sum / count : 0)], curvature);
    }

    /// <summary>
    /// Finds the directions in which the payoff changes most, by subspace iteration on E[grad f grad f'], or on H if
    /// it jumps. No N by N matrix is formed.
    /// </summary>
    public static Subspace FindSubspace(Search search)
    {
        int dimension = search.Payoff.Dimension, rank = Math.Min(Subspace.MaxRank, MostBasisEntries / dimension);
        LaneBuffer buffer = new();
        double[] basis = search.Heat.NextNormals(rank * dimension, buffer).ToArray();
        Orthogonality.Restore(basis, rank, dimension);
        for (int pass = 0; pass < SubspacePasses; pass++)
        {
            double[] image = new double[basis.Length], slope = new double[dimension];
            Read(search, 2, (groups, draws, gradients) =>
            {
                Span<Lanes> coordinates = buffer.Take(groups * rank);
                LaneAlgebra.Multiply(
                    basis, rank, dimension, groups, search.Payoff.Jumps ? draws : gradients, coordinates);
                LaneAlgebra.AddOuterProducts(coordinates, rank, gradients, dimension, groups, image);
                AddPaths(gradients, slope);
            });

            // b always has a place. A trace of the old basis keeps the rows independent when few directions matter.
            slope.CopyTo(image, 0);
            double size = Vectors.Norm(image);
            if (double.IsNormal(size))
            {
                Vectors.AddScaled(basis, 1e8 / size, image);
                Orthogonality.Restore(basis, rank, dimension);
            }
        }

        return new Subspace(dimension, basis);
    }

    // Across a jump, Stein's identities give the same moments with f(z) z in place of the gradient.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Read(Search search, int thinning, ChunkReader read)
    {
        SearchPayoff payoff = search.Payoff;
        int groups = payoff.ChunkGroups, count = 0;
        int wanted = payoff.Scale((payoff.Jumps ? DrawsAcrossJumps : Draws) / thinning);
        Span<Lanes> values = stackalloc Lanes[groups];
        for (; count < wanted; count += groups * Lanes.Count)
        {
            Span<Lanes> draws = search.Draws.Next(groups, payoff.Draws);
            Span<Lanes> gradients = payoff.Gradients.Take(draws.Length);
            if (payoff.Jumps)
            {
                payoff.Evaluate(draws, values);
                for (int group = 0, i = 0; group < groups; group++)
                {
                    for (int end = i + payoff.Dimension; i < end; i++)
                    {
                        gradients[i] = values[group] * draws[i];
                    }
                }
            }
            else
            {
                payoff.Differentiate(draws, values, gradients);
            }

            read(groups, draws, gradients);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPaths(ReadOnlySpan<Lanes> paths, Span<double> sums)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            Lanes sum = Lanes.Zero;
            for (int at = i; at < paths.Length; at += sums.Length)
            {
                sum += paths[at];
            }

            sums[i] += Vector512.Sum(sum);
        }
    }
}
