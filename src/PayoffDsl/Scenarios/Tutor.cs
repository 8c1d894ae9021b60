using PayoffDsl.Exercise.Learning;
using PayoffDsl.Exercise.Regression;
using PayoffDsl.Exercise.Rules;
using PayoffDsl.Exercise.Surveys;

namespace PayoffDsl.Scenarios;

/// <summary>
/// Keeps the rules of one call, each learned when it is first needed. A rule goes with a contract's dates, so it serves
/// on all of a model's time steps.
/// </summary>
/// <param name="learner">Who learns them.</param>
/// <param name="paths">How many paths each right's rule is to take, if that is not to follow from the budget.</param>
internal sealed class Tutor(Learner learner, int? paths = null)
{
    // For a payoff that is evaluated or annealed with no price around it.
    private const long UsualSamples = 1 << 18;

    private readonly Dictionary<string, object> known = [];

    public Learner Learner => learner;

    public static Tutor Usual() => new(new Learner(0, UsualSamples, null, new Crew(1, CancellationToken.None)));

    public Lesson LessonOf(ContractUnderModel terms, Right right) =>
        Once(right, "as it is", () => learner.Learn(() => Rehearse(terms, right), paths));

    /// <summary>Returns what its hedges take on the payoff's own time steps.</summary>
    public Shocks ShocksOf(ContractUnderModel terms, Right right) =>
        LessonOf(terms, right).Shocks is var first && first.Arrivals.Length == terms.Dimension
            ? first
            : Once(
                right, $"on {terms.Dimension} normals", () => learner.ShocksOf(Rehearse(terms, right), first.Agenda));

    public Policy PolicyOf(ContractUnderModel terms) =>
        new([.. terms.Rights.Select(right => (right, LessonOf(terms, right).Rule))]);

    /// <summary>Returns the rules with one of the payoff's parameters moved.</summary>
    /// <remarks>
    /// A second-order Greek includes how the best rule moves. So it is learned again on either side, on the same draws
    /// and at the first step that is asked for, which is the longest. Shorter steps lie between.
    /// </remarks>
    public Policy PolicyOf(ContractUnderModel terms, int parameter, double step)
    {
        Rule Moved(Right right)
        {
            Lesson own = LessonOf(terms, right);
            Rule At(double move) => learner.Learn(() => Rehearse(terms, right, (parameter, move)), own.Paths).Rule;
            (Rule from, Rule to, double span) =
                Once(right, $"moved in {parameter}", () => Tuple.Create(At(-step), At(step), 2 * step));
            return own.Rule.Moved(from, to, step / span);
        }

        return new([.. terms.Rights.Select(right => (right, Moved(right)))]);
    }

    public static Rehearsal Rehearse(ContractUnderModel terms, Right right, (int Parameter, double Step)? move = null)
    {
        var kernel = new StagedKernel(terms, wantsShocks: false, hasRules: false);
        if (move is var (parameter, step))
        {
            kernel.Moved(parameter, step, out _);
        }

        return new(kernel, right);
    }

    private T Once<T>(Right right, string which, Func<T> learn)
        where T : class
    {
        string key = $"Leg {string.Join('.', right.Legs)} with {right.Dates.Length} dates, {which}";
        lock (known)
        {
            return (T)(known.GetValueOrDefault(key) ?? (known[key] = learn()));
        }
    }
}
