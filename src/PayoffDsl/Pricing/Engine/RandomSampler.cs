using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Engine;

/// <summary>
/// Builds an estimate from independent pseudo-random samples, in rounds. While <see cref="Wanted"/> is positive, a
/// method calls <see cref="Add"/>, and then it calls <see cref="Finish"/>.
/// </summary>
/// <remarks>
/// The transform may change between rounds, if it was fitted only on other draws or on earlier rounds. The samples
/// are then martingale differences with one mean, so their pooled variance still gives the error bar.
/// </remarks>
internal sealed class RandomSampler(PricingRun run, SamplerProgress? progress)
{
    // With a tolerance: the samples before the first look, and how far one look may multiply them.
    private const int FirstLook = 4096;
    private const int MostGrowth = 8;

    // A round's Greeks are collected about this often, in eight batches each time. Waiting for a worker's chunk to
    // end can halve it.
    private const int CollectionsPerRound = 64;

    // Rises are sought as finely as under a net of as many samples, which has one in each cell for each scramble.
    private const int SamplesPerCell = SobolSampler.ManyScrambles;

    private readonly BlockRunner runner = new(run, run.Parameters.Count);
    private readonly RandomPoints points = new(new NormalStream(run.Seed, StreamPurpose.Pricing), run.Dimension);
    private readonly Tally total = new(run.Parameters.Count);
    private Transform latest = Transform.None;
    private long nextLook = run.Budget.HasTolerance ? Math.Min(FirstLook, run.Budget.Limit) : run.Budget.Limit;

    /// <summary>The samples taken so far.</summary>
    public long Count => total.Samples.Count;

    /// <summary>The samples to take before the next decision on stopping; zero once the run is complete.</summary>
    public long Wanted => nextLook - Count;

    /// <summary>The first group of the pricing stream that no round has used.</summary>
    public long NextGroup { get; private set; }

    /// <summary>Takes one round of samples, from 1 to <see cref="Wanted"/>, on all threads.</summary>
    public void Add(Transform transform, long samples)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(samples, Wanted);
        transform.CheckDimension(run.Dimension);
        latest = transform;
        int size = Block.Size(run.Dimension), parameters = run.Parameters.Count;
        int groupsPerBatch = (int)Math.Clamp(samples / Lanes.Count / CollectionsPerRound, 1, size / Lanes.Count);
        long firstGroup = NextGroup;
        runner.Run(
            (samples + size - 1) / size,
            number => new Block(
                points,
                transform,
                firstGroup + (number * size / Lanes.Count),
                (int)Math.Min(size, samples - (number * size)),
                parameters,
                groupsPerBatch),
            (_, tally) => total.Add(tally),
            progress is null ? null : () => progress(Current(), Count / Math.Max(nextLook, Forecast())));

        NextGroup += (samples + Lanes.Count - 1) / Lanes.Count;
        if (Wanted == 0 && run.Budget.HasTolerance && !IsAccurateEnough())
        {
            // A little past the forecast, so that the next look is nearly always the last.
            double next = Math.Clamp(1.02 * Forecast(), 1.05 * Count, (double)MostGrowth * Count);
            nextLook = Math.Min(run.Budget.Limit, (long)Math.Ceiling(next / Lanes.Count) * Lanes.Count);
        }
    }

    /// <summary>Takes all the samples that are wanted through one transform, and finishes.</summary>
    public Summary Run(Transform transform)
    {
        while (Wanted > 0)
        {
            Add(transform, Wanted);
        }

        return Finish();
    }

    /// <summary>Returns the price, with its warnings, and the Greeks.</summary>
    public Summary Finish()
    {
        Summary found = SampleHealth.Judge(run, latest, total, Current());
        return run.Parameters.Count == 0
            ? found
            : found with { Greeks = Greeks(), DominatedGreeks = total.DominatedGreeks() };
    }

    /// <summary>A Greek may be made on a steep rise, by so few samples that their spread does not show it.</summary>
    private Greek[] Greeks()
    {
        double[] steps = new SampleSteps(run, latest).GreekSteps(Count / SamplesPerCell, total);
        return [.. total.Greeks.Zip(steps, (greek, step) =>
            new Greek(greek.Mean, SampleSteps.Widen(StandardError(greek, total.Batches), step, Count)))];
    }

    private double StandardError(Moments moments, long batches) =>
        run.Dimension == 0 ? 0
        : batches < 2 ? double.PositiveInfinity
        : Math.Sqrt(moments.SquaredDeviations / (batches - 1) / moments.Count);

    private Summary Current() => new(
        total.Samples.Mean,
        StandardError(total.Samples, Count),
        Count,
        CrudeVariance: Math.Max(0, total.Crude.SquaredDeviations / Math.Max(1, Count - 1)),
        DegreesOfFreedom: Count - 1);

    private bool IsAccurateEnough() =>
        StandardError(total.Samples, Count) <= run.Budget.Target(total.Samples.Mean)
        && SampleHealth.MayStop(run, total);

    /// <summary>The samples that the whole run is expected to take.</summary>
    private double Forecast()
    {
        double target = run.Budget.Target(total.Samples.Mean), needed = total.Samples.Variance / (target * target);
        return !(needed < run.Budget.Limit) ? run.Budget.Limit
            : SampleHealth.MayStop(run, total) ? needed
            : Math.Max(needed, 2.0 * Count);
    }
}
