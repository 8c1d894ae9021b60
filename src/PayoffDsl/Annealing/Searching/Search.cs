using PayoffDsl.Sampling;

namespace PayoffDsl.Annealing.Searching;

/// <summary>One search for a matrix: what its stages share, and the choice between the algorithms.</summary>
internal sealed class Search
{
    // Enough points for a plot of the trace.
    private const int Checkpoints = 50;

    /// <summary>Runs the pilot.</summary>
    /// <param name="payoff">The payoff.</param>
    /// <param name="options">Options that were validated for it.</param>
    /// <param name="draws">The draws to learn from.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public Search(IPayoff payoff, AnnealingOptions options, SearchDraws draws, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        (Options, Draws) = (options, draws);
        Payoff = new SearchPayoff(payoff, draws, cancellationToken);
        Slopes = new SearchSlopes(Payoff, options.Seed);
        Heat = new SearchDraws(new NormalStream(options.Seed, StreamPurpose.Heat), Payoff.Dimension);
        Mirror = Antithetic.Mirror(Payoff.Dimension);
    }

    public AnnealingOptions Options { get; }

    public SearchPayoff Payoff { get; }

    public SearchSlopes Slopes { get; }

    public SearchDraws Draws { get; }

    /// <summary>The source of the heat and of random starts.</summary>
    public SearchDraws Heat { get; set; }

    public Antithetic Mirror { get; }

    /// <summary>The steps taken so far.</summary>
    public int Steps { get; set; }

    /// <summary>Returns one of the numbered streams that the search never learns from, at its start.</summary>
    public SearchDraws FreshDraws(int number) =>
        new(new NormalStream(Options.Seed, StreamPurpose.Measurement, number), Payoff.Dimension);

    /// <summary>Returns the matrix found.</summary>
    /// <param name="lead">Is told of each matrix that takes the lead, which depends only on the draws so far.</param>
    public Antithetic Run(Action<Antithetic> lead)
    {
        if (Options.Schedule == AnnealingSchedule.Adaptive)
        {
            return new AdaptiveSearch(this, lead).Run();
        }

        Antithetic start = Options.Start ?? Mirror;
        lead(start);
        return Payoff.Dimension < 2
            ? start
            : new Walk(this, start, Cooling.Of(Options, Payoff.InOwnUnits(1))).Run(Checkpoints, lead);
    }
}
