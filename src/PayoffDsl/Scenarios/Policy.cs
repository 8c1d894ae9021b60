using PayoffDsl.Exercise.Rules;
using PayoffDsl.Language;

namespace PayoffDsl.Scenarios;

/// <summary>A rule for each of a payoff's rights.</summary>
internal sealed class Policy(IReadOnlyList<(Right Right, Rule Rule)> rules)
{
    /// <summary>The answers for the contract's own method.</summary>
    public IScalarAnswers Answers => field ??= Within(rules, 0);

    public void Install(ContractKernel whole)
    {
        foreach ((Right right, Rule rule) in rules)
        {
            ScenarioBuffers scenario = right.KernelIn(whole).Scenario;
            scenario.Questions.Answers = rule.On(scenario);
        }
    }

    private static IScalarAnswers Within(IEnumerable<(Right Right, Rule Rule)> some, int depth) =>
        some.First() is var (right, rule) && right.Legs.Length == depth ? rule : new OfPortfolio(
            some.GroupBy(each => each.Right.Legs[depth]).ToDictionary(leg => leg.Key, leg => Within(leg, depth + 1)));

    private sealed class OfPortfolio(Dictionary<int, IScalarAnswers> legs) : IScalarAnswers
    {
        public bool Stops(
            in Scenario s, ExerciseParty party, int date, double proceeds, scoped ReadOnlySpan<double> state) =>
            false;

        public IScalarAnswers? OfLeg(int leg) => legs.GetValueOrDefault(leg);
    }
}
