namespace PayoffDsl.Annealing.Searching;

/// <summary>Races the default search's matrices, and keeps track of which one leads.</summary>
internal sealed class Standings(Search search)
{
    // As shares of a variance: a gap to the bound that is not worth a search, and one not worth a dearer matrix.
    private const double CloseEnough = 0.01;
    private const double Immaterial = 0.003;

    // A ratio this small is rounding.
    private const double Negligible = 1e-12;

    // The best matrix of each cost, and -I. They run in every race, so that a noisy walk cannot lose a good start.
    private Antithetic[] finalists = [search.Mirror];

    /// <summary>
    /// -I until another is clearly better, and then the cheapest of those that are as good as the best.
    /// </summary>
    public Antithetic Leader { get; private set; } = search.Mirror;

    /// <summary>Whether the leader is within 1% of the bound that no pairing can beat.</summary>
    public bool Settled { get; private set; }

    /// <summary>Races some matrices against the finalists on fresh draws, and returns them best first.</summary>
    /// <param name="challengers">The matrices.</param>
    /// <param name="pairs">The usual length of the race.</param>
    /// <param name="patience">How many times longer it may run while it is too close to call.</param>
    public Antithetic[] Compete(Antithetic[] challengers, int pairs, int patience)
    {
        Antithetic[] entrants = [.. finalists.Union(challengers).OrderBy(entrant => entrant.Cost)];
        using var race = new Race(search.Payoff, search.Draws, entrants);
        int[] ranking;
        int length = 1;
        do
        {
            race.ExtendTo(search.Payoff.Sizes.Adapt(pairs * length));
            ranking = [.. Enumerable.Range(0, entrants.Length).OrderBy(race.Ratio)];
            length *= 2;
        }
        while (length <= patience && !search.Draws.Exhausted && ranking.Any(i => Doubt(i) > Gap(i) + Slack()));

        int leader = Gap(0) <= Doubt(0) + Negligible
            ? 0
            : ranking.Where(i => Gap(i) <= Slack()).MinBy(i => entrants[i].Cost);
        Leader = entrants[leader];
        Settled = race.Ratio(leader) - race.Bound(leader) <= (CloseEnough * race.Ratio(leader)) + Negligible;
        Antithetic[] ranked = [.. ranking.Select(i => entrants[i])];
        finalists = [.. ranked.DistinctBy(entrant => entrant.Cost).Prepend(search.Mirror).Distinct()];
        return [.. ranked.Intersect(challengers)];

        double Gap(int entrant) => race.Ratio(entrant) - race.Ratio(ranking[0]);
        double Doubt(int entrant) => 2 * race.DifferenceError(entrant, ranking[0]);
        double Slack() => (Immaterial * race.Ratio(ranking[0])) + Negligible;
    }
}
