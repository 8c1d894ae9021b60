using PayoffDsl.Fitting;
using PayoffDsl.Kernels;
using PayoffDsl.Sampling;

namespace PayoffDsl.Jumps;

/// <summary>Finds out which of a payoff's decisions make it jump, and which way their surfaces face.</summary>
/// <remarks>
/// It takes a decision at a random draw, and searches along the gradient of its margin, which leads to the decision's
/// surface even when that is far away. The sites take turns, so that one is not lost among hundreds of kinks.
/// </remarks>
/// <param name="newKernel">Makes a kernel that can watch its decisions.</param>
/// <param name="seed">The run's.</param>
/// <param name="shift">The centre of a rare region that matters, or null.</param>
/// <param name="count">Is told of the paths evaluated, and may throw to cancel.</param>
internal sealed class JumpSurvey(Func<PayoffKernel> newKernel, long seed, double[]? shift, Action<long> count)
{
    // A site is taken for a kink after this many lines with no jump, unless there are more sites than time allows.
    private const int LinesPerSite = 16, MostGroups = 128;

    // Two crossings a line tell more of a site than many on one line.
    private const double CrossingsPerLine = 2;

    // Directions are fitted to this many normals for each dimension, within these bounds.
    private const int NormalsPerDimension = 4, FewestNormals = 32, MostNormals = 256;

    // The normals at wide draws serve only where the plain draws find none.
    private const double WideWeight = 1e-6;

    // Half of the groups are wide, to reach rare regions.
    private static readonly double[] Widths = [1, 2, 1, 4];

    private readonly Dictionary<string, int> lines = [];
    private readonly List<Lanes> normals = [];
    private readonly List<(Lanes[] Points, Lanes Sizes)> crossings = [];
    private PayoffKernel kernel = newKernel();
    private string? target;
    private int groups, normalCount;

    /// <summary>The sites at which the payoff was seen to jump.</summary>
    public SortedSet<string> Sites { get; } = new(StringComparer.Ordinal);

    /// <summary>Those of them whose kernel is too old to give margins.</summary>
    public HashSet<string> SitesWithNoMargin { get; } = [];

    /// <summary>How far a line must run to cover the region that the plan's shift points to.</summary>
    public double Reach => CrossingSearch.Reach + Vectors.Norm(shift);

    /// <summary>Searches some groups of eight lines, and returns whether the payoff jumps.</summary>
    /// <param name="fewestGroups">How many at least.</param>
    /// <param name="isThorough">Whether every site must have its share, as it must for a Greek.</param>
    public bool FindSites(int fewestGroups, bool isThorough)
    {
        bool IsDone() =>
            isThorough ? groups >= fewestGroups && !lines.Any(IsUndecided) : groups >= fewestGroups || Sites.Count > 0;
        while (groups < MostGroups && !IsDone())
        {
            TryGroup(seeksSites: true);
        }

        return Sites.Count > 0;
    }

    /// <summary>Returns the directions that the jumps face, by their size and their chance.</summary>
    /// <param name="mostGroups">The most groups of lines to add for it.</param>
    public Spectrum FitNormals(int mostGroups)
    {
        int wanted = Math.Clamp(NormalsPerDimension * kernel.Dimension, FewestNormals, MostNormals);
        for (int end = groups + mostGroups; groups < end && normalCount < wanted;)
        {
            TryGroup(seeksSites: false);
        }

        return Spectrum.OfPaths([.. normals], kernel.Dimension, null);
    }

    /// <summary>Returns where along a direction the jumps lie, and how widely they spread.</summary>
    public (double Mean, double Deviation) PlaceAlong(double[] direction)
    {
        Lanes total = Lanes.Zero, first = Lanes.Zero, second = Lanes.Zero;
        foreach ((Lanes[] points, Lanes sizes) in crossings)
        {
            Lanes place = Paths.Dot(points, direction);
            (total, first, second) = (total + sizes, first + (sizes * place), second + (sizes * place * place));
        }

        double mean = Vector512.Sum(first) / Vector512.Sum(total);
        return (mean, Math.Sqrt(Math.Max(0, (Vector512.Sum(second) / Vector512.Sum(total)) - (mean * mean))));
    }

    /// <summary>Returns by how much the payoff jumps, as a mean weighted by size and chance.</summary>
    public double MeanHeight()
    {
        // In deviations: well past the bracket that holds a crossing.
        const double Across = 100 * CrossingSearch.Bracket;
        var log = new DecisionLog();
        Lanes total = Lanes.Zero, heights = Lanes.Zero;
        foreach ((int group, (Lanes[] points, Lanes sizes)) in crossings.Index())
        {
            Lanes step = (Vector512.Create(Across) / Vector512.Sqrt(sizes)) & Vector512.GreaterThan(sizes, Lanes.Zero);
            Lanes Beside(Lanes by)
            {
                log.Reset();
                return kernel.Watch([.. points.Select((z, i) => z + (by * normals[(group * points.Length) + i]))], log);
            }

            Lanes height = Vector512.Abs(Beside(step) - Beside(-step));
            (total, heights) = (total + sizes, heights + ((sizes * height) & Vector512.IsFinite(height)));
        }

        count(2L * Lanes.Count * crossings.Count);
        return Vector512.Sum(heights) / Vector512.Sum(total);
    }

    private void TryGroup(bool seeksSites)
    {
        try
        {
            SearchGroup(groups++, seeksSites);
        }
        catch (Exception error) when (WideDraws.CanCause(error))
        {
            kernel = newKernel();
        }
    }

    private bool IsUndecided(KeyValuePair<string, int> site) => site.Value < LinesPerSite && !Sites.Contains(site.Key);

    private void SearchGroup(int group, bool seeksSites)
    {
        int dimension = kernel.Dimension;
        double width = seeksSites ? Widths[group % Widths.Length] : 1;
        Lanes[] z = new Lanes[dimension], spare = new Lanes[dimension], gradients = new Lanes[dimension];
        var draws = new RandomPoints(new NormalStream(seed, StreamPurpose.JumpProbe), dimension);
        draws.Fill(2 * group, 1, z);
        draws.Fill((2 * group) + 1, 1, spare);
        for (int i = 0; i < dimension; i++)
        {
            z[i] = (z[i] * width) + Vector512.Create(group % 3 == 2 && shift is not null ? shift[i] : 0);
        }

        var scan = new LineScan(kernel);
        Chance chance = new Chance((ulong)seed)[-1][group];
        string?[] targets = ChooseTargets(z, gradients, scan.Log, chance, seeksSites);
        var search = new CrossingSearch(scan) { Follows = Follows, WantsSmallJumps = seeksSites };
        var sweep = new MarginSweep(kernel);
        bool isOld = kernel.ChannelVersion == KernelChannel.First;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            LaneLayout.CopyPath(z, lane, scan.Origin);
            (UnitOf(gradients, lane) ?? UnitOf(spare, lane)!).CopyTo(scan.Direction, 0);
            scan.Settle();
            target = targets[lane];
            search.RunAsFarAsItCan(Reach, CrossingsPerLine, chance[lane][1]);
            search.Found.ForEach(crossing => sweep.Add(crossing, scan));
            Sites.UnionWith(search.Found.Select(crossing => crossing.Site));
            SitesWithNoMargin.UnionWith(
                search.Found.Where(crossing => isOld && double.IsNaN(crossing.Margin)).Select(each => each.Site));
        }

        for (int some = 0; some < sweep.Groups; some++)
        {
            Span<Lanes> units = sweep.Normals(some, out Lanes reciprocals);
            Lanes sizes = Vector512.Abs(sweep.Each(some, crossing => crossing.Size)) * (width > 1 ? WideWeight : 1);
            Paths.Scale(units, [Vector512.Sqrt(sizes)], units);
            normals.AddRange(units);
            crossings.Add(([.. sweep.Points(some)], sizes));
            normalCount += width > 1 ? 0 : Lanes.Count - Vector512.Count(reciprocals, 0.0);
        }

        count((2 * Lanes.Count) + scan.Evaluations + sweep.Evaluations);
    }

    // A site that no draw has reached is followed wherever a line meets it.
    private bool Follows(string site) => site == target || !lines.ContainsKey(site);

    private double[]? UnitOf(Lanes[] paths, int lane)
    {
        double[] vector = new double[paths.Length];
        LaneLayout.CopyPath(paths, lane, vector.AsSpan(0, kernel.WatchedDimension));
        return Vectors.Unit(vector);
    }

    /// <summary>Picks a decision on each path, of the site with the fewest lines, and takes its gradient.</summary>
    private string?[] ChooseTargets(Lanes[] z, Lanes[] gradients, DecisionLog log, Chance chance, bool seeksSites)
    {
        kernel.Watch(z, log);
        Decision[] decisions = [.. log.Decisions];
        string?[] targets = new string?[Lanes.Count];
        Lanes numbers = Lanes.Zero;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Decision[] made = Array.FindAll(decisions, each => (each.Made & (1 << lane)) != 0);
            IEnumerable<string> choices =
                made.Where(each => seeksSites ? !each.IsQuestion : Sites.Contains(each.Site)).Select(each => each.Site);
            if ((targets[lane] = choices.Distinct().MinBy(lines.GetValueOrDefault)) is { } site)
            {
                lines[site] = lines.GetValueOrDefault(site) + 1;
                int[] places = [.. Enumerable.Range(0, made.Length).Where(i => made[i].Site == site)];
                numbers = numbers.WithElement(lane, 1 + places[(int)(chance[lane].Uniform * places.Length)]);
            }
        }

        foreach (Decision decision in decisions.Where(each => each.Made != 0 && !each.IsQuestion))
        {
            lines.TryAdd(decision.Site, 0);
        }

        log.Reset();
        log.Target = (numbers, Lanes.One);
        kernel.MarginGradient(z, gradients, log);
        return targets;
    }
}
