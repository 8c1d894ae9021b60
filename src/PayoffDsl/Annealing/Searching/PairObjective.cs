using System.Runtime.CompilerServices;
using PayoffDsl.Fitting;

namespace PayoffDsl.Annealing.Searching;

/// <summary>Estimates the gradient of the covariance of f(z) and f(Az), for a move from A to (I + X) A.</summary>
/// <remarks>
/// With y = Az, each estimate is the skew part of <c>weight * grad f(y) * y'</c>. The paper's weight is f(z). The
/// centred pair sum has the same expectation, and noise that falls with the variance that is left. By symmetry, the
/// same pair also gives an estimate at z.
/// </remarks>
internal sealed class PairObjective(Search search, Subspace? subspace, int rank, Cooling cooling)
{
    private readonly SearchPayoff payoff = search.Payoff;
    private readonly double[] core = new double[rank * rank];
    private readonly double[] sums = new double[rank * rank];
    private readonly LaneBuffer ownGradients = new();
    private readonly LaneBuffer left = new();
    private readonly LaneBuffer right = new();
    private readonly long firstGroup = search.Draws.Position;
    private readonly bool bothEnds = cooling.Schedule == AnnealingSchedule.Adaptive;

    // The mean of the pair sum, from the batch before. The pilot's error would leave a floor under the noise.
    private double centre;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(SquareMatrix matrix, SquareMatrix gradient)
    {
        matrix.CopyTo(core);
        if (cooling.Schedule == AnnealingSchedule.Continuous)
        {
            // One sample is replayed, which makes the objective a fixed function. A first reading finds its mean.
            long resume = search.Draws.Position;
            search.Draws.Position = firstGroup;
            ReadBatch();
            search.Draws.Position = firstGroup;
            ReadBatch();
            search.Draws.Position = Math.Max(resume, search.Draws.Position);
        }
        else
        {
            ReadBatch();
        }

        gradient.SetSkew(cooling.ObjectiveScale / cooling.Pairs / (bothEnds ? 2 : 1), sums, rank);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadBatch()
    {
        Array.Clear(sums);
        double total = 0;
        for (int done = 0, chunk = payoff.Sizes.ChunkGroups * Lanes.Count; done < cooling.Pairs; done += chunk)
        {
            total += AddChunk(Math.Min(chunk, cooling.Pairs - done));
        }

        centre = total / cooling.Pairs;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddChunk(int pairs)
    {
        int groups = LaneLayout.Groups(pairs);
        Span<Lanes> draws = search.Draws.Next(groups, payoff.Draws), partners = payoff.Partners.Take(draws.Length);
        Span<Lanes> gradients = payoff.Gradients.Take(draws.Length);
        Span<Lanes> weights = stackalloc Lanes[groups], partnerValues = stackalloc Lanes[groups];
        Antithetic.Apply(subspace, core, payoff.Dimension, groups, draws, partners);
        search.Slopes.Differentiate(partners, partnerValues, gradients);
        Span<Lanes> slopes = Project(groups, gradients, left);
        if (bothEnds)
        {
            // The estimate at z, carried to y, is minus the skew part of weight * (A grad f(z)) * y'.
            Span<Lanes> own = ownGradients.Take(draws.Length), carried = draws[..slopes.Length];
            search.Slopes.Differentiate(draws, weights, own);
            LaneAlgebra.Multiply(core, rank, rank, groups, Project(groups, own, right), carried);
            for (int i = 0; i < slopes.Length; i++)
            {
                slopes[i] -= carried[i];
            }
        }
        else
        {
            payoff.Evaluate(draws, weights);
        }

        Lanes total = Lanes.Zero;
        for (int group = 0; group < groups; group++)
        {
            Lanes used = Vector512.LessThan(Lanes.Indices, Vector512.Create((double)(pairs - (group * Lanes.Count))));
            Lanes sum = weights[group] + partnerValues[group];
            Lanes weight =
                cooling.Recentres ? sum - Vector512.Create(centre) : weights[group] - Vector512.Create(payoff.Zero);
            total += sum & used;
            foreach (ref Lanes slope in slopes.Slice(group * rank, rank))
            {
                slope *= weight & used;
            }
        }

        if (pairs == 1)
        {
            AddFirstLane(slopes, Project(groups, partners, right));
        }
        else
        {
            LaneAlgebra.AddOuterProducts(slopes, rank, Project(groups, partners, right), rank, groups, sums);
        }

        return Vector512.Sum(total);
    }

    // The paper's batch is one pair, for which summing across the lanes would be most of the work.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFirstLane(ReadOnlySpan<Lanes> slopes, ReadOnlySpan<Lanes> partners)
    {
        Span<double> partner = stackalloc double[rank];
        for (int i = 0; i < rank; i++)
        {
            partner[i] = partners[i].ToScalar();
        }

        for (int i = 0; i < rank; i++)
        {
            Vectors.AddScaled(sums.AsSpan(i * rank, rank), slopes[i].ToScalar(), partner);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Lanes> Project(int groups, Span<Lanes> paths, LaneBuffer buffer)
    {
        if (subspace is null)
        {
            return paths;
        }

        Span<Lanes> coordinates = buffer.Take(groups * rank);
        subspace.Project(groups, paths, coordinates);
        return coordinates;
    }
}
