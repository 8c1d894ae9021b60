namespace PayoffDsl;

/// <summary>Measures the largest jump of the samples as a function of the point, from values alone.</summary>
internal sealed class JumpSize : IPointSet
{
    private const int Groups = 2;
    private const int Halvings = 32;

    private readonly Lanes[] starts;
    private readonly Lanes[] ends;
    private readonly Lanes[] positions = new Lanes[Groups];

    private JumpSize(PricingRun run)
    {
        starts = new Lanes[Groups * run.Dimension];
        ends = new Lanes[starts.Length];
        var stream = new NormalStream(run.Seed, StreamPurpose.JumpProbe, 1);
        stream.Fill(0, starts);
        stream.Fill(starts.Length, ends);
    }

    /// <summary>Halves some random segments, each time keeping the half over which the sample changes more.</summary>
    public static double Measure(PricingRun run, Transform transform)
    {
        var segments = new JumpSize(run);
        Worker worker = run.WorkerAt(0);
        Lanes[] Evaluate()
        {
            worker.Run(new Block(segments, transform, 0, Groups * Lanes.Count), new Tally(0));
            run.Evaluations += Groups * Lanes.Count * transform.PathsPerSample;
            return worker.Scratch.Samples.Take(Groups).ToArray();
        }

        Lanes[] low = Evaluate();
        Array.Fill(segments.positions, Lanes.One);
        Lanes[] high = Evaluate();
        Array.Fill(segments.positions, Vector512.Create(0.5));
        for (int halving = 2; halving <= Halvings; halving++)
        {
            Lanes[] middle = Evaluate();
            Lanes step = Vector512.Create(Math.ScaleB(1, -halving));
            for (int group = 0; group < Groups; group++)
            {
                Lanes lower = Vector512.GreaterThan(
                    Vector512.Abs(middle[group] - low[group]), Vector512.Abs(high[group] - middle[group]));
                high[group] = Vector512.ConditionalSelect(lower, middle[group], high[group]);
                low[group] = Vector512.ConditionalSelect(lower, low[group], middle[group]);
                segments.positions[group] += Vector512.ConditionalSelect(lower, -step, step);
            }
        }

        return Enumerable.Range(0, Groups * Lanes.Count)
            .Max(path => Math.Abs(LaneLayout.Flatten(high)[path] - LaneLayout.Flatten(low)[path]));
    }

    public void Fill(long firstGroup, int groups, Span<Lanes> normals)
    {
        int dimension = normals.Length / groups, offset = (int)firstGroup * dimension;
        for (int i = 0; i < normals.Length; i++)
        {
            normals[i] = Vector512.Lerp(starts[offset + i], ends[offset + i], positions[(offset + i) / dimension]);
        }
    }
}
