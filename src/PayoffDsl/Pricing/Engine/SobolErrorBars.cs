using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Engine;

/// <summary>The errors of a run on Sobol points: the spread of its scrambles, and what they may all miss.</summary>
/// <param name="run">The run.</param>
/// <param name="transform">What it does to the points.</param>
/// <param name="tallies">One for each scramble.</param>
internal sealed class SobolErrorBars(PricingRun run, Transform transform, List<Tally> tallies)
{
    // In ranges of the samples over their number: the error when all but two or three scrambles miss a step, and one
    // that can only be rounding.
    private const double SuspectAgreement = 1.6, Rounding = 1e-6;

    // A search for steps takes a few hundred paths.
    private const int SamplesWorthAProbe = 2048;

    // Enough to tell a derivative's spread to within a tenth.
    private const int SinglePaths = 128;

    private long pointsAtEnds;
    private double varianceAtEnds;

    private SampleSteps Steps => field ??= new SampleSteps(run, transform);

    private long Points => tallies[0].Samples.Count;

    // The first error bar to meet a tolerance tends to be low by chance. This is half its own relative deviation.
    private double PriceMargin => run.Budget.HasTolerance ? 1 + (0.5 / Math.Sqrt(2 * (tallies.Count - 1))) : 1;

    public double PriceSpread() => Spread(tally => tally.Samples) * PriceMargin;

    public ScrambleErrors ByScramble() => ScrambleErrors.Of(run, tallies, PriceMargin);

    public double Spread(Func<Tally, Moments> quantity)
    {
        Moments means = default;
        foreach (Tally tally in tallies)
        {
            means = means.Merge(new Moments(Math.Min(1, tally.Samples.Count), quantity(tally).Mean, 0));
        }

        return Math.Max(Math.Sqrt(means.Variance / means.Count), run.Rounding * Math.Abs(means.Mean));
    }

    /// <summary>
    /// A jump along one axis, or a rise as steep as a tight call spread's, falls in the same cell of every scramble.
    /// All of them may land on one side of it and agree on a wrong price.
    /// </summary>
    public double OfPrice(Tally total)
    {
        double error = Math.Max(PriceSpread(), ErrorOfEnds()), range = total.Greatest - total.Least;
        double errorInRanges = error * total.Samples.Count / range;

        // In these units one cell's jump can account for an error of at most half the root of the scrambles. Most
        // payoffs with no comparison have no step, so those are searched only when one could mislead.
        bool mayJump = run.Workers.First.Kernel.MayJump;
        if (!(errorInRanges < (mayJump ? Math.Sqrt(tallies.Count / 2.0) : SuspectAgreement)))
        {
            return error;
        }

        // Scrambles that agree to rounding on samples that differ can only be counting steps. A run too small to pay
        // for measuring its jump assumes the largest that it could be.
        bool assumesLargest = errorInRanges < Rounding || (mayJump && total.Samples.Count < SamplesWorthAProbe);
        double step = assumesLargest ? range : Math.Min(range, Steps.LargestStep(Points));
        return SampleSteps.Widen(error, step, total.Samples.Count);
    }

    /// <summary>
    /// A derivative jumps wherever the payoff has a kink. The size of that jump is judged from its spread over a few
    /// single paths. In case those missed where the payoff pays or rises steeply, it is at least its mean over the
    /// paths that paid, and its height on each such rise.
    /// </summary>
    public Greek[] Greeks(Tally total, IPointSet scramble)
    {
        int paths = (int)Math.Min(Points, SinglePaths);
        Tally singles = run.Probe(new Block(scramble, transform, 0, paths, run.Parameters.Count, 1));
        double unpaidPerPaid = total.Paid > 0 ? (double)(total.Samples.Count - total.Paid) / total.Paid : 0;
        double[] onRises = Steps.GreekSteps(Points, total);
        Greek GreekIn(int parameter)
        {
            double mean = total.Greeks[parameter].Mean, spread = Math.Sqrt(singles.Greeks[parameter].Variance);
            double step = Math.Max(Math.Max(2 * spread, Math.Abs(mean) * unpaidPerPaid), onRises[parameter]);
            double error = Spread(tally => tally.Greeks[parameter]) * Greek.Allowance(tallies.Count);
            return new Greek(mean, SampleSteps.Widen(error, step, total.Samples.Count));
        }

        return [.. Enumerable.Range(0, run.Parameters.Count).Select(GreekIn)];
    }

    /// <summary>A fitted plan that widens its first axis has the payoff's tails along it.</summary>
    private double ErrorOfEnds()
    {
        if (transform.Stretch is not null && run.IsChecked && pointsAtEnds != Points)
        {
            (pointsAtEnds, varianceAtEnds) = (Points, EndCells.Variance(run, transform, Points));
        }

        return Math.Sqrt(varianceAtEnds / tallies.Count) / Points;
    }
}
