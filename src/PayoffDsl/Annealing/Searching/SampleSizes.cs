namespace PayoffDsl.Annealing.Searching;

/// <summary>Adapts a search's usual sample sizes to its payoff.</summary>
/// <param name="Dimension">The payoff's.</param>
/// <param name="Kurtosis">The payoff's, once it is known.</param>
internal readonly record struct SampleSizes(int Dimension, double Kurtosis = 0)
{
    // A sample of n draws measures a variance to about sqrt(kurtosis / n). The usual sizes are set for this kurtosis.
    private const double UsualKurtosis = 16;

    // The usual sizes hold up to this dimension, and the caps up to the second. Past them they shrink, by no more than
    // a heavy tail can grow them, so that a search still takes seconds.
    private const double UsualDimension = 512, UsualDimensionOfCaps = 32;
    private const double MostFactor = 32;

    /// <summary>The most groups to take at once, which keeps the buffers in cache.</summary>
    public int ChunkGroups => Dimension switch { <= 1024 => 16, <= 131_072 => 4, _ => 1 };

    /// <summary>The share of the usual work that the dimension leaves room for.</summary>
    public double ShareOfUsualWork => Math.Clamp(UsualDimension / Dimension, 1 / MostFactor, 1);

    /// <summary>Adapts a usual sample size: up for heavy tails, and down for a very large dimension.</summary>
    public int Adapt(int draws)
    {
        double forTails = Math.Clamp(Math.Floor(Kurtosis / UsualKurtosis), 1, MostFactor);
        return WholeGroups(draws * Math.Max(ShareOfUsualWork, Math.Min(forTails, UsualDimension / Dimension)));
    }

    /// <summary>Lowers a cap on a sample size as the dimension grows.</summary>
    public int AdaptCap(int draws) =>
        WholeGroups(draws * Math.Clamp(UsualDimensionOfCaps / Dimension, 1 / (MostFactor * MostFactor), 1));

    private static int WholeGroups(double draws) =>
        LaneLayout.Groups((int)Math.Clamp(draws, 16, 1 << 24)) * Lanes.Count;
}
