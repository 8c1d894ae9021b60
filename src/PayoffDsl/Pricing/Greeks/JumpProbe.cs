using PayoffDsl.Pricing.Engine;

namespace PayoffDsl.Pricing.Greeks;

/// <summary>
/// Finds where a payoff jumps, or rises too steeply for the run's paths, so that a pathwise Greek is wrong. It narrows
/// random segments down to a boundary and compares the payoff on its two sides, so a mere kink is not reported.
/// </summary>
/// <remarks>
/// Each segment is searched in two ways. Following the changes that the slopes cannot explain finds a jump among
/// hundreds of harmless branches. Following each site of the branch logs in turn finds one too small for a scan.
/// </remarks>
internal sealed class JumpProbe
{
    // A segment takes about a hundred paths, so past the fewest the probe costs about 1% of the run.
    private const int FewestSegments = 48, MostSegments = 192, SamplesPerSegment = 8192, ScanPoints = 32;

    // A boundary is narrowed to this length. Seen from this many times farther, a jump is no larger, and a kink is.
    private const double BoundaryLength = 1e-11;
    private const double Zoom = 4096;

    // Smaller gaps are ignored: beside the payoff's range on the segment, and beside its rounding error.
    private const double SmallestGap = 1e-6;
    private const double Rounding = 1e-12;

    // A rise is too steep when about this many of the run's paths, or fewer, land on it. It must also be this share of
    // the payoff's range on the segment.
    private const double PathsOnASteepRise = 20;
    private const double WidestSteepRise = 0.005;
    private const double SmallestSteepRise = 0.02;

    // It must show on one segment in this many. Many steps that amplify one another are steep here and there too.
    private const int SegmentsPerSteepRise = 12;

    // Stands for the site of a rise that Max, Min or a smooth function makes, since those are not logged.
    private const string Unlogged = "";

    private static readonly double[] Widths = [1, 2, 1, 4];

    private readonly ProbeSegment segment;
    private readonly List<string> sites = [];
    private readonly double[] values = new double[ScanPoints];
    private readonly double[] slopes = new double[ScanPoints];
    private readonly Dictionary<string, int> visits = [];
    private readonly BranchLog lowLog = new();
    private readonly BranchLog highLog = new();
    private readonly SortedDictionary<string, int> steepSites = new(StringComparer.Ordinal);
    private readonly double[]? shift;
    private readonly long samples;
    private readonly bool hasSites;
    private double steepLength;
    private double negligible;
    private double range;

    private JumpProbe(PricingRun run, double[]? shift, long samples)
    {
        (segment, this.shift, this.samples) = (new ProbeSegment(run), shift, samples);
        hasSites = run.Workers.First.Kernel.MayJump;
    }

    /// <summary>Returns one warning for each site at which the payoff was seen to jump, or as good as jump.</summary>
    public static Notice[] Warnings(PricingRun run, double[]? shift, long samples)
    {
        if (run.Dimension == 0)
        {
            return [];
        }

        var probe = new JumpProbe(run, shift, samples);

        // More segments find rarer jumps. A steep rise must be common to count, so the fewest do for that.
        long segments = Math.Clamp(
            samples / SamplesPerSegment, FewestSegments, probe.hasSites ? MostSegments : FewestSegments);
        for (int number = 0; number < segments; number++)
        {
            run.CancellationToken.ThrowIfCancellationRequested();
            try
            {
                probe.Search(number);
            }
            catch (Exception error) when (WideDraws.CanCause(error))
            {
                // The other segments go on.
                run.Workers.Release();
            }
        }

        probe.sites.Sort(StringComparer.Ordinal);
        IEnumerable<string> oftenSteep =
            probe.steepSites.Where(seen => seen.Value * SegmentsPerSteepRise >= segments).Select(seen => seen.Key);
        return [.. probe.sites.Count > 0 ? probe.sites.Select(JumpWarning) : oftenSteep.Select(SteepnessWarning)];
    }

    private static Notice JumpWarning(string site) => new(
        NoticeKind.Jump,
        $"The payoff jumps at {site}. A pathwise Greek leaves out the effect of moving a jump, so these Greeks are " +
        "biased, and their error bars do not show it.",
        "Smooth the jump with Smooth.Step(x, width) or Smooth.If(x, whenPositive, whenNegative, width).")
    { Place = SourcePlace.Parse(site) };

    private static Notice SteepnessWarning(string site) => new(
        NoticeKind.SteepRise,
        $"The payoff rises so steeply {(site == Unlogged ? "in one place, as a tight spread does," : $"at {site}")} " +
        "that hardly any path lands on the rise, so the Greeks and their error bars may leave it out.",
        "Take a greater width, or more samples.")
    { Place = SourcePlace.Parse(site) };

    private void Search(int number)
    {
        const double Spacing = 1.0 / (ScanPoints - 1);

        // A plan's shift points to a rare region that matters, so every third segment lies around it.
        double width = Widths[number % Widths.Length];
        segment.Place(number, width, number % 3 == 2 ? shift : null);

        // A stretch of three cells, on a segment of this width, holds about twice this share of the paths.
        steepLength = Math.Min(PathsOnASteepRise / (2 * samples), WidestSteepRise) / width;
        segment.Scan(0, Spacing, values, slopes);
        (double least, double greatest) = (values.Min(), values.Max());
        range = greatest - least;
        negligible = (SmallestGap * range) + (Rounding * Math.Max(greatest, -least));
        negligible = double.IsFinite(negligible) ? negligible : 0;

        int first = MostSuspectCell(ScanPoints, Spacing, -1), second = MostSuspectCell(ScanPoints, Spacing, first);
        FollowValues(first, Spacing);
        FollowValues(second, Spacing);
        if (hasSites)
        {
            FollowLogs();
        }
    }

    /// <summary>
    /// Returns the cell of the last scan whose change its slopes explain least, or -1 if they explain all.
    /// </summary>
    private int MostSuspectCell(int points, double spacing, int except)
    {
        // A kink can hide a small jump at the same place, so kinks count too, but far less.
        const double KinkWeight = 1e-3;
        (int best, double highest) = (-1, 0);
        for (int cell = 0; cell < points - 1; cell++)
        {
            // Across one kink the mean slope lies between the slopes at the ends.
            double unexplained = Math.Abs(
                values[cell + 1] - values[cell] - (spacing * (slopes[cell] + slopes[cell + 1]) / 2));
            double beyondKink = unexplained - (spacing * Math.Abs(slopes[cell + 1] - slopes[cell]) / 2);
            double score = Math.Max(beyondKink, KinkWeight * unexplained);
            if (cell != except && unexplained > negligible && score > highest)
            {
                (best, highest) = (cell, score);
            }
        }

        return best;
    }

    private void FollowValues(int cell, double spacing)
    {
        for (double low = 0; cell >= 0; cell = MostSuspectCell(Lanes.Count, spacing, -1))
        {
            low += cell * spacing;
            if (spacing < steepLength && spacing * (Lanes.Count - 1) >= steepLength)
            {
                JudgeSteepness(low - spacing, low + (2 * spacing));
                if (!hasSites)
                {
                    return;
                }
            }

            if (spacing < BoundaryLength)
            {
                // With a margin, since the scalar code may round the boundary to the other side of an end.
                Judge(low - spacing, low + (2 * spacing));
                return;
            }

            spacing /= Lanes.Count - 1;
            segment.Scan(low, spacing, values.AsSpan(0, Lanes.Count), slopes);
        }
    }

    /// <summary>
    /// Of the sites whose outcomes differ between the segment's ends, follows the one least visited so far.
    /// </summary>
    private void FollowLogs()
    {
        double low = 0, high = 1;
        segment.Trace(low, lowLog);
        segment.Trace(high, highLog);
        Dictionary<string, long> atLow = Signatures(lowLog), atHigh = Signatures(highLog);
        string? target = atLow.Keys
            .Where(site => !sites.Contains(site) && atHigh.GetValueOrDefault(site) != atLow[site])
            .MinBy(visits.GetValueOrDefault);
        if (target is null)
        {
            return;
        }

        visits[target] = visits.GetValueOrDefault(target) + 1;
        while (high - low > BoundaryLength)
        {
            double middle = (low + high) / 2;
            segment.Trace(middle, lowLog);
            (low, high) = Signature(lowLog, target) == atLow[target] ? (middle, high) : (low, middle);
        }

        Judge(low, high);
    }

    private static Dictionary<string, long> Signatures(BranchLog log)
    {
        Dictionary<string, long> signatures = [];
        foreach ((string site, double outcome) in log.Entries)
        {
            signatures[site] = Mix(signatures.GetValueOrDefault(site), outcome);
        }

        return signatures;
    }

    /// <summary>A hash of the outcomes at one site, in order.</summary>
    private static long Signature(BranchLog log, string target)
    {
        long signature = 0;
        foreach ((string site, double outcome) in log.Entries)
        {
            signature = site == target ? Mix(signature, outcome) : signature;
        }

        return signature;
    }

    // Adding zero makes the two signs of zero one outcome.
    private static long Mix(long hash, double outcome) =>
        long.RotateLeft((hash + BitConverter.DoubleToInt64Bits(outcome + 0.0) + 1) * 0x2545_F491_4F6C_DD1D, 29);

    /// <summary>Notes a stretch over which the payoff changes more than over far longer ones on both sides.</summary>
    private void JudgeSteepness(double low, double high)
    {
        const double Longer = 8;
        double atLow = segment.Trace(low, lowLog), atHigh = segment.Trace(high, highLog);
        double rise = Math.Abs(atHigh - atLow), margin = Longer * (high - low);
        if (rise > negligible + (SmallestSteepRise * range))
        {
            double after = Math.Abs(segment.Trace(high + margin, highLog) - atHigh);
            double before = Math.Abs(segment.Trace(low - margin, lowLog) - atLow);
            if (after + before < rise)
            {
                string site = lowLog.FirstDifference(highLog) ?? Unlogged;
                steepSites[site] = steepSites.GetValueOrDefault(site) + 1;
            }
        }
    }

    private void Judge(double low, double high)
    {
        double gap = Math.Abs(segment.Trace(high, highLog) - segment.Trace(low, lowLog)), margin = Zoom * (high - low);
        if (gap > negligible && lowLog.FirstDifference(highLog) is { } site && !sites.Contains(site)
            && 2 * gap > Math.Abs(segment.Trace(high + margin, highLog) - segment.Trace(low - margin, lowLog)))
        {
            sites.Add(site);
        }
    }
}
