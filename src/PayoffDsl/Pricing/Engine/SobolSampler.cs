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
    private const int FirstPoints = 256;

    // More scrambles than seem needed, so that the next look is seldom just short.
    private const double Headroom = 1.2;
    private const int MostScrambles = 64;

    // The variance of a net on a smooth payoff falls as this power of its length, and of independent points as 1.
    private const double FastestRate = 2.5;

    // When one of this many samples still makes this share of the variance, it is time to look for a hidden region.
    private const int SamplesWithAFreak = 1 << 14;
    private const double FreakShare = 0.25;

    private const long MostPoints = 1L << SobolDirections.Digits;

    private readonly PricingRun run;
    private readonly Transform transform;
    private readonly SamplerProgress? progress;
    private readonly BlockRunner runner;
    private readonly List<SobolPoints> scrambles = [];
    private readonly List<Tally> tallies = [];
    private readonly SobolErrorBars errors;
    private long points;

    public SobolSampler(PricingRun run, Transform transform, SamplerProgress? progress)
    {
        transform.CheckDimension(run.Dimension);
        (this.run, this.transform, this.progress) = (run, transform, progress);
        runner = new BlockRunner(run, run.Parameters.Count);
        errors = new SobolErrorBars(run, transform, tallies);
    }

    /// <summary>Samples to the budget or the tolerance, unless that looks like taking more than the horizon.</summary>
    public Summary Run(double horizon)
    {
        long limit = run.Budget.Limit;
        long length = Math.Max(limit / ManyScrambles, Math.Min(limit / FewestScrambles, LongScramble));
        long mostPoints = 1L << BitOperations.Log2((ulong)Math.Clamp(length, Lanes.Count, MostPoints));
        Grow(run.Budget.HasTolerance
            ? (FewestScrambles, Math.Min(FirstPoints, mostPoints))
            : ((int)(limit / mostPoints), mostPoints));
        Tally total = Total();
        for (; !IsAccurateEnough(total) && Next(total) is { } next && !IsInVain(total); total = Total())
        {
            double needed = Math.Min(limit, Math.Max(Forecast(total), next.Scrambles * next.Points));
            if (needed > horizon)
            {
                return Current(total, errors.PriceSpread()) with { SamplesNeeded = needed };
            }

            Grow(next);
        }

        Summary found = SampleHealth.Judge(run, transform, total, Current(total, errors.OfPrice(total)));
        found = found with { Scrambles = errors.ByScramble() };
        return run.Parameters.Count == 0
            ? found
            : found with { Greeks = errors.Greeks(total, scrambles[0]), DominatedGreeks = total.DominatedGreeks() };
    }

    /// <summary>
    /// Twice the length gains the most, but a few more scrambles cost less when the tolerance is near, and use up a
    /// limit that has no room for it. Returns null at the limit.
    /// </summary>
    private (int Scrambles, long Points)? Next(Tally total)
    {
        int count = scrambles.Count;
        long room = run.Budget.Limit / points;
        double shortfall = Shortfall(total), wanted = Math.Ceiling(Headroom * shortfall * count);
        bool isNear = shortfall > 1 && wanted < Math.Min(2 * count, MostScrambles);
        if (!isNear && room >= 2 * count && points < MostPoints)
        {
            return (count, 2 * points);
        }

        return room > count ? ((int)Math.Min(room, isNear ? wanted : 2 * count), points) : null;
    }

    /// <summary>The variance that the scrambles show, over that which the tolerance allows.</summary>
    private double Shortfall(Tally total) =>
        Math.Pow(errors.PriceSpread() / run.Budget.Target(total.Samples.Mean), 2);

    /// <summary>The samples for the tolerance, if the nets go on gaining on independent points as they have.</summary>
    private double Forecast(Tally total)
    {
        double gain = total.Samples.Variance / total.Samples.Count / Math.Pow(errors.PriceSpread(), 2);
        double rate = Math.Clamp(1 + Math.Log(gain, (double)total.Samples.Count / tallies.Count), 1, FastestRate);
        double forecast = total.Samples.Count * Math.Pow(Shortfall(total), 1 / rate);
        return double.IsNaN(forecast) ? 0 : forecast;
    }

    /// <summary>Adds scrambles, or lengthens those that there are.</summary>
    private void Grow((int Scrambles, long Points) wanted)
    {
        (int first, long start) = wanted.Scrambles > scrambles.Count ? (scrambles.Count, 0) : (0, points);
        while (scrambles.Count < wanted.Scrambles)
        {
            scrambles.Add(new SobolPoints(run.Seed, scrambles.Count, run.Dimension, transform.IsEvenlySpaced));
            tallies.Add(new Tally(run.Parameters.Count));
        }

        // Blocks go to the scrambles in turn, so that an estimate on the way rests on all of them.
        points = wanted.Points;
        int size = (int)Math.Min(points - start, Block.Size(run.Dimension)), count = scrambles.Count - first;
        runner.Run(
            (points - start) / size * count,
            number => new Block(
                scrambles[first + (int)(number % count)],
                transform,
                (start + (number / count * size)) / Lanes.Count,
                size,
                run.Parameters.Count,
                size / Lanes.Count),
            (number, tally) => tallies[first + (int)(number % count)].Add(tally),
            progress is null ? null : Report);
    }

    private void Report()
    {
        Tally total = Total();
        double whole = Math.Max(points * scrambles.Count, run.Budget.HasTolerance ? Forecast(total) : 0);
        progress!(
            Current(total, errors.Spread(tally => tally.Samples)),
            total.Samples.Count / Math.Min(whole, run.Budget.Limit));
    }

    private bool IsAccurateEnough(Tally total) =>
        !run.Budget.HasTolerance || (run.Budget.Target(total.Samples.Mean) is var target
            && errors.PriceSpread() <= target && SampleHealth.MayStop(run, total) && errors.OfPrice(total) <= target);

    /// <summary>Auto replaces a plan that hides a region, so a run need not finish on one.</summary>
    private bool IsInVain(Tally total) =>
        run.IsAutomatic && transform.Mixture is null
        && total.Samples.Count >= (total.LargestShare > FreakShare ? SamplesWithAFreak : SampleHealth.Patience)
        && SampleHealth.Beyond(run, transform, total, errors.OfPrice(total)).Missed > 0;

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
