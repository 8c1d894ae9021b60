using PayoffDsl.Annealing.Searching;
using PayoffDsl.Sampling;
using PayoffDsl.Verification;

namespace PayoffDsl;

/// <summary>
/// Finds the orthogonal matrix A for which the mean of f(z) and f(Az) has the least variance, after del Baño Rollin and
/// Lázaro-Camí, "Antithetic variates in higher dimensions" (arXiv 0902.4211).
/// </summary>
public static class Annealer
{
    // Enough to plot, and little beside the steps between two points.
    private const int TracePairs = 1024;

    // About as many paths as a short search takes.
    private const int UsualPaths = 1 << 18;

    /// <summary>Searches for a payoff's best antithetic matrix, on the calling thread.</summary>
    /// <param name="payoff">The payoff.</param>
    /// <param name="options">How to search, or null for the default search.</param>
    /// <param name="progress">Receives each point of the trace as the search reaches it.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="ArgumentException">An option is out of its range or does not fit the payoff.</exception>
    /// <exception cref="NonFinitePayoffException">The payoff returned NaN or an infinity.</exception>
    /// <exception cref="OperationCanceledException">The search was cancelled.</exception>
    public static AnnealingResult Optimize(
        IPayoff payoff,
        AnnealingOptions? options = null,
        IProgress<AnnealingProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(payoff);
        options ??= new AnnealingOptions();
        options.Validate(KernelLimits.CheckDimension(payoff.Dimension));
        KernelCheck.Run(payoff, () => PayoffKernel.For(payoff), options.Seed, UsualPaths);

        var draws = new SearchDraws(new NormalStream(options.Seed, StreamPurpose.Search), payoff.Dimension);
        var search = new Search(payoff, options, draws, cancellationToken);
        var trace = new List<AnnealingProgress>();
        Antithetic found = search.Run(leader =>
        {
            // The same draws every time, so that the trace moves only when the matrix does.
            using var race = new Race(search.Payoff, search.FreshDraws(1), [leader]);
            race.ExtendTo(search.Payoff.Sizes.Adapt(TracePairs));
            double variance = search.Payoff.InOwnUnits(race.Ratio(0));
            trace.Add(new AnnealingProgress(search.Steps, search.Payoff.Evaluations, variance));
            progress?.Report(trace[^1]);
        });

        AnnealingResult result = Measurement.Of(search, found, trace);
        progress?.Report(result.Trace[^1]);
        return result;
    }

    /// <inheritdoc cref="Optimize(IPayoff, AnnealingOptions, IProgress{AnnealingProgress}, CancellationToken)"/>
    public static AnnealingResult Optimize(IPayoff payoff, CancellationToken cancellationToken) =>
        Optimize(payoff, null, null, cancellationToken);

    /// <inheritdoc cref="Optimize(IPayoff, AnnealingOptions, IProgress{AnnealingProgress}, CancellationToken)"/>
    public static AnnealingResult Optimize(
        IPayoff payoff, AnnealingOptions? options, CancellationToken cancellationToken) =>
        Optimize(payoff, options, null, cancellationToken);
}
