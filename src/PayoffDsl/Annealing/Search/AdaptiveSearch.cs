namespace PayoffDsl;

/// <summary>
/// The default search. It tries matrices from the cheapest to find to the dearest, and stops as soon as one is within
/// 1% of the bound that no pairing can beat. Failing that, it anneals many starts in rounds that fewer and fewer reach.
/// </summary>
internal sealed class AdaptiveSearch(Search search, Action<Antithetic> lead)
{
    // Up to this dimension the whole group is searched, and past it a subspace.
    private const int MaxFullDimension = 64;

    // Up to these, dense starts and signs are still tried on the whole space, for a payoff that no subspace holds.
    private const int MaxSpectralDimension = 256;
    private const int MaxSignDimension = 1024;

    private const int RandomStarts = 3;
    private const int HeatPairs = 4096;
    private const int FinalPairs = 16_384;
    private const double CloseEnough = 0.01;

    // A variance this small, beside the crude one of 1, is rounding.
    private const double Negligible = 1e-12;

    private static readonly Round[] Rounds =
    [
        new(Walkers: 12, ShareOfSteps: 0.6, BatchFactor: 1, Angle: 0.6),
        new(Walkers: 3, ShareOfSteps: 0.25, BatchFactor: 2, Angle: 0.3),
        new(Walkers: 1, ShareOfSteps: 0.15, BatchFactor: 4, Angle: 0.1),
    ];

    private readonly SearchPayoff payoff = search.Payoff;

    // The leaders so far. They run in every later race, so that a noisy walk cannot lose a good start.
    private readonly List<Antithetic> finalists = [search.Mirror];
    private Antithetic leader = search.Mirror;

    public Antithetic Run()
    {
        Antithetic[] given = search.Options.Start is { } start ? [start] : [];
        lead(search.Options.Start ?? leader);
        if (search.Draws.Exhausted)
        {
            return search.Options.Start ?? leader;
        }

        // In a small dimension the expansion costs no more than a race, so it does not wait for one.
        if (payoff.Dimension < 2 || ((given.Length > 0 || payoff.Dimension > MaxFullDimension) && Settles(given)))
        {
            return leader;
        }

        Expansion? whole = payoff.Dimension <= MaxSignDimension ? Expansion.Estimate(search, null) : null;
        if (whole is not null)
        {
            Antithetic signs = SignStart.Of(whole);
            signs = signs.Signs.AsSpan().Contains(1) ? signs : search.Mirror;
            lead(given.Length > 0 ? leader : signs);
            if (Settles([signs]))
            {
                return leader;
            }
        }

        Subspace? subspace = payoff.Dimension > MaxFullDimension ? Expansion.FindSubspace(search) : null;
        var starts = new SpectralStarts(subspace is null ? whole! : Expansion.Estimate(search, subspace), subspace);
        Antithetic[] guesses = [starts.Reversal(), starts.MirroredSlope()];
        SpectralStarts? dense = payoff.Dimension is > MaxFullDimension and <= MaxSpectralDimension ? new(whole!, null) : null;
        if (Settles(dense is null ? guesses : [.. guesses, dense.Reversal(), dense.MirroredSlope()]))
        {
            return leader;
        }

        guesses = [.. guesses, starts.Mirror(), .. Enumerable.Range(0, RandomStarts).Select(_ => starts.Random(search.Heat))];
        Antithetic[] warm = [.. given.Concat(finalists.Skip(1)).Distinct().Where(CanWalk).Except(guesses)];
        Anneal([.. warm, .. guesses.SelectMany(guess => (Antithetic[])[guess, starts.Reflect(guess)])]);
        return leader;
    }

    private static bool CanWalk(Antithetic start) => start.Subspace is not null || start.Dimension <= MaxSpectralDimension;

    private void Anneal(Antithetic[] walkers)
    {
        AnnealingOptions options = search.Options;
        foreach (Round round in Rounds)
        {
            bool last = round == Rounds[^1];
            walkers = [.. walkers.Take(round.Walkers)];
            var cooling = new Cooling(
                AnnealingSchedule.Adaptive,
                Steps: (int)(options.Iterations * round.ShareOfSteps / walkers.Length),
                Pairs: payoff.Scale(options.BatchSize * round.BatchFactor),
                StepSize: options.StepSize * round.Angle,
                Heat: last ? 0 : options.Heat);
            walkers = [.. walkers.Select(start => new Walk(search, start, cooling).Run(8, last ? Report : null))];
            if (search.Draws.Exhausted)
            {
                return;
            }

            Race race = Compete(walkers, last ? FinalPairs : HeatPairs * round.BatchFactor);
            walkers = [.. race.Ranking.Select(entrant => race[entrant]).Intersect(walkers)];
        }

        // The last walk refines the leader, unless a start that it has yet to beat is still ahead.
        void Report(Antithetic walker) => lead(leader.Signs is null ? walker : leader);
    }

    private bool Settles(Antithetic[] challengers)
    {
        Race race = Compete(challengers, HeatPairs);
        int entrant = race.Ranking.First(entrant => race[entrant] == leader);
        return search.Draws.Exhausted ||
            race.Variance(entrant) - race.Bound(entrant) <= (CloseEnough * race.Variance(entrant)) + Negligible;
    }

    // The lead goes to the cheapest matrix that the best does not clearly beat, so -I keeps it unless it is worse.
    private Race Compete(Antithetic[] challengers, int pairs)
    {
        Antithetic[] entrants = [.. finalists.Union(challengers).OrderBy(entrant => entrant.Cost)];
        var race = new Race(payoff, search.Draws, entrants);
        race.ExtendTo(payoff.Scale(pairs));
        int best = race.Ranking.First();
        leader = entrants.Where((entrant, i) => i == best || (
            (entrant == search.Mirror || entrant.Cost < entrants[best].Cost) &&
            race.Variance(i) - race.Variance(best) <= (2 * race.DifferenceError(i, best)) + Negligible)).First();

        // One finalist of each cost is enough: the best.
        finalists.RemoveRange(1, finalists.Count - 1);
        finalists.AddRange(race.Ranking.Select(i => entrants[i]).DistinctBy(entrant => entrant.Cost).Except([search.Mirror]));
        lead(leader);
        return race;
    }

    private sealed record Round(int Walkers, double ShareOfSteps, int BatchFactor, double Angle);
}
