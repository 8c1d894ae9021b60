using PayoffDsl.Pricing;
using PayoffDsl.Stepping;

namespace PayoffDsl.Multilevel;

/// <summary>A design, with the samples that each of its differences should have.</summary>
/// <param name="Design">The design.</param>
/// <param name="Samples">By level.</param>
/// <param name="Score">The lower, the better.</param>
internal sealed record Allocation(Design Design, Dictionary<int, double> Samples, double Score)
{
    /// <summary>The error that the correction is expected to have, or the base's if that is more.</summary>
    public double Forecast { get; init; }
}

/// <summary>Forecasts each design's error and cost from what has been measured, and picks the best.</summary>
/// <remarks>Cost is a count of normals, since the clock would break reproducibility.</remarks>
internal sealed class Designer(Ladder ladder, Differences differences, Reading priced, double fewestSamples)
{
    // A law is carried this many levels past its fit at most, and fitted at most this many past what is measured.
    private const int FarthestTop = 2, FarthestFit = 3;

    // A check reads three differences. Until it is made, it is hoped to leave this share of the doubt.
    private const int FirstCheck = 3;
    private const double HopeOfCheck = 0.5;

    // What a path costs beside its normals, in normals.
    private const double Overhead = 6;

    // A doubt is forecast only as far as it exceeds this many times what noise alone would give.
    private const double Significant = 1.5;

    // A difference of two independent paths has twice the variance of one, and less gain from a rotation.
    private const double Uncoupled = 2;

    // Sobol points gain this many times less with each doubling of the normals past the usual number.
    private const double LostGain = 2;

    private readonly Dictionary<int, double> variances = [];

    public static double Cost(Ladder ladder, double level) => ladder.Normals(level) + Overhead;

    public static double CostOfDifference(Ladder ladder, int level) =>
        (2 * Cost(ladder, level)) + Cost(ladder, level - 1);

    /// <summary>Returns the cheapest way to an error, or else the design with the least doubt.</summary>
    public Allocation ToReach(double error)
    {
        // Nearer than this, the doubt would leave too little room for a forecast that is off.
        const double MostDoubt = 0.7;
        Allocation Allocate(Design design)
        {
            double doubt = Doubt(design), spare = Math.Pow(error, 2) - Math.Pow(Math.Min(doubt, MostDoubt * error), 2);
            double variance = priced.Price.Variance * Math.Pow(LostGain, Math.Max(0, design.Base - ladder.Usual));
            double ofBase = Math.Sqrt(variance * Cost(ladder, design.Base));
            double effort = ofBase + design.Levels.Sum(level => Effort(design, level));
            Dictionary<int, double> samples = Samples(design, effort / spare);
            double cost = (ofBase * effort / spare) + CostOf(samples);
            return new(design, samples, doubt > MostDoubt * error ? doubt / error * float.MaxValue : cost);
        }

        return Designs(null).Select(Allocate).MinBy(each => each.Score)!;
    }

    /// <summary>Returns the most efficient way to correct the level that was priced.</summary>
    /// <param name="level">That level.</param>
    /// <param name="budget">The most to spend, as a multiple of what it cost.</param>
    public Allocation ToCorrect(int level, double budget)
    {
        double spent = priced.Price.Samples * Cost(ladder, level), own = Math.Pow(priced.Price.StandardError, 2);
        Allocation Allocate(Design design)
        {
            double effort = design.Levels.Sum(each => Effort(design, each)), doubt = Math.Pow(Doubt(design), 2);
            double best = Math.Sqrt(spent / (own + doubt));
            Dictionary<int, double> samples = Samples(design, effort > 0 ? Math.Min(best, budget * spent / effort) : 0);
            double noise =
                samples.Sum(each => Math.Pow(design.Exposure(each.Key), 2) * Variance(each.Key) / each.Value);
            return new(design, samples, (own + doubt + noise + double.Epsilon) * (spent + CostOf(samples)))
            {
                Forecast = Math.Sqrt(Math.Max(own, doubt + noise)),
            };
        }

        return Designs(level).Select(Allocate).MinBy(each => each.Score)!;
    }

    private IEnumerable<Design> Designs(int? onlyBase)
    {
        int first = ladder.FirstFit, measured = first;
        while (differences.Longest(measured + 1) is not null)
        {
            measured++;
        }

        return from fit in Enumerable.Range(first, Math.Min(ladder.Last, measured + FarthestFit) - first + 1)
               from top in Enumerable.Range(fit, Math.Min(FarthestTop, ladder.Last - fit) + 1)
               from level in Enumerable.Range(0, top + 1)
               from isChecked in (bool[])[false, true]
               where level == (onlyBase ?? level) && !(isChecked && fit < FirstCheck)
               select new Design(level, top, new Extrapolation(ladder.Order, fit, ladder.Usual, isChecked));
    }

    private double Effort(Design design, int level) =>
        design.Exposure(level) * Math.Sqrt(Variance(level) * CostOfDifference(ladder, level));

    private Dictionary<int, double> Samples(Design design, double scale) => design.Levels.ToDictionary(
        level => level,
        level => double.MaxNumber(fewestSamples, scale * Effort(design, level) / CostOfDifference(ladder, level)));

    private double CostOf(Dictionary<int, double> samples) =>
        samples.Sum(each => each.Value * CostOfDifference(ladder, each.Key));

    private double Doubt(Design design) => DoubtOf(design.Law) * design.Law.DoubtAfter(design.Top);

    /// <summary>What longer steps showed counts too, in case a level has too few samples to show it yet.</summary>
    private double DoubtOf(Extrapolation law)
    {
        int fit = law.Fit, first = Math.Max(ladder.FirstFit, law.IsChecked ? FirstCheck : 1);
        double fall = Math.Pow(2, ladder.Order + (law.IsChecked ? 1 : 0.5));
        double before = fit > first ? DoubtOf(law with { Fit = fit - 1 }) / fall : 0;
        if (law.Levels.Any(level => differences.Longest(level) is null))
        {
            return law.IsChecked && fit == first ? HopeOfCheck * DoubtOf(law with { IsChecked = false }) : before;
        }

        double noise = law.Levels.Sum(level => law.NoiseInDoubt(level, fit) * differences.Pooled(level).StandardError);
        return Math.Max(before / 2, law.Doubt(level => differences.Pooled(level).Value, fit) - (Significant * noise));
    }

    /// <summary>Returns a difference's variance for each sample, raised where the Greeks' is a larger share.</summary>
    private double Variance(int level) =>
        variances.TryGetValue(level, out double known) ? known : variances[level] = Forecast(level);

    private double Forecast(int level)
    {
        if (differences.Longest(level) is not { } run)
        {
            // It falls by at most a half with each level, and does not rise.
            bool isBelow = level < ladder.FirstFit;
            double ratio = isBelow || level < 3 ? 1 : Variance(level - 1) / Variance(level - 2);
            return isBelow ? Uncoupled * Variance(level + 1)
                : Variance(level - 1) * (ratio < 1 ? Math.Max(0.5, ratio) : 1);
        }

        double perSample = (double)run.Price.Samples / priced.Price.Samples;
        double ofGreeks = (priced.Risk?.Greeks.AsEnumerable() ?? [])
            .Select(greek => Math.Pow(run.Figure(greek.Key).StandardError / greek.Value.StandardError, 2) * perSample)
            .Where(double.IsFinite)
            .Select(share => Math.Min(share, Uncoupled))
            .DefaultIfEmpty()
            .Average();
        bool isUnseen = run.Price.Notices.Any(notice => notice.Kind == NoticeKind.RareEvent);
        double share = isUnseen ? Uncoupled : priced.Risk?.SecondOrder.Count > 0 ? Math.Max(1, ofGreeks) : ofGreeks;
        return Math.Max(run.Price.Variance, share * priced.Price.Variance);
    }
}
