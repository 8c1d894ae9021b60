using System.Runtime.CompilerServices;
using PayoffDsl.Fitting;

namespace PayoffDsl.Annealing.Searching;

/// <summary>
/// The payoff to second order, from b = E[grad f] and H = E[grad f z']. To that order the covariance of f(z) and
/// f(Az) is <c>b'Ab + tr(HAHA') / 2</c>.
/// </summary>
/// <param name="Slope">b.</param>
/// <param name="Curvature">H, symmetric and row-major.</param>
internal sealed record Expansion(double[] Slope, double[] Curvature)
{
    // Enough for each moment to about 2%. A start need only be near, since a walk follows it.
    private const int Draws = 4096;

    // Moments from values alone are much noisier than moments from gradients.
    private const int DrawsAcrossJumps = 32_768;

    // Each pass shrinks a weak direction by its share of the leading one, so three leave next to none of it.
    private const int SubspacePasses = 3;

    // 32 MiB, for the basis of a very long draw.
    private const int MostBasisEntries = 1 << 22;

    // The old basis keeps a trace this small in the new, so that the rows stay independent when few directions matter.
    private const double NewOverOld = 1e8;

    /// <summary>Estimates the moments in a subspace, or in the whole space.</summary>
    public static Expansion Estimate(Search search, Subspace? subspace)
    {
        var moments = new GradientMoments(search.Payoff.Dimension, subspace);
        Read(search, 1, moments.Add);
        return new Expansion(moments.Slope, moments.Curvature());
    }

    /// <summary>The directions in which the payoff changes most: those of E[g g'], or of H if it jumps.</summary>
    public static Subspace FindSubspace(Search search)
    {
        int dimension = search.Payoff.Dimension, rank = Math.Min(Subspace.MaxRank, MostBasisEntries / dimension);
        double[] basis = search.Heat.NextNormals(rank * dimension, new LaneBuffer()).ToArray();
        Orthogonality.Restore(basis, rank, dimension);
        for (int pass = 0; pass < SubspacePasses; pass++)
        {
            var subspace = new Subspace(dimension, basis);
            double[] image = new double[basis.Length], slope = new double[dimension];
            Read(search, 2, (draws, gradients) =>
            {
                subspace.AddImage(image, search.Slopes.Jumps ? draws : gradients, gradients);
                Paths.AddTo(slope, gradients);
            });

            // b always has a place.
            slope.CopyTo(image, 0);
            double size = Vectors.Norm(image);
            if (double.IsNormal(size))
            {
                Vectors.AddScaled(basis, NewOverOld / size, image);
                Orthogonality.Restore(basis, rank, dimension);
            }
        }

        return new Subspace(dimension, basis);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Read(Search search, int thinning, Action<ReadOnlySpan<Lanes>, ReadOnlySpan<Lanes>> read)
    {
        SearchPayoff payoff = search.Payoff;
        int groups = payoff.Sizes.ChunkGroups;
        int wanted = payoff.Sizes.Adapt((search.Slopes.Jumps ? DrawsAcrossJumps : Draws) / thinning);
        Span<Lanes> values = stackalloc Lanes[groups];
        for (int count = 0; count < wanted; count += groups * Lanes.Count)
        {
            Span<Lanes> draws = search.Draws.Next(groups, payoff.Draws);
            Span<Lanes> gradients = payoff.Gradients.Take(draws.Length);
            if (search.Slopes.Jumps)
            {
                payoff.Evaluate(draws, values);
                Paths.Scale(draws, values, gradients);
            }
            else
            {
                payoff.Differentiate(draws, values, gradients);
            }

            read(draws, gradients);
        }
    }
}
