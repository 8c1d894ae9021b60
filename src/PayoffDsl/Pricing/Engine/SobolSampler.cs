using System.Numerics;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling.Sobol;

namespace PayoffDsl.Pricing.Engine;

/// <summary>
/// Builds an estimate from independent scrambles of the Sobol sequence. The points of one scramble are not
/// independent, so only the spread between the scrambles' means gives the error bar.
/// </summary>
internal sealed class SobolSampler
{
    public const int ManyScrambles = 32;

    /// <summary>One group for each scramble.</summary>
    public const int FewestSamples = FewestScrambles * 8;

    // Longer scrambles are more accurate, and more of them give a steadier error bar. Length comes first, up to here.
    private const int LongScramble = 1 << 14;
    private const int FewestScrambles = 16;

    // With a tolerance, the first look is at 4,096 samples, as it is for pseudo-random draws.
    private const int FirstPoints = 128;
    private const long MostPoints = 1L << SobolDirections.Digits;

    private readonly PricingRun run;
    private readonly Transform transform;
    private readonly SamplerProgress? progress;
    private readonly BlockRunner runner;
    private readonly SobolPoints[] scrambles;
    private readonly Tally[] tallies;
    private readonly long mostPoints;
    private readonly SobolErrorBars errors;
    private long points;

    public SobolSampler(PricingRun run, Transform transform, SamplerProgress? progress)
    {
        transform.CheckDimension(run.Dimension);
        (this.run, this.transform, this.progress) = (run, transform, progress);
        runner = new BlockRunner(run, run.Parameters.Count);

        // Stopping on an error bar favours one that is too small by chance, so it is taken from more scrambles.
        long length = run.Budget.Limit / ManyScrambles;
        length = run.Budget.HasTolerance ? length : Math.Max(
            length, Math.Min(run.Budget.Limit / FewestScrambles, LongScramble));
        mostPoints = 1L << BitOperations.Log2((ulong)Math.Clamp(length, Lanes.Count, MostPoints));
        scrambles = new SobolPoints[run.Budget.Limit / mostPoints];
        tallies = new Tally[scrambles.Length];
        errors = new SobolErrorBars(run, transform, tallies);
        for (int number = 0; number < scrambles.Length; number++)
        {
            scrambles[number] = new SobolPoints(run.Seed, number, run.Dimension);
            tallies[number] = new Tally(run.Parameters.Count);
        }
    }

    public Summary Run()
    {
        ExtendTo(run.Budget.HasTolerance ? Math.Min(FirstPoints, mostPoints) : mostPoints);
        while (points < mostPoints && !IsAccurateEnough() && !IsInVain())
        {
            ExtendTo(2 * points);
        }

        Tally total = Total();
        Summary found = SampleHealth.Judge(run, transform, total, Current(total, errors.OfPrice(total)));
        found = found with { Scrambles = errors.ByScramble() };
        return run.Parameters.Count == 0
            ? found
            : found with { Greeks = errors.Greeks(total, scrambles[0]), DominatedGreeks = total.DominatedGreeks() };
    }

    // Blocks go to the scrambles in turn, so that an estimate on the way rests on all of them.
    private void ExtendTo(long wanted)
    {
        long start = points;
        int size = (int)Math.Min(wanted - start, Block.Size(run.Dimension)), count = scrambles.Length;
        runner.Run(
            (wanted - start) / size * count,
            number => new Block(
                scrambles[number % count],
                transform,
                (start + (number / count * size)) / Lanes.Count,
                size,
                run.Parameters.Count,
                size / Lanes.Count),
            (number, tally) => tallies[number % count].Add(tally),
            progress is null ? null : () => Report(wanted));
        points = wanted;
    }

    private void Report(long wanted)
    {
        // The error is forecast to fall as the power 3/4 of the points, between plain sampling and the smooth case.
        Summary soFar = Current(Total(), errors.Spread(tally => tally.Samples));
        double forecast = soFar.Samples * Math.Pow(soFar.StandardError / run.Budget.Target(soFar.Price), 4.0 / 3);
        double pointsEach = forecast < run.Budget.Limit ? Math.Max(wanted, forecast / scrambles.Length) : mostPoints;
        progress!(soFar, soFar.Samples / (pointsEach * scrambles.Length));
    }

    private bool IsAccurateEnough()
    {
        Tally total = Total();
        double target = run.Budget.Target(total.Samples.Mean);
        return errors.PriceSpread() <= target && SampleHealth.MayStop(run, total) && errors.OfPrice(total) <= target;
    }

    /// <summary>Auto replaces a plan that hides a region, so a long run need not finish on one.</summary>
    private bool IsInVain() =>
        run.IsAutomatic && transform.Mixture is null && points * scrambles.Length >= SampleHealth.Patience
        && Total() is var total && SampleHealth.Beyond(run, transform, total, errors.OfPrice(total)).Missed > 0;

    private Tally Total()
    {
        var total = new Tally(run.Parameters.Count);
        foreach (Tally tally in tallies)
        {
            total.Add(tally);
        }

        return total;
    }

    private Summary Current(Tally total, double error) => new(
        total.Samples.Mean,
        error,
        total.Samples.Count,
        CrudeVariance: Math.Max(0, total.Crude.Variance),
        DegreesOfFreedom: tallies.Count(tally => tally.Samples.Count > 0) - 1);
}
