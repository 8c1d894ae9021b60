using System.Runtime.CompilerServices;

namespace PayoffDsl;

/// <summary>Measures matrices side by side on common draws, in the payoff's standardised units.</summary>
internal sealed class Race : IDisposable
{
    private readonly SearchPayoff payoff;
    private readonly SearchDraws draws;
    private readonly Antithetic[] entrants;
    private readonly PooledLanes[] means;
    private readonly Shape[] shapes;
    private readonly PooledLanes values = new();

    public Race(SearchPayoff payoff, SearchDraws draws, IEnumerable<Antithetic> entrants)
    {
        (this.payoff, this.draws, this.entrants) = (payoff, draws, [.. entrants]);
        means = [.. this.entrants.Select(_ => new PooledLanes())];
        shapes = new Shape[means.Length];
    }

    public int Pairs => values.Length * Lanes.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ExtendTo(int pairs)
    {
        int done = values.Length, total = Math.Max(done, LaneLayout.Groups(pairs));
        values.GrowTo(total);
        Array.ForEach(means, mean => mean.GrowTo(total));

        for (; done < total; done += payoff.ChunkGroups)
        {
            int groups = Math.Min(payoff.ChunkGroups, total - done);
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
            shapes[entrant] = Shape.Of(means[entrant].Span);
        }
    }

    /// <summary>The variance of an entrant's pair means.</summary>
    public double Variance(int entrant) => shapes[entrant].Variance;

    /// <summary>The variance of the values at both ends of an entrant's pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double CrudeVariance(int entrant)
    {
        Span<Lanes> own = values.Span, mean = means[entrant].Span;
        Lanes within = Lanes.Zero;
        for (int group = 0; group < values.Length; group++)
        {
            Lanes half = own[group] - mean[group];
            within += half * half;
        }

        return Variance(entrant) + (Vector512.Sum(within) / Pairs);
    }

    /// <summary>The variance that the best rearrangement of those same values would have.</summary>
    public double Bound(int entrant) => Math.Min(Variance(entrant), PairingBound.Of(values.Span, means[entrant].Span));

    /// <summary>The larger relative standard error of an entrant's variance and the crude one.</summary>
    public double RelativeError(int entrant)
    {
        // A variance that is all but gone needs no precise measure.
        Shape crude = Shape.Of(values.Span), pair = shapes[entrant];
        double weight = pair.Variance >= 0.01 * crude.Variance ? 1 : pair.Variance / (0.01 * crude.Variance);
        return Math.Sqrt(Math.Max(0, Math.Max(crude.Kurtosis - 1, (pair.Kurtosis - 1) * weight * weight)) / Pairs);
    }

    /// <summary>The standard error of the difference between two entrants' variances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double DifferenceError(int first, int second)
    {
        Lanes firstCentre = Vector512.Create(shapes[first].Mean), secondCentre = Vector512.Create(shapes[second].Mean);
        Lanes expected = Vector512.Create(Variance(first) - Variance(second)), sum = Lanes.Zero;
        for (int group = 0; group < values.Length; group++)
        {
            Lanes a = means[first].Span[group] - firstCentre, b = means[second].Span[group] - secondCentre;
            Lanes surprise = (a * a) - (b * b) - expected;
            sum += surprise * surprise;
        }

        return Math.Sqrt(Vector512.Sum(sum)) / Pairs;
    }

    public void Dispose()
    {
        values.Dispose();
        Array.ForEach(means, mean => mean.Dispose());
    }
}
