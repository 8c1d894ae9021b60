using PayoffDsl.Exercise.Learning;
using PayoffDsl.Exercise.Regression;
using PayoffDsl.Exercise.Rules;

namespace PayoffDsl.Scenarios;

/// <summary>
/// Keeps the rules of one call, each learned when it is first needed. A rule goes with a contract's dates, so it serves
/// on all of a model's time steps.
/// </summary>
internal sealed class Tutor(Learner learner)
{
    // For a payoff that is evaluated or annealed with no price around it.
    private const long UsualSamples = 1 << 18;

    private readonly Dictionary<(string Right, int Parameter), object> known = [];

    public Learner Learner => learner;

    public static Tutor Usual() => new(new Learner(0, UsualSamples, null, new Crew(1, CancellationToken.None)));

    public Lesson LessonOf(ContractUnderModel terms, Right right) =>
        Once(right, -1, () => learner.Learn(() => Rehearse(terms, right)));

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
            (Rule from, Rule to, double span) = Once(right, parameter, () => Tuple.Create(At(-step), At(step), 2 * step));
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

        return new(kernel, right.Legs);
    }

    private T Once<T>(Right right, int parameter, Func<T> learn)
        where T : class
    {
        (string, int) key = ($"{string.Join('.', right.Legs)}:{right.Dates.Length}", parameter);
        lock (known)
        {
            return (T)(known.GetValueOrDefault(key) ?? (known[key] = learn()));
        }
    }
}
