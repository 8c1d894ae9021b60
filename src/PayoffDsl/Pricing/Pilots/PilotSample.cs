using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Pilots;

/// <summary>
/// The draws, values and gradients that transforms are fitted on. Stages from different proposals are pooled as one
/// sample from their mixture (the balance heuristic of Veach and Guibas, 1995), so no region once seen is forgotten.
/// </summary>
internal sealed class PilotSample : IDisposable
{
    // A stage has from 32 to 4,096 paths, past which a fit gains little, and at most 8 MiB of draws.
    private const int FewestGroups = 4, MostGroups = 512, MostVectorsPerStage = 1 << 17;

    // A value is the baseline when at least this share of the plain draws take it.
    private const double BaselineShare = 0.25;

    // Below this share of paths that pay, a usual stage has too few of them to fit a direction.
    private const double QuietShare = 1.0 / 16;

    private readonly PricingRun run;
    private readonly List<Stage> stages = [];
    private readonly PooledLanes draws = new();
    private readonly PooledLanes gradients = new();
    private readonly PooledLanes excesses = new();
    private readonly PooledLanes logSizes = new();
    private readonly PooledLanes logDensities = new();

    /// <summary>Takes the first stage, of plain draws.</summary>
    /// <param name="run">The run, whose evaluations this counts.</param>
    /// <param name="paths">The size of a stage, roughly.</param>
    /// <param name="pathsIfRare">The size of the later stages when the first finds that the payoff seldom pays.</param>
    public PilotSample(PricingRun run, long paths, long pathsIfRare)
    {
        (this.run, run.HasPilot) = (run, true);
        PlainGroups = GroupsFor(paths);
        Evaluate(new Proposal.Widened(1), PlainGroups);
        Span<double> values = LaneLayout.Flatten(excesses.Span);
        NonFinitePayoffException.ThrowIfAny(values, Draws, Dimension);
        Plain = Moments.Of(values);
        Baseline = FindBaseline(values, Math.Sqrt(Plain.Variance));
        Admit(new Proposal.Widened(1), PlainGroups);
        IsRare = IsLatestStageQuiet;
        StageGroups = IsRare ? GroupsFor(pathsIfRare) : PlainGroups;
    }

    public int Dimension => run.Dimension;

    public int Groups { get; private set; }

    /// <summary>The size of the first stage, whose draws are plain.</summary>
    public int PlainGroups { get; }

    /// <summary>The size of a full later stage.</summary>
    public int StageGroups { get; }

    /// <summary>The payoff's moments on the plain draws.</summary>
    public Moments Plain { get; }

    /// <summary>The payoff's value where nothing happens. Usually zero.</summary>
    public double Baseline { get; }

    /// <summary>
    /// Whether the payoff failed on some draw far in the tails, where it is then best not to sample more.
    /// </summary>
    public bool FailsInTails { get; private set; }

    public ReadOnlySpan<Lanes> Draws => draws.Span;

    /// <summary>The gradients, with zero where one is not finite or the payoff has none.</summary>
    public ReadOnlySpan<Lanes> Gradients => gradients.Span;

    /// <summary>The values less the baseline.</summary>
    public ReadOnlySpan<Lanes> Excesses => excesses.Span;

    /// <summary>The logarithms of their sizes.</summary>
    public ReadOnlySpan<Lanes> LogSizes => logSizes.Span;

    /// <summary>The logarithm of the mixture's density over the standard normal's, up to a constant.</summary>
    public ReadOnlySpan<Lanes> LogDensities => logDensities.Span;

    /// <summary>Whether too few paths of the latest stage left the baseline to fit anything on.</summary>
    public bool IsLatestStageQuiet { get; private set; }

    /// <summary>Whether that was so of the plain draws.</summary>
    public bool IsRare { get; }

    /// <summary>The unit vector along which the pilot last moved its draws, if it ever did.</summary>
    public double[]? ShiftAxis { get; private set; }

    public void AddStage(Proposal proposal, int groups)
    {
        try
        {
            Evaluate(proposal, groups);
        }
        catch (Exception error) when (WideDraws.CanCause(error))
        {
            run.Workers.Release();
            excesses.Span[Groups..].Fill(Vector512.Create(double.NaN));
            gradients.Span[(Groups * Dimension)..].Clear();
        }

        ShiftAxis = (proposal as Proposal.Along)?.Axis ?? ShiftAxis;
        Admit(proposal, groups);
    }

    public void Dispose()
    {
        draws.Dispose();
        gradients.Dispose();
        excesses.Dispose();
        logSizes.Dispose();
        logDensities.Dispose();
    }

    /// <summary>
    /// The commonest value if it is common enough, and otherwise zero, unless all the values are far from it.
    /// </summary>
    private static double FindBaseline(ReadOnlySpan<double> values, double spread)
    {
        // Enough to tell a share of a quarter from one of an eighth.
        const int Looked = 256;
        double[] sorted = values[..Math.Min(Looked, values.Length)].ToArray();
        Array.Sort(sorted);
        double nearest = Math.Clamp(0, sorted[0], sorted[^1]);
        double baseline = Math.Abs(nearest) > spread ? nearest : 0, longest = BaselineShare * sorted.Length;
        for (int start = 0, end = 1; end <= sorted.Length; end++)
        {
            if (end == sorted.Length || sorted[end] != sorted[start])
            {
                // Zero wins a near tie, so that a digital's baseline does not depend on the seed.
                double length = (end - start) * (sorted[start] == 0 ? 2 : 1);
                (baseline, longest) = length >= longest ? (sorted[start], length) : (baseline, longest);
                start = end;
            }
        }

        return baseline;
    }

    private int GroupsFor(long paths) =>
        (int)Math.Max(
            FewestGroups, Math.Min(paths / Lanes.Count, Math.Min(MostGroups, MostVectorsPerStage / Dimension)));

    private void Evaluate(Proposal proposal, int groups)
    {
        int start = Groups, end = start + groups, size = Math.Max(2, Block.Size(Dimension) / Lanes.Count / 4);
        draws.GrowTo(end * Dimension);
        gradients.GrowTo(end * Dimension);
        excesses.GrowTo(end);
        run.Evaluations += groups * Lanes.Count;
        Span<Lanes> fresh = draws.Span[(start * Dimension)..];
        new ProbeStream(run.Seed, StreamPurpose.Pilot).Fill((long)start * Dimension, fresh);
        proposal.Move(fresh, Dimension);
        run.Workers.ForEachBlock((groups + size - 1) / size, (worker, block) =>
        {
            int first = start + (block * size), count = Math.Min(size, end - first);
            Span<Lanes> z = draws.Span.Slice(first * Dimension, count * Dimension);
            Span<Lanes> values = excesses.Span.Slice(first, count);
            Span<Lanes> slopes = gradients.Span.Slice(first * Dimension, count * Dimension);
            try
            {
                worker.Kernel.Differentiate(z, values, slopes);
            }
            catch (Exception error) when (error is NotSupportedException or NotImplementedException)
            {
                // A payoff written by hand need not have a gradient.
                worker.Kernel.Evaluate(z, values);
                slopes.Clear();
            }
        });
    }

    private void Admit(Proposal proposal, int groups)
    {
        int start = Groups;
        Groups += groups;
        logSizes.GrowTo(Groups);
        logDensities.GrowTo(Groups);
        IsLatestStageQuiet = Clean(start) < QuietShare * groups * Lanes.Count;
        foreach (Stage stage in stages)
        {
            Mix(stage, start);
        }

        stages.Add(new(proposal, groups));
        Mix(stages[^1], 0);
    }

    /// <summary>Drops what is not finite from a group on, and returns how many paths there left the baseline.</summary>
    [MethodImpl(Compiled.Apart)]
    private long Clean(int start)
    {
        Span<Narrow> values = LaneLayout.Parts(excesses.Span[start..]), logs = LaneLayout.Parts(logSizes.Span[start..]);
        Span<Narrow> densities = LaneLayout.Parts(logDensities.Span[start..]);
        Narrow infinity = Vector.Create(double.PositiveInfinity);
        Vector<long> hits = Vector<long>.Zero;
        for (int i = 0; i < values.Length; i++)
        {
            Narrow finite = Vector.LessThan<double>(Vector.Abs(values[i]), infinity);
            FailsInTails |= NarrowMath.Any(~finite);
            values[i] = (values[i] - Vector.Create(Baseline)) & finite;

            // Most paths may pay nothing, and the logarithm of zero takes a slow path.
            Narrow isZero = Vector.Equals<double>(values[i], Narrow.Zero);
            Narrow log = NarrowMath.LogApart(Vector.Abs(values[i]) | (isZero & Narrow.One));
            (logs[i], densities[i]) = (Vector.ConditionalSelect<double>(isZero, -infinity, log), -infinity);
            hits -= ~Vector.AsVectorInt64(isZero);
        }

        foreach (ref Narrow slope in LaneLayout.Parts(gradients.Span[(start * Dimension)..]))
        {
            slope &= Vector.LessThan<double>(Vector.Abs(slope), infinity);
        }

        return Vector.Sum(hits);
    }

    /// <summary>Adds one stage's density to the mixture, at the draws from a group on.</summary>
    [MethodImpl(Compiled.Apart)]
    private void Mix(Stage stage, int start)
    {
        using var pooled = PooledLanes.Take(Groups - start);
        stage.Proposal.LogRatios(Draws[(start * Dimension)..], Dimension, pooled.Span);
        Span<Narrow> mixture = LaneLayout.Parts(logDensities.Span[start..]), ratios = LaneLayout.Parts(pooled.Span);
        Narrow logSize = Vector.Create(Math.Log(stage.Groups)), negligibleGap = Vector.Create(40.0);
        for (int i = 0; i < mixture.Length; i++)
        {
            Narrow term = ratios[i] + logSize, gap = Vector.MinNative(Vector.Abs(term - mixture[i]), negligibleGap);
            mixture[i] =
                Vector.MaxNative(term, mixture[i]) + NarrowMath.LogApart(Narrow.One + NarrowMath.ExpApart(-gap));
        }
    }

    private sealed record Stage(Proposal Proposal, int Groups);
}
