using PayoffDsl.Jumps;
using PayoffDsl.Kernels;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Greeks;

/// <summary>
/// The part of each Greek that the paths leave out: that of the payoff's jumps. It has lines of its own, so it serves
/// under any method, and its error is independent of the paths'.
/// </summary>
internal sealed class JumpTerms
{
    // The independent estimates that the error comes from, and the fewest for a rough one in a long run and a short.
    private const int Replicates = 32, RoughReplicates = 6, RoughInShortRun = 20;

    // The survey takes about 1% of a long run, and never fewer than 48 lines.
    private const int SamplesPerSurveyGroup = 1 << 16, FewestSurveyGroups = 6, MostSurveyGroups = 24;

    // The lines take this many evaluations for each of the run's samples, which is about half the time of its price.
    // With few lines a replicate's error is skewed, so a short run takes the second share, up to the third number.
    private const double EvaluationsPerSample = 0.4, InShortRun = 2, MostInShortRun = 1 << 15;

    // Their cost is measured on this many lines in each share, which are not in the estimate.
    private const int MeasuredLines = 2;

    // So that the lines of a replicate can be counted in an int.
    private const int MostLinesPerShare = 1 << 27;

    private readonly PricingRun run;
    private readonly JumpSurvey? survey;
    private readonly CrossingSampler? sampler;
    private readonly HashSet<string> unhandled = [];
    private readonly int linesPerShare, fewestReplicates;
    private int failedLines;

    public JumpTerms(PricingRun run, double[]? shift, long samples)
    {
        this.run = run;
        int groups = (int)Math.Clamp(samples / SamplesPerSurveyGroup, FewestSurveyGroups, MostSurveyGroups);
        survey = run.Parameters is [{ IsPathwise: true }, ..] ? null : run.SurveyJumps(shift, groups, isThorough: true);
        Greeks = new Greek[run.Parameters.Count];
        if (survey is null || Greeks.Length == 0)
        {
            return;
        }

        sampler = new CrossingSampler(survey, survey.FitNormals(2 * groups), shift, run.Seed, run.CancellationToken);
        long cost = sampler.Run(run.Workers.NewKernel().ForWatching(), Replicates, MeasuredLines).Evaluations;
        run.Evaluations += cost;
        double evaluations = Math.Max(EvaluationsPerSample * samples, Math.Min(InShortRun * samples, MostInShortRun));
        fewestReplicates = evaluations > EvaluationsPerSample * samples ? RoughInShortRun : RoughReplicates;
        double affordable = evaluations / Replicates / cost * MeasuredLines;
        linesPerShare = (int)Math.Clamp(affordable, 1, MostLinesPerShare);
        Greeks = Estimate(Sample(kernel => kernel, share: 1, isRough: false, isApart: false));
    }

    public Greek[] Greeks { get; }

    /// <summary>The sites at which the payoff jumps.</summary>
    public IReadOnlySet<string> Sites => survey?.Sites ?? [];

    /// <summary>Returns each column's mean and error, with a floor for the length of a crossing.</summary>
    public static Greek[] Estimate(double[][] replicates) =>
    [
        .. replicates[0].Select((_, column) => Moments.Of(Array.ConvertAll(replicates, row => row[column])))
            .Select(moments => new Greek(
                moments.Mean,
                double.Hypot(
                    Math.Sqrt(moments.Variance / moments.Count) * Greek.Allowance(moments.Count),
                    CrossingSearch.Bracket * moments.Mean))),
    ];

    /// <summary>Returns each replicate's estimates, on the same lines whatever is done to the kernels.</summary>
    /// <param name="prepare">Changes a new kernel.</param>
    /// <param name="share">The share of the lines to take.</param>
    /// <param name="isRough">Whether it may take fewer replicates, once each has as few lines as it can.</param>
    /// <param name="isApart">Whether to take other lines than the estimate's.</param>
    public double[][] Sample(Func<PayoffKernel, PayoffKernel> prepare, double share, bool isRough, bool isApart)
    {
        if (sampler is null)
        {
            return [.. Enumerable.Repeat(new double[run.Parameters.Count], Replicates)];
        }

        int lines = (int)Math.Ceiling(linesPerShare * share), first = isApart ? Replicates + 1 : 0;
        double wanted = share * linesPerShare / lines * Replicates;
        int count = isRough ? Math.Max(fewestReplicates, (int)wanted) : Replicates;
        var tallies = new CrossingTally[count];
        WorkerPool watchers = run.On(() => prepare(run.Workers.NewKernel().ForWatching())).Workers;
        watchers.ForEachBlock(count, (worker, i) => tallies[i] = sampler.Run(worker.Kernel, first + i, lines));
        watchers.Release();
        run.Evaluations += tallies.Sum(tally => tally.Evaluations);
        failedLines += tallies.Sum(tally => tally.FailedLines);
        unhandled.UnionWith(tallies.SelectMany(tally => tally.Unhandled));
        return Array.ConvertAll(tallies, tally => tally.Greeks);
    }

    /// <summary>Returns a notice for each site, which is a warning if its jumps are left out.</summary>
    public IEnumerable<Notice> Notices() =>
        Sites.Select(site => Describe(site) with { Place = SourcePlace.Parse(site) });

    private Notice Describe(string site)
    {
        const string Instead = "Difference two prices on one seed instead.";
        Notice LeftOut(string cause, string advice) => new(
            NoticeKind.Jump,
            $"The payoff jumps at {site}, and {cause}. The Greeks leave out the effect of moving that jump, so they " +
            "are biased, and their error bars do not show it.",
            advice);
        return survey!.SitesWithNoMargin.Contains(site)
                ? LeftOut("it was compiled by a PayoffDsl that could not follow a jump", KernelChannel.Rebuild)
            : failedLines > 0 ? LeftOut("it throws on some draws within five deviations", Instead)
            : unhandled.Contains(site) ? LeftOut("the two sides of that test do not pass each other smoothly", Instead)
            : new(NoticeKind.JumpIncluded, $"The payoff jumps at {site}. The Greeks include it.") { IsWarning = false };
    }
}
