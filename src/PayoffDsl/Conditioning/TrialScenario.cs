using PayoffDsl.Scenarios;

namespace PayoffDsl.Conditioning;

/// <summary>
/// Pays a contract on made-up spots: one history up to a date, the spots to try on that date, and after it another
/// future in each lane. Everything but the spots is as on the path whose normals are zero.
/// </summary>
internal sealed class TrialScenario
{
    // The spots tried go this many deviations of the shocks either way, in a logarithm that stays within the second.
    private const double Deviations = 15, FarthestLog = 10;

    // The futures are flat, and are picked from this many heights over about the middle quarter of that range.
    private const int Heights = 64;

    private readonly StagedKernel kernel;
    private readonly Lanes[] zeros;
    private readonly double[] history, median;
    private readonly Lanes futures;

    public TrialScenario(StagedKernel kernel)
    {
        (this.kernel, zeros) = (kernel, new Lanes[kernel.Dimension]);
        kernel.Simulate(zeros);
        history = [.. Scenario.Spots.Items<Lanes>().ToArray().Select(spot => spot[0])];
        median = history[^Assets..];
        double variance = (kernel.Terms.Model as IDatedModel)?.VarianceUnderSmiles
            ?? Scenario.Loadings.Items<Lanes>().ToArray().Sum(loading => loading[0] * loading[0]);
        Reach = Math.Min(Deviations * Math.Sqrt(variance), FarthestLog);
        futures = PickFutures();
    }

    public ScenarioBuffers Scenario => kernel.Scenario;

    public int Assets => Scenario.Assets;

    /// <summary>How far the logarithm of a spot is tried, either way.</summary>
    public double Reach { get; }

    /// <summary>The groups paid so far.</summary>
    public long Trials { get; private set; }

    /// <summary>A date's spots in the history, which the caller chooses so that the contract goes on.</summary>
    public Span<double> History(int date) => history.AsSpan(date * Assets, Assets);

    public Lanes Pay(int date, double[] spots)
    {
        Write(date, spots, futures);
        return kernel.Contract.Evaluate();
    }

    /// <summary>Logs the decisions with one asset's spot different in each lane, and one future for all.</summary>
    public void Watch(int date, Level level, Lanes spots, DecisionLog log)
    {
        Write(date, level.Others, Vector512.Create(futures[0]));
        Scenario.Spots.Items<Lanes>()[(date * Assets) + level.Asset] = spots;
        log.Rewind();
        _ = log.Target is null ? kernel.Contract.Watch(log) : kernel.Contract.DifferentiateMargins(log);
    }

    /// <summary>Takes the adjoints that are left in the scenario to the parameters, and collects them.</summary>
    public Lanes[] CollectGreeks()
    {
        var sums = new Lanes[kernel.DescribeParameters().Count];

        // Most levels depend on nothing of the model's, whose sweep would make this quadratic in the dates.
        KernelArray[] adjoints =
        [
            Scenario.SpotsBar, Scenario.VariancesBar, Scenario.SkewsBar, Scenario.NormalsBar, Scenario.DiscountsBar,
            Scenario.InitialSpotsBar,
        ];
        if (adjoints.Any(part => part.Items<Lanes>().ContainsAnyExcept(Lanes.Zero)))
        {
            kernel.PullBackToGreeks(zeros);
        }

        kernel.CollectGreeks(sums);
        return sums;
    }

    private void Write(int date, double[] spots, Lanes future)
    {
        Trials++;
        Span<Lanes> all = Scenario.Spots.Items<Lanes>();
        for (int cell = 0, start = date * Assets; cell < all.Length; cell++)
        {
            all[cell] = cell >= start + Assets ? future * median[cell % Assets]
                : Vector512.Create(cell < start ? history[cell] : spots[cell - start]);
        }
    }

    /// <summary>Picks heights at which a flat path pays different amounts, so that a live contract shows it.</summary>
    private Lanes PickFutures()
    {
        List<(double Height, double Value)> tried = [];
        for (int first = 0; first < Heights; first += Lanes.Count)
        {
            Lanes steps = Vector512.CreateSequence(first - (Heights / 2) + 0.5, 1);
            Lanes heights = LaneMath.Exp(steps * (Reach / 2 / Heights));
            Write(-1, [], heights);
            Lanes values = kernel.Contract.Evaluate();
            tried.AddRange(Enumerable.Range(0, Lanes.Count).Select(lane => (heights[lane], values[lane])));
        }

        double[] distinct =
        [
            .. tried.OrderBy(each => Math.Abs(Math.Log(each.Height))).DistinctBy(each => each.Value)
                .Select(each => each.Height).Order(),
        ];
        double Spread(int lane) => distinct[lane * (distinct.Length - 1) / (Lanes.Count - 1)];
        return Vector512.Create([.. Enumerable.Range(0, Lanes.Count).Select(Spread)]);
    }
}
