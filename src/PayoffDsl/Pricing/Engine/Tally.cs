using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Engine;

/// <summary>The statistics of one block, or of many merged in order.</summary>
internal sealed class Tally(int parameters)
{
    // One collection of eight batches dominates a Greek when it makes this share of its variance, and this many times
    // its due. Batches with a normal spread do that less than once in a hundred million.
    private const double DominantShare = 0.5, TimesItsDue = 8;

    // For each parameter, the most that one collection has added to the squared deviations.
    private readonly double[] largestSpreads = parameters == 0 ? [] : new double[parameters];

    /// <summary>The samples, whose mean is the price.</summary>
    public Moments Samples { get; private set; }

    /// <summary>The payoff under plain draws, for the gain.</summary>
    public Moments Crude { get; set; }

    public double Least { get; private set; } = double.PositiveInfinity;

    public double Greatest { get; private set; } = double.NegativeInfinity;

    /// <summary>The share of the variance that comes from the farthest sample; 1 when there is no variance.</summary>
    public double LargestShare => Samples.SquaredDeviations > 0
        ? Math.Pow(Math.Max(Greatest - Samples.Mean, Samples.Mean - Least), 2) / Samples.SquaredDeviations
        : 1;

    /// <summary>The number of samples that are not zero.</summary>
    public long Paid { get; private set; }

    /// <summary>
    /// For each parameter, the spread between the means of batches, each counted once per sample in it.
    /// </summary>
    public Moments[] Greeks { get; } = parameters == 0 ? [] : new Moments[parameters];

    public long Batches { get; private set; }

    public void Clear()
    {
        (Samples, Crude, Paid, Batches) = (default, default, 0, 0);
        (Least, Greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        Array.Clear(Greeks);
        Array.Clear(largestSpreads);
    }

    /// <summary>Returns the numbers of the Greeks whose variance a few paths make.</summary>
    public int[] DominatedGreeks()
    {
        double share = Math.Max(DominantShare, TimesItsDue * Lanes.Count / Batches);
        bool IsDominated(int parameter) => largestSpreads[parameter] > share * Greeks[parameter].SquaredDeviations;
        return [.. Enumerable.Range(0, Greeks.Length).Where(IsDominated)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetSamples(ReadOnlySpan<double> samples)
    {
        Samples = Moments.Of(samples);
        Narrow least = Vector.Create(samples[0]), greatest = least;
        Vector<long> zeros = Vector<long>.Zero;
        for (; samples.Length >= Narrow.Count; samples = samples[Narrow.Count..])
        {
            Narrow part = Vector.Create(samples);
            (least, greatest) = (Vector.MinNative(least, part), Vector.MaxNative(greatest, part));
            zeros -= Vector.Equals(part, Narrow.Zero);
        }

        Paid = Samples.Count - Vector.Sum(zeros);
        for (int lane = 0; lane < Narrow.Count; lane++)
        {
            (Least, Greatest) = (Math.Min(Least, least[lane]), Math.Max(Greatest, greatest[lane]));
        }

        foreach (double sample in samples)
        {
            (Least, Greatest) = (Math.Min(Least, sample), Math.Max(Greatest, sample));
            Paid -= sample == 0 ? 1 : 0;
        }
    }

    /// <summary>Adds one collection from the kernel, in which each lane is a batch.</summary>
    /// <param name="sums">Each parameter's sums.</param>
    /// <param name="samples">The samples behind them, dealt to the lanes in turn.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGreeks(ReadOnlySpan<Lanes> sums, int samples)
    {
        Lanes counts = Vector512.Ceiling((Vector512.Create((double)samples) - Lanes.Indices) / Lanes.Count);
        Lanes inUse = Vector512.GreaterThan(counts, Lanes.Zero);
        for (int parameter = 0; parameter < Greeks.Length; parameter++)
        {
            double mean = Vector512.Sum(sums[parameter] & inUse) / samples;
            Lanes deviations = ((sums[parameter] / counts) - Vector512.Create(mean)) & inUse;
            double spread = Vector512.Sum(counts * deviations * deviations);
            Greeks[parameter] = Greeks[parameter].Merge(new Moments(samples, mean, spread));
            largestSpreads[parameter] = Math.Max(largestSpreads[parameter], spread);
        }

        Batches += Math.Min(samples, Lanes.Count);
    }

    public void Add(Tally other)
    {
        (Samples, Crude) = (Samples.Merge(other.Samples), Crude.Merge(other.Crude));
        (Least, Greatest) = (Math.Min(Least, other.Least), Math.Max(Greatest, other.Greatest));
        (Paid, Batches) = (Paid + other.Paid, Batches + other.Batches);
        for (int parameter = 0; parameter < Greeks.Length; parameter++)
        {
            Greeks[parameter] = Greeks[parameter].Merge(other.Greeks[parameter]);
            largestSpreads[parameter] = Math.Max(largestSpreads[parameter], other.largestSpreads[parameter]);
        }
    }
}
