using PayoffDsl.Kernels;

namespace PayoffDsl.Stepping;

/// <summary>A kernel on short steps, less its twin on long ones, along one Brownian path.</summary>
/// <remarks>
/// The short steps are run twice, the second time with the path reflected within each long step, and averaged. That
/// cancels most of the noise of the difference (Giles and Szpruch, 2014). Jumps are watched on the first alone.
/// </remarks>
internal sealed class CoupledKernel : PayoffKernel
{
    public const int PathsPerDraw = 3;

    private readonly PayoffKernel fine, coarse;
    private readonly Coarsening map;
    private readonly LaneBuffer normals = new(), reflections = new(), adjoints = new();
    private readonly LaneBuffer seconds = new(), others = new(), shares = new();

    public CoupledKernel(PayoffKernel fine, PayoffKernel coarse, Coarsening map) =>
        (this.fine, this.coarse, this.map, Dimension) = (fine, coarse, map, fine.Dimension);

    public override int ChannelVersion => fine.ChannelVersion;

    public override bool MayJump => fine.MayJump;

    internal override bool IsConditioned => fine.IsConditioned;

    internal override int WatchedDimension => fine.WatchedDimension;

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values)
    {
        fine.Evaluate(draws, values);
        fine.Evaluate(Reflect(draws), seconds.Take(values.Length));
        coarse.Evaluate(normals.Take(values.Length * coarse.Dimension), others.Take(values.Length));
        Combine(values);
    }

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients)
    {
        int groups = values.Length;
        Span<Lanes> zBar = adjoints.Take(draws.Length);
        Span<double> sum = LaneLayout.Flatten(gradients[..draws.Length]);
        fine.Differentiate(draws, values, gradients);
        fine.Differentiate(Reflect(draws), seconds.Take(groups), zBar);
        Vectors.AddScaled(sum, 1, LaneLayout.Flatten(Reflect(zBar)));
        Vectors.AddScaled(sum, -0.5, sum);
        coarse.Differentiate(Coarsen(draws), others.Take(groups), zBar[..(groups * coarse.Dimension)]);
        for (int group = 0; group < groups; group++)
        {
            map.PullBack(zBar[(group * coarse.Dimension)..], -1, gradients[(group * Dimension)..]);
        }

        Combine(values);
    }

    public override IReadOnlyList<KernelParameter> DescribeParameters() =>
        fine.DescribeParameters() is var listed && listed.Count == coarse.DescribeParameters().Count
            ? listed
            : throw new NotSupportedException("WithSteps changed the parameters. It must change only the steps.");

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values)
    {
        int groups = values.Length;
        fine.AccumulateGreeks(draws, Scaled(weights, 0.5), values);
        fine.AccumulateGreeks(Reflect(draws), Scaled(weights, 0.5), seconds.Take(groups));
        coarse.AccumulateGreeks(normals.Take(groups * coarse.Dimension), Scaled(weights, -1), others.Take(groups));
        Combine(values);
    }

    public override void CollectGreeks(Span<Lanes> sums)
    {
        Span<Lanes> ofCoarse = others.Take(sums.Length);
        fine.CollectGreeks(sums);
        coarse.CollectGreeks(ofCoarse);
        Vectors.AddScaled(LaneLayout.Flatten(sums), 1, LaneLayout.Flatten(ofCoarse));
    }

    public override void MoveParameters(Span<double> steps)
    {
        coarse.MoveParameters(steps.ToArray());
        fine.MoveParameters(steps);
    }

    public override Lanes Watch(ReadOnlySpan<Lanes> z, DecisionLog log) =>
        fine.Watch(z, log) - coarse.Watch(Coarsen(z), log);

    internal override PayoffKernel ForWatching() => new CoupledKernel(fine.ForWatching(), coarse.ForWatching(), map);

    internal override void MarginGradient(ReadOnlySpan<Lanes> z, Span<Lanes> zBar, DecisionLog log)
    {
        Span<Lanes> coarseBar = ClearedAdjoints();
        fine.MarginGradient(z, zBar, log);
        coarse.MarginGradient(Coarsen(z), coarseBar, log);
        map.PullBack(coarseBar, 1, zBar);
    }

    internal override void AccumulateMarginGreeks(ReadOnlySpan<Lanes> z, Span<Lanes> zBar, DecisionLog log)
    {
        fine.AccumulateMarginGreeks(z, zBar, log);
        coarse.AccumulateMarginGreeks(Coarsen(z), ClearedAdjoints(), log);
    }

    private Span<Lanes> ClearedAdjoints()
    {
        Span<Lanes> zBar = adjoints.Take(coarse.Dimension);
        zBar.Clear();
        return zBar;
    }

    private Span<Lanes> Coarsen(ReadOnlySpan<Lanes> draws)
    {
        int groups = draws.Length / Dimension;
        Span<Lanes> z = normals.Take(groups * coarse.Dimension);
        for (int group = 0; group < groups; group++)
        {
            map.Apply(draws.Slice(group * Dimension, Dimension), z.Slice(group * coarse.Dimension, coarse.Dimension));
        }

        return z;
    }

    /// <summary>Returns the reflected draws, and leaves the coarse ones in their buffer.</summary>
    private Span<Lanes> Reflect(ReadOnlySpan<Lanes> draws)
    {
        Span<Lanes> z = Coarsen(draws), reflected = reflections.Take(draws.Length);
        for (int start = 0; start < draws.Length; start += Dimension, z = z[coarse.Dimension..])
        {
            map.Reflect(draws.Slice(start, Dimension), z, reflected[start..]);
        }

        return reflected;
    }

    private Span<Lanes> Scaled(ReadOnlySpan<Lanes> weights, double factor)
    {
        Span<Lanes> scaled = shares.Take(weights.Length);
        for (int group = 0; group < scaled.Length; group++)
        {
            scaled[group] = weights[group] * factor;
        }

        return scaled;
    }

    private void Combine(Span<Lanes> values)
    {
        ReadOnlySpan<Lanes> reflected = seconds.Take(values.Length), ofCoarse = others.Take(values.Length);
        for (int group = 0; group < values.Length; group++)
        {
            values[group] = ((values[group] + reflected[group]) * 0.5) - ofCoarse[group];
        }
    }
}
