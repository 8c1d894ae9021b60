using System.Numerics;

namespace PayoffDsl;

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

    // The first error bar to meet a tolerance tends to be low by chance. This is half its own relative deviation.
    private const double StoppingMargin = 1.06;

    // The error, in ranges of the samples over their number, when all but two or three scrambles miss a step.
    private const double SuspectAgreement = 1.6;

    private const double Rounding = 1e-6;
    private const int SamplesWorthAProbe = 2048;
    private const int FirstPoints = 128;
    private const long MostPoints = 1L << SobolDirections.Digits;

    private readonly PricingRun run;
    private readonly Transform transform;
    private readonly Method plan;
    private readonly BlockRunner runner;
    private readonly SobolPoints[] scrambles;
    private readonly Tally[] tallies;
    private readonly long mostPoints;
    private long points;
    private StepSearch? steps;

    public SobolSampler(PricingRun run, Transform transform, Method plan)
    {
        transform.CheckDimension(run.Dimension);
        (this.run, this.transform, this.plan) = (run, transform, plan);
        runner = new BlockRunner(run, run.Parameters.Count);

        // Stopping on an error bar favours one that is too small by chance, so it is taken from more scrambles.
        long length = run.Budget.Limit / ManyScrambles;
        length = run.Budget.HasTolerance ? length : Math.Max(
            length, Math.Min(run.Budget.Limit / FewestScrambles, LongScramble));
        mostPoints = 1L << BitOperations.Log2((ulong)Math.Clamp(length, Lanes.Count, MostPoints));
        scrambles = new SobolPoints[run.Budget.Limit / mostPoints];
        tallies = new Tally[scrambles.Length];
        for (int number = 0; number < scrambles.Length; number++)
        {
            scrambles[number] = new SobolPoints(run.Seed, number, run.Dimension);
            tallies[number] = new Tally(run.Parameters.Count);
        }
    }

    private StepSearch Steps => steps ??= new StepSearch(run, transform);

    public Outcome Run()
    {
        ExtendTo(run.Budget.HasTolerance ? Math.Min(FirstPoints, mostPoints) : mostPoints);
        while (points < mostPoints && !IsAccurateEnough())
        {
            ExtendTo(2 * points);
        }

        Tally total = Total();
        double error = HonestError(total);
        Greek[] greeks = run.Parameters.Count == 0 ? [] : Greeks(total);
        Estimate estimate = Current(total) with { StandardError = error };
        return new Outcome(estimate with { Warnings = SampleHealth.Warnings(run, total, estimate) }, greeks);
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
            () => Report(wanted));
        points = wanted;
    }

    private void Report(long wanted)
    {
        // The error is forecast to fall as the power 3/4 of the points, between plain sampling and the smooth case.
        Estimate estimate = Current(Total());
        double forecast = estimate.Samples * Math.Pow(
            estimate.StandardError / run.Budget.Target(estimate.Price), 4.0 / 3);
        double pointsEach = forecast < run.Budget.Limit ? Math.Max(wanted, forecast / scrambles.Length) : mostPoints;
        run.Report(estimate, estimate.Samples / (pointsEach * scrambles.Length));
    }

    private bool IsAccurateEnough()
    {
        Tally total = Total();
        double target = run.Budget.Target(total.Samples.Mean);
        return SampleHealth.MayStop(run, total) && PriceSpread() <= target && HonestError(total) <= target;
    }

    private double PriceSpread() => ErrorOf(tally => tally.Samples) * (run.Budget.HasTolerance ? StoppingMargin : 1);

    /// <summary>
    /// A jump along one axis, or a rise as steep as a tight call spread's, falls in the same cell of every scramble.
    /// All of them may land on one side of it and agree on a wrong price.
    /// </summary>
    private double HonestError(Tally total)
    {
        double error = PriceSpread(), range = total.Greatest - total.Least;
        double errorInRanges = error * total.Samples.Count / range;

        // In these units one cell's jump can account for an error of at most half the root of the scrambles. Most
        // payoffs with no comparison have no step, so those are searched only when one could mislead.
        bool mayJump = run.WorkerAt(0).Kernel.MayJump;
        if (!(errorInRanges < (mayJump ? Math.Sqrt(scrambles.Length / 2.0) : SuspectAgreement)))
        {
            return error;
        }

        // Scrambles that agree to rounding on samples that differ can only be counting steps. A run too small to pay
        // for measuring its jump assumes the largest that it could be.
        bool assumesLargest = errorInRanges < Rounding || (mayJump && total.Samples.Count < SamplesWorthAProbe);
        return StepSearch.Widen(error, assumesLargest ? range : Math.Min(range, Steps.LargestStep(points)), total);
    }

    /// <summary>
    /// A derivative jumps wherever the payoff has a kink. The size of that jump is judged from its spread over a few
    /// single paths. In case those missed where the payoff pays or rises steeply, it is at least its mean over the
    /// paths that paid, and its height on each such rise.
    /// </summary>
    private Greek[] Greeks(Tally total)
    {
        int paths = (int)Math.Min(points, FirstPoints);
        Tally singles = run.Probe(new Block(scrambles[0], transform, 0, paths, run.Parameters.Count, 1));
        double unpaidPerPaid = (double)(total.Samples.Count - total.Paid) / Math.Max(1, total.Paid);
        double[] onRises = Steps.GreekSteps(points, total);
        Greek GreekIn(int parameter)
        {
            double mean = total.Greeks[parameter].Mean, spread = Math.Sqrt(singles.Greeks[parameter].Variance);
            double step = Math.Max(Math.Max(2 * spread, Math.Abs(mean) * unpaidPerPaid), onRises[parameter]);
            return new Greek(mean, StepSearch.Widen(ErrorOf(tally => tally.Greeks[parameter]), step, total));
        }

        return [.. Enumerable.Range(0, run.Parameters.Count).Select(GreekIn)];
    }

    private Tally Total()
    {
        var total = new Tally(run.Parameters.Count);
        foreach (Tally tally in tallies)
        {
            total.Add(tally);
        }

        return total;
    }

    private Estimate Current(Tally total) => new()
    {
        Price = total.Samples.Mean,
        StandardError = ErrorOf(tally => tally.Samples),
        Samples = total.Samples.Count,
        Evaluations = run.Evaluations,
        CrudeVariance = Math.Max(0, total.Crude.Variance),
        DegreesOfFreedom = tallies.Count(tally => tally.Samples.Count > 0) - 1,
        Plan = plan,
    };

    private double ErrorOf(Func<Tally, Moments> quantity)
    {
        Moments means = default;
        foreach (Tally tally in tallies)
        {
            means = means.Merge(new Moments(Math.Min(1, tally.Samples.Count), quantity(tally).Mean, 0));
        }

        return Math.Sqrt(means.Variance / means.Count);
    }
}
