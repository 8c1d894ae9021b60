using PayoffDsl.Exercise.Learning;
using PayoffDsl.Exercise.Regression;
using PayoffDsl.Exercise.Rules;
using PayoffDsl.Kernels;
using PayoffDsl.Multilevel;
using PayoffDsl.Pricing;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Scenarios;
using static System.FormattableString;

namespace PayoffDsl.Stopping;

/// <summary>
/// One call on a contract that can be stopped early: its rules first, and then what they mean for a result.
/// </summary>
internal sealed class ExerciseRun
{
    // A rule needs about so many paths on which the contract does anything.
    private const int FewestUnusual = 100;

    // A limit of ever more dates is about twice one level less the one before, and each has a rule of its own.
    private static readonly double NoiseOfLimit = Math.Sqrt(5);

    private readonly Budget budget;

    private ExerciseRun(ContractUnderModel given, PricingOptions options, CancellationToken cancellationToken)
    {
        budget = PricingOptions.BudgetFor(given, options);
        var crew = new Crew(options.ThreadsToUse, cancellationToken);
        var learner = new Learner(options.Seed, budget.Limit, budget.HasTolerance ? budget.Target : null, crew);
        var tutor = new Tutor(learner);
        Terms = new ContractUnderModel(given.Contract, given.Model, given.FlowDates, tutor);
        Lessons = [.. Terms.Rights.Select(right => (right, tutor.LessonOf(Terms, right)))];
    }

    /// <summary>The payoff, with this call's rules.</summary>
    public ContractUnderModel Terms { get; }

    public (Right Right, Lesson Lesson)[] Lessons { get; }

    /// <summary>Returns null for a payoff that asks no questions.</summary>
    public static ExerciseRun? For(IPayoff payoff, PricingOptions options, CancellationToken cancellationToken) =>
        payoff is ContractUnderModel { Rights.Count: > 0 } terms ? new(terms, options, cancellationToken) : null;

    public Reading Complete(Reading found)
    {
        double[] pulls =
        [
            .. from each in Lessons
               from slot in each.Lesson.Agenda.Slots
               select each.Right.Weight * Choice.SignOf(Question.PartyOf(slot)),
        ];
        BoundSide side = (pulls.Any(pull => pull > 0), pulls.Any(pull => pull < 0)) switch
        {
            (true, true) => BoundSide.Either,
            (true, false) => BoundSide.Lower,
            (false, true) => BoundSide.Upper,
            _ => BoundSide.None,
        };
        Estimate price = found.Price with
        {
            Bound = side,
            Exercises = [.. Lessons.SelectMany(each => Chances(each.Right, each.Lesson))],
            Evaluations = found.Price.Evaluations + Terms.Tutor.Learner.Evaluations,
        };
        price = price.With([.. price.Notices, .. Notices(price)]);
        return found.Risk is { } risk && side != BoundSide.None
            ? WithRuleNoise(price, risk)
            : new(price, found.Risk?.With(price));
    }

    private static IEnumerable<ExerciseChance> Chances(Right right, Lesson lesson) =>
        lesson.Agenda.Slots.Zip(lesson.Stops, (slot, stops) => new ExerciseChance(
            right.Dates[Question.DateOf(slot)],
            Question.PartyOf(slot),
            (double)stops / lesson.Values.Count,
            Math.Sqrt(Math.Max(1, stops * (1 - ((double)stops / lesson.Values.Count)))) / lesson.Values.Count));

    private Reading WithRuleNoise(Estimate price, Risk risk)
    {
        (Dictionary<string, double> deviations, long evaluations) =
            RuleNoise.Of(Terms, Lessons.Min(each => each.Lesson.Paths), price.Samples);
        bool isLimit = price.Plan is MultilevelMethod && Terms.Parts.Any(part => part.Contract is ISteppedContract);
        Greek Noise(string first, string? second) => second is null && double.IsFinite(deviations[first])
            ? new(0, deviations[first] * (isLimit ? NoiseOfLimit : 1))
            : default;
        price = price with { Evaluations = price.Evaluations + evaluations };
        return new(price, risk.Amended(price, Noise));
    }

    private IEnumerable<Notice> Notices(Estimate price)
    {
        int paths = Lessons.Min(each => each.Lesson.Paths), unusual = Lessons.Min(each => each.Lesson.Unusual);
        if (price.Bound != BoundSide.None)
        {
            string side = price.Bound == BoundSide.Either ? "may be off either way"
                : price.Bound == BoundSide.Lower ? "is a lower bound"
                : "is an upper bound";
            yield return new(
                NoticeKind.ExerciseBound,
                Invariant($"The price follows a rule for stopping, learned from {paths:N0} paths, so it {side}."),
                "MonteCarlo.Bounds shows by how much.")
            { IsWarning = false };
        }

        if (unusual < FewestUnusual && 2 * unusual < paths && price.CrudeVariance > 0 && Terms.Dates[^1] > 0)
        {
            yield return new(
                NoticeKind.RoughRule,
                Invariant($"The contract paid one amount on all but {unusual:N0} of the {paths:N0} paths that its ") +
                "rule was learned from, so the price may miss much of what stopping early is worth.",
                "Take more samples.");
        }

        double doubt = Lessons.Sum(each => Math.Abs(each.Right.Weight) * each.Lesson.Doubt);
        if (budget.HasTolerance && doubt > budget.Target(price.Price))
        {
            yield return new(
                NoticeKind.RoughRule,
                Invariant($"The rule for stopping may lose about {doubt:G2}, which is more than the tolerance, and ") +
                "is not in the error bar.",
                "Raise the tolerance, or see what it can lose with MonteCarlo.Bounds.");
        }
    }
}
