using PayoffDsl.Pricing;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Stepping;
using static System.FormattableString;

namespace PayoffDsl.Multilevel;

/// <summary>Puts a design's runs together as one result.</summary>
internal sealed class Limit(Ladder ladder, Differences differences, Design design)
{
    // A difference's doubts matter once they concern half of the whole variance.
    private const double MostOfError = 0.7;

    // An error bar needs about this many paths that a jump has parted.
    private const double FewParted = 30;

    private static readonly Notice Unmeasured = new(
        NoticeKind.RareEvent,
        "Few paths or none changed with the time steps, so the bias of those may be beyond the error bar.",
        "Take more samples, or set a smaller tolerance.");

    private string Description => Invariant($"on {ladder.Steps(design.Base)} time steps, taken to the limit from ")
        + Invariant($"{ladder.Steps(design.Levels[0] - 1)} to {ladder.Steps(design.Levels[^1])}");

    /// <param name="priced">The run on the base.</param>
    /// <param name="evaluations">The paths of all runs.</param>
    /// <param name="budget">What was asked for.</param>
    public Reading Of(Reading priced, long evaluations, Budget budget)
    {
        (Estimate own, Greek correction) = (priced.Price, Correction(null, null));
        Greek whole = Greek.Sum(priced.Figure(), correction);
        double share = own.StandardError / whole.StandardError is > 0 and var ratio ? ratio : 1;
        PlannedRun[] runs =
        [
            .. design.Levels.SelectMany(level => differences.RunsOf(level)
                .Select(run => new PlannedRun(level, run.Price.Plan, (double)run.Price.Samples / own.Samples))),
        ];
        Estimate price = own with
        {
            Price = whole.Value,
            StandardError = whole.StandardError,
            StepError = correction.StandardError,
            Evaluations = evaluations,
            DegreesOfFreedom = Freedom(own.DegreesOfFreedom, share * share),
            Plan = new MultilevelMethod(design, own.Plan, runs, Description)
            {
                ShareOfError = share,
                Aim = differences.Aim,
                Dimensions = (ladder.OwnDimension, ladder[0].Dimension),
            },
        };
        IEnumerable<Notice> kept = own.Notices.Where(each => each.Kind != NoticeKind.ToleranceMissed);
        bool isUnmeasured =
            !IsRare(own) && design.Levels.Any(level => Unseen(level, own) > MostOfError * price.StandardError);
        kept = isUnmeasured ? kept.Append(Unmeasured) : kept;
        bool isShort = budget.IsShort(price.Price, price.StandardError);
        price = price.With(isShort ? kept.Append(Shortfall(price, budget.Target(price.Price))) : kept);
        return new Reading(price, priced.Risk?.Amended(price, Correction));
    }

    private static Notice Shortfall(Estimate found, double target) => new(
        NoticeKind.ToleranceMissed,
        "The tolerance was not reached within the limits on samples and time steps: the standard error is "
            + Invariant($"{found.StandardError:G3}, with {found.StepError:G3} from the steps, and {target:G3} was ")
            + "asked for.",
        "Raise Samples or the tolerance.");

    private static bool IsRare(Estimate run) => run.Notices.Any(each => each.Kind == NoticeKind.RareEvent);

    private Greek Correction(string? first, string? second) =>
        design.Correction(level => differences.Pooled(level, first, second));

    /// <summary>Returns how much of the price rests on a difference whose samples were nearly all zero.</summary>
    /// <remarks>
    /// Its other warnings are not passed on. Most differences have a heavy tail, which raises the doubt in the law as
    /// well as the noise. The rest are about the payoff itself, so the base has them too.
    /// </remarks>
    private double Unseen(int level, Estimate own)
    {
        if (differences.Aim is { Height: > 0 and var height })
        {
            // The error tells how many such paths there were, even where a smooth part makes all samples differ.
            double ofOne = height / differences.Samples(level), error = differences.Pooled(level).StandardError;
            return error < Math.Sqrt(FewParted) * ofOne ? design.Exposure(level) * Math.Max(error, ofOne) : 0;
        }

        if (!(own.CrudeVariance > 0) || !IsRare(differences.Longest(level)!.Price))
        {
            return 0;
        }

        // One more sample could have differed by a usual payment.
        double size = Math.Abs(own.Price), exposure = design.Exposure(level);
        double oneMore = exposure * (size + (own.CrudeVariance / size)) / differences.Samples(level);
        return Math.Max(exposure * differences.Pooled(level).StandardError, Math.Min(size, oneMore));
    }

    /// <summary>By Welch and Satterthwaite's rule, given the base's own and its share of the variance.</summary>
    private long Freedom(long own, double share)
    {
        long least = design.Levels.Min(level => differences.RunsOf(level).Sum(run => run.Price.DegreesOfFreedom));
        return (long)(1 / ((share * share / own) + (Math.Pow(1 - share, 2) / least)));
    }
}
