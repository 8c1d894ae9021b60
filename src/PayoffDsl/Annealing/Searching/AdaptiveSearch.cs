using PayoffDsl.Fitting;

namespace PayoffDsl.Annealing.Searching;

/// <summary>
/// The default search. It tries matrices from the cheapest to find to the dearest, and stops as soon as one is close
/// to the bound. Failing that, it anneals many starts, in rounds that fewer and fewer of them reach.
/// </summary>
internal sealed class AdaptiveSearch(Search search, Action<Antithetic> lead)
{
    // Up to this dimension the whole group is searched, and past it a subspace.
    private const int MaxFullDimension = 64;

    // Up to these, dense starts and signs are still tried on the whole space, for a payoff that no subspace holds.
    private const int MaxSpectralDimension = 256;
    private const int MaxSignDimension = 1024;

    // With the three guesses, and a twin of each, they make the first round's twelve walkers.
    private const int RandomStarts = 3;

    // Enough to rank starts that differ by a few percent.
    private const int StartPairs = 4096;
    private const int LastRoundCheckpoints = 4;

    // The first round's long steps on small batches are what shake a walk out of its local minima.
    private static readonly Round[] Rounds =
    [
        new(Walkers: 12, ShareOfSteps: 0.80, BatchFactor: 1, Angle: 1.2, RacePairs: 8192, Patience: 1),
        new(Walkers: 4, ShareOfSteps: 0.15, BatchFactor: 3, Angle: 0.3, RacePairs: 16_384, Patience: 4),
        new(Walkers: 1, ShareOfSteps: 0.05, BatchFactor: 8, Angle: 0.1, RacePairs: 16_384, Patience: 8),
    ];

    private readonly Standings standings = new(search);
    private readonly int dimension = search.Payoff.Dimension;
    private readonly Antithetic[] given = search.Options.Start is { } start ? [start] : [];

    private bool Done => standings.Settled || search.Draws.Exhausted;

    public Antithetic Run()
    {
        Antithetic first = search.Options.Start ?? search.Mirror;
        lead(first);
        if (dimension < 2 || search.Draws.Exhausted)
        {
            return dimension < 2 ? search.Mirror : first;
        }

        // In a small dimension the expansion costs no more than a race, so it does not wait for one.
        if (given.Length > 0 || dimension > MaxFullDimension)
        {
            Compete(given, StartPairs);
        }

        Expansion? whole = !Done && dimension <= MaxSignDimension ? Expansion.Estimate(search, null) : null;
        if (whole is not null)
        {
            Antithetic signs = SignStart.Of(whole);
            signs = signs.Signs.AsSpan().Contains(1) ? signs : search.Mirror;
            lead(standings.Leader == search.Mirror ? signs : standings.Leader);
            Compete([signs], StartPairs);
        }

        if (!Done)
        {
            Anneal(ChooseStarts(whole));
        }

        return standings.Leader;
    }

    private static bool CanWalk(Antithetic start) =>
        start.Subspace is not null || start.Dimension <= MaxSpectralDimension;

    private Antithetic[] ChooseStarts(Expansion? whole)
    {
        Subspace? subspace = dimension > MaxFullDimension ? Expansion.FindSubspace(search) : null;
        var starts = new SpectralStarts(subspace is null ? whole! : Expansion.Estimate(search, subspace), subspace);
        Antithetic[] guesses = [starts.Reversal(), starts.MirroredSlope()];
        SpectralStarts? dense = subspace is not null && dimension <= MaxSpectralDimension ? new(whole!, null) : null;
        Compete(dense is null ? guesses : [.. guesses, dense.Reversal(), dense.MirroredSlope()], StartPairs);

        // Each start comes with its twin in the other component, which no walk could reach.
        IEnumerable<Antithetic> twins = guesses
            .Append(starts.Mirror())
            .Concat(Enumerable.Range(0, RandomStarts).Select(_ => starts.Random(search.Heat)))
            .SelectMany(guess => (Antithetic[])[guess, starts.Reflect(guess)]);
        return Done ? [] : [.. given.Where(CanWalk), .. twins];
    }

    private void Anneal(Antithetic[] walkers)
    {
        // A very large dimension gets fewer walkers and fewer steps, since its batches cannot shrink further.
        AnnealingOptions options = search.Options;
        double work = search.Payoff.Sizes.ShareOfUsualWork;
        foreach (Round round in Rounds.TakeWhile(_ => !Done))
        {
            // The last round polishes whichever matrix leads, even a start that no walk has matched.
            bool last = round == Rounds[^1];
            bool polishLeader = last && standings.Leader.Signs is null && CanWalk(standings.Leader);
            int places = (int)Math.Ceiling(round.Walkers * Math.Sqrt(work));
            walkers = polishLeader ? [standings.Leader] : [.. walkers.Take(places)];
            var cooling = new Cooling(
                AnnealingSchedule.Adaptive,
                Steps: (int)Math.Ceiling(options.Iterations * work * round.ShareOfSteps / walkers.Length),
                Pairs: search.Payoff.Sizes.Adapt((int)(options.BatchSize * round.BatchFactor / work)),
                StepSize: options.StepSize * round.Angle,
                Heat: last ? 0 : options.Heat);
            Action<Antithetic>? report = polishLeader ? lead : null;
            walkers = [.. walkers.Select(start => new Walk(search, start, cooling).Run(LastRoundCheckpoints, report))];
            walkers = Compete(walkers, round.RacePairs, (int)(round.Patience * work));
        }
    }

    private Antithetic[] Compete(Antithetic[] challengers, int pairs, int patience = 1)
    {
        Antithetic[] ranked = search.Draws.Exhausted ? challengers : standings.Compete(challengers, pairs, patience);
        lead(standings.Leader);
        return ranked;
    }

    private sealed record Round(
        int Walkers, double ShareOfSteps, int BatchFactor, double Angle, int RacePairs, int Patience);
}
