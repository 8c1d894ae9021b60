using PayoffDsl.Pricing;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Stepping;

namespace PayoffDsl.Multilevel;

/// <summary>Prices the limit of short steps, in rounds that each design the next from all that is known.</summary>
internal sealed class LimitRun(Ladder ladder, Valuation valuation, Budget budget)
{
    // With a number of samples, the correction costs at most this many times what they do. A long run first spends the
    // second share of that, and designs again.
    private const double CorrectionBudget = 2, FirstShare = 1.0 / 8;
    private const long LongRun = 1 << 17;

    // It designs once more if the correction's error comes out this many times what was forecast.
    private const double Surprise = 3;

    // Enough for sixteen scrambles to tell a difference's noise, and for Auto to fit the base.
    private const long FewestSamples = 1024, FirstSamples = 8192;

    // Each round asks for this many times less error, so all before the last cost little.
    private const double Tightening = 4;
    private const int MostRounds = 24;

    // When a design has all its samples and is still short, the next aims at this share of the error.
    private const double Squeeze = 0.8;

    // The base gets what the correction leaves of the error, but at least this share.
    private const double LeastShareOfBase = 0.4;

    private readonly Differences differences = new(ladder, valuation);
    private readonly long fewest = Math.Clamp(budget.Limit / 8, SobolSampler.FewestSamples, FewestSamples);

    private PricingOptions Options => valuation.Options;

    private PricingOptions Afresh => Options with { Method = Method.Auto };

    private long SamplesOfFirst => Math.Min(budget.Limit, FirstSamples);

    public Reading Run() =>
        Options.Method is MultilevelMethod plan && plan.Fits(ladder) ? Repeat(plan)
        : budget.HasTolerance ? ToTolerance()
        : WithSamples();

    private Reading WithSamples()
    {
        valuation.NextEndsAt(1 / (1 + CorrectionBudget));
        Reading priced = valuation.Take(ladder[ladder.Usual], Afresh with { Samples = budget.Limit });
        TakePilots(priced);
        if (budget.Limit >= LongRun)
        {
            Fill(Designer(priced).ToCorrect(ladder.Usual, CorrectionBudget), FirstShare, 0.5);
        }

        Allocation allocation = Designer(priced).ToCorrect(ladder.Usual, CorrectionBudget);
        Fill(allocation, 1, 1);
        if (ErrorOf(allocation.Design) > Surprise * allocation.Forecast)
        {
            allocation = Designer(priced).ToCorrect(ladder.Usual, CorrectionBudget);
            Fill(allocation, 1, 1);
        }

        return Finish(priced, allocation.Design);
    }

    private Reading ToTolerance()
    {
        PricingOptions first = Afresh with { Samples = SamplesOfFirst, Tolerance = null, RelativeTolerance = null };
        (int Level, Reading Run) priced = (ladder.Usual, valuation.Take(ladder[ladder.Usual], first));
        TakePilots(priced.Run);
        double reached = priced.Run.Price.StandardError, margin = 1;
        for (int round = 1; ; round++)
        {
            double target = budget.Target(valuation.SoFar!.Price), goal = Goal(reached, target);
            double done = Math.Pow(target / goal, 2);
            Allocation allocation = Designer(priced.Run).ToReach(margin * goal);
            bool hasMoved = Fill(allocation, 1, done / 2);
            double left = LeftForBase(goal, allocation.Design);
            bool mayGoOn = round < MostRounds && !(round > 1 && IsAtLimit(priced.Run));
            if (hasMoved && left < LeastShareOfBase * goal && mayGoOn)
            {
                continue;
            }

            left = Math.Max(left, LeastShareOfBase * goal);
            if (priced.Level != allocation.Design.Base || FallsShort(priced.Run.Price, left))
            {
                valuation.NextEndsAt(done);
                int level = allocation.Design.Base;
                priced = (level, valuation.Take(ladder[level], WithTolerance(Math.Max(left, double.Epsilon))));
                hasMoved = true;
            }

            Reading found = Finish(priced.Run, allocation.Design);
            (valuation.SoFar, reached) = (found.Price, Math.Min(goal, found.Price.StandardError));
            if (!budget.IsShort(found.Price.Price, found.Price.StandardError) || round >= MostRounds
                || priced.Run.Price.StandardError > left)
            {
                return found;
            }

            margin *= hasMoved || goal > target ? 1 : Squeeze;
        }
    }

    /// <summary>Returns the error that the next round aims at, on the way from what is reached to the target.</summary>
    private static double Goal(double reached, double target)
    {
        double roundsLeft = Math.Clamp(Math.Ceiling(Math.Log(reached / target, Tightening)) - 1, 0, MostRounds);
        return target > 0 ? target * Math.Pow(Tightening, roundsLeft) : reached / Tightening;
    }

    private static bool IsAtLimit(Reading priced) =>
        priced.Price.Notices.Any(each => each.Kind == NoticeKind.ToleranceMissed);

    private double LeftForBase(double goal, Design design)
    {
        double ofSteps = ErrorOf(design);
        return Math.Sqrt(Math.Max(0, (goal * goal) - (ofSteps * ofSteps)));
    }

    /// <summary>A first run with a warning is made again by tolerance, which does not stop on a few samples.</summary>
    private bool FallsShort(Estimate ofBase, double error) => error > 0 && (ofBase.StandardError > error
        || (ofBase.Warnings.Count > 0 && ofBase.Samples == SamplesOfFirst && SamplesOfFirst < budget.Limit));

    private Reading Repeat(MultilevelMethod plan)
    {
        differences.Aim = plan.Aim;
        valuation.NextEndsAt(1 / (1 + CorrectionBudget));
        Reading priced = valuation.Take(ladder[plan.Design.Base], Options with
        {
            Method = plan.OfBase,
            Samples = budget.Limit,
            Tolerance = Options.Tolerance * plan.ShareOfError,
            RelativeTolerance = Options.RelativeTolerance * plan.ShareOfError,
        });
        foreach ((int i, PlannedRun run) in plan.Runs.Index())
        {
            valuation.NextEndsAt(double.Lerp(1 / (1 + CorrectionBudget), 1, (i + 1.0) / plan.Runs.Count));
            long samples = (long)Math.Min(Math.Round(run.Share * priced.Price.Samples), Budget.MostSamples);
            differences.Add(run.Level, Math.Max(samples, SobolSampler.FewestSamples), run.Plan);
        }

        return Finish(priced, plan.Design);
    }

    private double ErrorOf(Design design) => design.Correction(level => differences.Pooled(level)).StandardError;

    private Reading Finish(Reading priced, Design design) =>
        new Limit(ladder, differences, design).Of(priced, valuation.Evaluations, budget);

    private PricingOptions WithTolerance(double error) => Afresh with { Tolerance = error, RelativeTolerance = null };

    private Designer Designer(Reading priced) => new(ladder, differences, priced, fewest);

    private void TakePilots(Reading priced)
    {
        differences.Follow(priced.Price.Plan, ladder[ladder.Usual]);
        if (priced.Price.Plan is not (ConditionedMethod or HedgedMethod))
        {
            differences.Aim =
                valuation.Fit(ladder[ladder.Usual], Options with { Samples = priced.Price.Samples }, JumpAim.Fit);
        }

        var law = new Extrapolation(ladder.Order, ladder.FirstFit, ladder.Usual);
        Array.ForEach(law.Levels, level => differences.Pilot(level, fewest));
    }

    /// <summary>Gives each difference a share of its samples, and returns whether any needed more.</summary>
    private bool Fill(Allocation allocation, double share, double fractionAfter)
    {
        bool hasMoved = false;
        foreach ((int i, (int level, double wanted)) in allocation.Samples.Index())
        {
            long have = differences.Samples(level);
            long limit = budget.HasTolerance ? PricingOptions.BudgetFor(ladder[level], Options).Limit : long.MaxValue;
            double lacking = Math.Max(Math.Min(share * wanted, limit), fewest) - have;

            // Sobol points round a run down by up to a sixteenth.
            if (lacking > have / 12.0)
            {
                valuation.NextEndsAt(fractionAfter * (i + 1) / allocation.Samples.Count);
                differences.Add(level, (long)Math.Max(lacking, Math.Max(fewest, have / 4)));
                hasMoved = true;
            }
        }

        return hasMoved;
    }
}
