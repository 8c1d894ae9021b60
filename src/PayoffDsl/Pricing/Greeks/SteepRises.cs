using PayoffDsl.Jumps;
using PayoffDsl.Kernels;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Greeks;

/// <summary>Finds where a payoff rises too steeply for the run's paths, with no jump there to account for it.</summary>
internal sealed class SteepRises(PricingRun run, double[]? shift)
{
    // A rise is too steep when about this many of the run's paths, or fewer, land on it. In a short run that is any
    // rise, so it must also be narrower than the second share of its segment, and make the third of its range.
    private const double PathsOnIt = 20, Widest = 0.01, Smallest = 0.02;

    // As a share of the payoff, a rise that may be rounding.
    private const double Rounding = 1e-12;

    // It makes most of the change over a stretch that is longer by this many halvings.
    private const int Longer = 4;

    // It must show on this many segments. Many steps that amplify one another are steep here and there too.
    private const int FewestSegments = 3;

    private readonly PayoffKernel kernel = run.Workers.NewKernel().ForWatching();
    private readonly Lanes[] z = new Lanes[run.Dimension];
    private readonly DecisionLog log = new();
    private readonly int[] held = [.. run.Workers.First.Kernel.SteepNormals];

    /// <summary>A draw for each group, in a lane of its own, at which the steep normals stay.</summary>
    private Lanes[] HeldAt
    {
        get
        {
            if (field is null)
            {
                new NormalStream(run.Seed, StreamPurpose.JumpProbe).Fill(0, field = new Lanes[z.Length]);
            }

            return field;
        }
    }

    /// <summary>Returns a warning for each site of such a rise.</summary>
    /// <param name="run">The run.</param>
    /// <param name="jumps">The sites at which the payoff is known to jump.</param>
    /// <param name="shift">The centre of a rare region that matters, or null.</param>
    /// <param name="samples">The run's samples.</param>
    public static Notice[] Warnings(PricingRun run, IReadOnlySet<string> jumps, double[]? shift, long samples)
    {
        try
        {
            return run.Dimension == 0 ? [] : [.. new SteepRises(run, shift).Sites(jumps, samples).Select(Warning)];
        }
        catch (Exception error) when (WideDraws.CanCause(error))
        {
            // It refuses draws around the shift that no path has met.
            return [];
        }
    }

    private static Notice Warning(string site) => new(
        NoticeKind.SteepRise,
        $"The payoff rises so steeply {(site.Length == 0 ? "in one place, as a tight spread does," : $"at {site}")} " +
        "that hardly any path lands on the rise, so the Greeks and their error bars may leave it out.",
        "Write it as a comparison, or take a greater width or more samples.")
    { Place = SourcePlace.Parse(site) };

    private List<string> Sites(IReadOnlySet<string> jumps, long samples)
    {
        var search = new StepSearch(run.Seed, run.Dimension, Evaluate);
        int depth = (int)Math.Ceiling(-Math.Log2(Math.Min(PathsOnIt / samples, Widest)));
        Piece[] pieces = search.At(depth), around = search.At(depth - Longer);
        List<string> sites = [];
        foreach ((int number, Piece piece) in pieces.Index())
        {
            bool isSteep = piece.Rise > Math.Max(Smallest * piece.Range, Rounding * Math.Abs(piece.Low))
                && 2 * piece.Rise > around[number].Rise;
            if (isSteep && Flips(search.Points, number, piece.Start, Math.ScaleB(1, -depth)) is var flips
                && !flips.Exists(flip => flip.IsQuestion || jumps.Contains(flip.Site)))
            {
                sites.Add(flips is [var first, ..] ? first.Site : "");
            }
        }

        return sites.Count < FewestSegments ? [] : [sites.CountBy(site => site).MaxBy(seen => seen.Value).Key];
    }

    /// <summary>Lists the decisions that flip on a piece, or just beside it.</summary>
    private List<Decision> Flips(SegmentPoints points, int number, double start, double length)
    {
        (int group, points.OnlyLane) = Math.DivRem(number, Lanes.Count);
        var line = new Lanes[z.Length];
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            points.Positions[number] = start + ((lane - 3) * length);
            Fill(points, group);
            for (int i = 0; i < z.Length; i++)
            {
                line[i] = line[i].WithElement(lane, z[i][0]);
            }
        }

        Watch(line);
        return [.. log.Decisions.ToArray().Where(decision => decision.Flips != 0)];
    }

    private void Evaluate(IPointSet points, Span<Lanes> values)
    {
        for (int group = 0; group < values.Length; group++)
        {
            Fill(points, group);
            values[group] = Watch(z);
        }
    }

    private Lanes Watch(Lanes[] draws)
    {
        run.CancellationToken.ThrowIfCancellationRequested();
        run.Evaluations += Lanes.Count;
        log.Reset();
        return kernel.Watch(draws, log);
    }

    // One of the four groups lies around the shift.
    private void Fill(IPointSet points, int group)
    {
        points.Fill(group, 1, z);
        z.AsSpan(kernel.WatchedDimension).Clear();
        foreach (int normal in held)
        {
            z[normal] = Vector512.Create(HeldAt[normal][group]);
        }

        for (int i = 0; i < shift?.Length && group == 2; i++)
        {
            z[i] += Vector512.Create(shift[i]);
        }
    }
}
