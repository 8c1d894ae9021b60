using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Pilots;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Auto;

/// <summary>Compares transforms on variance times cost, on common Sobol points that never enter the price.</summary>
/// <remarks>
/// Each aligned run of a scramble is a net of its own. So the spread between the means of its eighths, its sixteenths
/// and so on gives the variance at several sizes from one pass, which evens out the luck of any one size.
/// </remarks>
internal sealed class TransformRace(PricingRun run, PilotSample pilot, List<Candidate> candidates)
{
    // Fewer parts give no variance worth the name, and more are too short to say anything of a long net.
    private const int FewestParts = 8, MostParts = 128;

    // The heat seldom misranks by more than one place.
    private const int Challengers = 2;

    // The cost of a path in multiply-adds per dimension. It is a model, since the clock would break reproducibility.
    private const double NormalWork = 32;
    private const double PayoffWork = 64;

    // A challenger this far behind the best does not reach the final.
    private const double OutOfReach = 8;

    // A share of the plain variance that is rounding.
    private const double Cancelled = 1e-16;

    // A variance is a guess when one sample makes this share of it.
    private const double UnsoundShare = 0.25;

    private List<Entry> entries = candidates.ConvertAll(candidate => new Entry(candidate));
    private int rounds;

    public Transform Winner => Leader.Transform;

    public double Score => Leader.Score;

    private Entry Leader => entries.MinBy(entry => entry.Score)!;

    /// <summary>Measures every candidate afresh on this many points, a power of two.</summary>
    public void RunRound(int size)
    {
        if (entries.Count == 1)
        {
            return;
        }

        using var scramble = new StoredPoints(
            new SobolPoints(run.Seed, -++rounds, run.Dimension), size / Lanes.Count, run.Dimension);
        int blockSize = Math.Min(size, Block.Size(run.Dimension)), blocks = size / blockSize;
        int groups = blockSize / Lanes.Count;
        double[][] groupMeans = [.. entries.Select(_ => new double[size / Lanes.Count])];
        var tallies = new Tally[entries.Count * blocks];
        run.Workers.ForEachBlock(tallies.Length, (worker, number) =>
        {
            (int entry, int block) = Math.DivRem(number, blocks);
            tallies[number] = new Tally(0);
            worker.Run(new Block(scramble, entries[entry].Transform, block * groups, blockSize), tallies[number]);
            Paths.GroupMeans(worker.Scratch.Samples.Take(groups), groupMeans[entry].AsSpan(block * groups));
        });

        using var unseen = new UnseenVariance(pilot);
        for (int index = 0; index < entries.Count; index++)
        {
            Entry entry = entries[index];
            Array.ForEach(tallies[(index * blocks)..((index + 1) * blocks)], entry.Total.Add);
            run.Evaluations += (long)size * entry.Transform.PathsPerSample;

            // The pilot has no partners. A pair misses what the plain points miss, unless it cancels the payoff.
            entry.Unseen = Cancels(entry) ? 0
                : entry.Transform.Pairing is not null ? entries[0].Unseen
                : unseen.Of(entry.Transform, entry.Total, run.Workers.First.Scratch.Transforms);
            entry.Variance = VariancePerPoint(groupMeans[index]);
        }

        // A variance that rests on a sample or two is a guess. The distance from the soundest price is evidence too.
        double soundest = entries.MinBy(entry => entry.Total.LargestShare)!.Total.Samples.Mean;
        foreach (Entry entry in entries.Where(entry => entry.Total.LargestShare > UnsoundShare && !Cancels(entry)))
        {
            entry.Variance = Math.Max(entry.Variance, Math.Pow(entry.Total.Samples.Mean - soundest, 2) * size);
        }
    }

    /// <summary>Keeps the best challengers, and the plain points unless they are far behind a sole survivor.</summary>
    public void Eliminate()
    {
        double reach = OutOfReach * Leader.Score;
        List<Entry> best =
            [.. entries.Skip(1).Where(entry => entry.Score <= reach).OrderBy(entry => entry.Score).Take(Challengers)];
        entries = best.Count == 1 && entries[0].Score > OutOfReach * reach ? best : [entries[0], .. best];
    }

    /// <summary>Whether it pairs points whose values vary, and leaves no variance.</summary>
    private bool Cancels(Entry entry) => entry.Transform.Pairing is not null
        && entry.Total.Samples.Variance < Cancelled * entries[0].Total.Samples.Variance;

    private static double Cost(Transform transform) =>
        NormalWork + (transform.PathsPerSample * (PayoffWork + transform.Work));

    /// <summary>The geometric mean, over the sizes of part, of the size times the variance of a part's mean.</summary>
    private static double VariancePerPoint(Span<double> means)
    {
        double logSum = 0, weights = 0;
        for (int size = Lanes.Count; means.Length >= FewestParts; size *= 2, means = means[..(means.Length / 2)])
        {
            if (means.Length <= MostParts)
            {
                // The fewer the parts, the noisier their variance.
                double weight = Math.Min(means.Length, 4 * FewestParts);
                logSum += weight * Math.Log(size * Moments.Of(means).Variance);
                weights += weight;
            }

            for (int part = 0; part < means.Length / 2; part++)
            {
                means[part] = (means[2 * part] + means[(2 * part) + 1]) / 2;
            }
        }

        return Math.Exp(logSum / weights);
    }

    private sealed class Entry(Candidate candidate)
    {
        public Transform Transform => candidate.Transform;

        /// <summary>Its samples over all rounds.</summary>
        public Tally Total { get; } = new(0);

        public double Unseen { get; set; }

        public double Variance { get; set; }

        /// <summary>The variance to expect of a long scramble, times the cost and the handicap.</summary>
        public double Score
        {
            get
            {
                // What the net has gained over independent points so far, it goes on gaining. What a shift has, it does
                // not.
                double netShare = Variance < Total.Samples.Variance ? Variance / Total.Samples.Variance : 1;
                double score = ((Variance * Math.Sqrt(netShare)) + Unseen) * Cost(Transform) * candidate.Handicap;
                return double.IsNaN(score) ? double.PositiveInfinity : score;
            }
        }
    }
}
