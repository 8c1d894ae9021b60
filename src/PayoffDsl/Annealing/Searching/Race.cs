using System.Runtime.CompilerServices;
using PayoffDsl.Sampling;

namespace PayoffDsl.Annealing.Searching;

/// <summary>Measures matrices side by side on common draws, in the payoff's standardised units.</summary>
internal sealed class Race : IDisposable
{
    private readonly SearchPayoff payoff;
    private readonly SearchDraws draws;
    private readonly Antithetic[] entrants;
    private readonly PooledLanes[] means;
    private readonly TailMoments[] moments;
    private readonly double[] crudeVariances;
    private readonly PooledLanes values = new();

    public Race(SearchPayoff payoff, SearchDraws draws, IEnumerable<Antithetic> entrants)
    {
        (this.payoff, this.draws, this.entrants) = (payoff, draws, [.. entrants]);
        means = [.. this.entrants.Select(_ => new PooledLanes())];
        moments = new TailMoments[means.Length];
        crudeVariances = new double[means.Length];
    }

    public int Pairs => values.Length * Lanes.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ExtendTo(int pairs)
    {
        int done = values.Length, total = Math.Max(done, LaneLayout.Groups(pairs));
        values.GrowTo(total);
        Array.ForEach(means, mean => mean.GrowTo(total));

        for (; done < total; done += payoff.Sizes.ChunkGroups)
        {
            int groups = Math.Min(payoff.Sizes.ChunkGroups, total - done);
            Span<Lanes> drawn = draws.Next(groups, payoff.Draws), partners = payoff.Partners.Take(drawn.Length);
            Span<Lanes> own = values.Span.Slice(done, groups);
            payoff.Evaluate(drawn, own);
            for (int entrant = 0; entrant < entrants.Length; entrant++)
            {
                Span<Lanes> mean = means[entrant].Span.Slice(done, groups);
                entrants[entrant].Apply(groups, drawn, partners);
                payoff.Evaluate(partners, mean);
                for (int group = 0; group < groups; group++)
                {
                    mean[group] = (mean[group] + own[group]) * 0.5;
                }
            }
        }

        for (int entrant = 0; entrant < entrants.Length; entrant++)
        {
            moments[entrant] = TailMoments.Of(means[entrant].Span);
            crudeVariances[entrant] = moments[entrant].Variance + MeanSquaredGap(values.Span, means[entrant].Span);
        }
    }

    /// <summary>The variance of the values at both ends of an entrant's pairs.</summary>
    public double CrudeVariance(int entrant) => crudeVariances[entrant];

    /// <summary>The variance of an entrant's pair means over that. Much of the noise in the two cancels.</summary>
    public double Ratio(int entrant) => Share(moments[entrant].Variance, entrant);

    /// <summary>The ratio that the best rearrangement of those same values would have.</summary>
    public double Bound(int entrant) =>
        Math.Min(Ratio(entrant), Share(PairingBound.Of(values.Span, means[entrant].Span), entrant));

    /// <summary>The larger relative standard error of an entrant's variance and the crude one.</summary>
    public double RelativeError(int entrant)
    {
        // A variance that is all but gone needs no precise measure.
        TailMoments crude = TailMoments.Of(values.Span), pair = moments[entrant];
        double weight = pair.Variance >= 0.01 * crude.Variance ? 1 : pair.Variance / (0.01 * crude.Variance);
        return Math.Sqrt(Math.Max(0, Math.Max(crude.Kurtosis - 1, (pair.Kurtosis - 1) * weight * weight)) / Pairs);
    }

    /// <summary>The standard error of the difference between two entrants' ratios.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double DifferenceError(int first, int second)
    {
        Span<Lanes> own = values.Span, firstMeans = means[first].Span, secondMeans = means[second].Span;
        (double Centre, double Ratio, double Scale) a = (moments[first].Mean, Ratio(first), Share(1, first));
        (double Centre, double Ratio, double Scale) b = (moments[second].Mean, Ratio(second), Share(1, second));
        Lanes sum = Lanes.Zero;
        for (int group = 0; group < own.Length; group++)
        {
            Lanes value = own[group];
            Lanes difference = Influence(value, firstMeans[group], a) - Influence(value, secondMeans[group], b);
            sum += difference * difference;
        }

        return Math.Sqrt(Vector512.Sum(sum)) / Pairs;
    }

    public void Dispose()
    {
        values.Dispose();
        Array.ForEach(means, mean => mean.Dispose());
    }

    // What one pair adds to a ratio, to first order.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Influence(Lanes value, Lanes mean, (double Centre, double Ratio, double Scale) entrant)
    {
        Lanes between = mean - Vector512.Create(entrant.Centre), within = value - mean;
        return ((between * between * (1 - entrant.Ratio)) - (within * within * entrant.Ratio)) * entrant.Scale;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanSquaredGap(ReadOnlySpan<Lanes> left, ReadOnlySpan<Lanes> right)
    {
        Lanes sum = Lanes.Zero;
        for (int group = 0; group < left.Length; group++)
        {
            Lanes gap = left[group] - right[group];
            sum += gap * gap;
        }

        return Vector512.Sum(sum) / left.Length / Lanes.Count;
    }

    private double Share(double variance, int entrant) =>
        crudeVariances[entrant] > 0 ? variance / crudeVariances[entrant] : 0;
}
