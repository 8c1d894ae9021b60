using PayoffDsl.Exercise.Learning;
using PayoffDsl.Exercise.Regression;
using PayoffDsl.Sampling;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Stopping;

/// <summary>Measures how much each Greek owes to the luck of the paths that the rule was learned from.</summary>
/// <remarks>
/// A small error in the boundary costs a price only its square, but it moves a Greek in proportion. So a few rougher
/// rules are learned on other draws, and the spread of their Greeks on common paths is scaled down to the real one.
/// </remarks>
internal static class RuleNoise
{
    // The rough rules, the real one's paths for each of theirs, and the run's samples for each that tries them.
    private const int Rules = 6, Rougher = 8, SamplesPerPath = 32;
    private const int FewestPaths = 2048, GroupsPerCall = 4;

    /// <summary>Returns the deviation of each Greek, by name, and the paths that it took.</summary>
    /// <param name="terms">The payoff.</param>
    /// <param name="paths">Those that its rules were learned from.</param>
    /// <param name="samples">Those of its Greeks.</param>
    public static (Dictionary<string, double> Deviations, long Evaluations) Of(
        ContractUnderModel terms, int paths, long samples)
    {
        (long seed, Crew crew) = (terms.Tutor.Learner.Seed, terms.Tutor.Learner.Crew);
        int groups = (int)Math.Max(samples / SamplesPerPath, FewestPaths) / Lanes.Count;
        var found = new (IReadOnlyList<KernelParameter> Names, double[] Greeks, long Learned)[Rules];
        crew.ForEachBlock(Rules, (_, rule) =>
        {
            var learner = new Learner(SideSeed.Of(seed, rule + 1), 0, null, crew with { Threads = 1 });
            var tutor = new Tutor(learner, paths / Rougher);
            PayoffKernel kernel =
                new ContractUnderModel(terms.Contract, terms.Model, terms.FlowDates, tutor).CreateKernel();
            found[rule] = (kernel.DescribeParameters(), Greeks(kernel, seed, groups, crew), learner.Evaluations);
        });

        double scale =
            Math.Sqrt((double)Math.Max(paths / Rougher, Learner.FewestPaths) / paths) * Greek.Allowance(Rules);
        double Deviation(int greek) => Math.Sqrt(Moments.Of([.. found.Select(rule => rule.Greeks[greek])]).Variance);
        return (
            found[0].Names.Index().ToDictionary(each => each.Item.Name, each => scale * Deviation(each.Index)),
            found.Sum(rule => rule.Learned + ((long)groups * Lanes.Count)));
    }

    private static double[] Greeks(PayoffKernel kernel, long seed, int groups, Crew crew)
    {
        var draws = new RandomPoints(new NormalStream(seed, StreamPurpose.Learning, 3), kernel.Dimension);
        Lanes[] z = new Lanes[GroupsPerCall * kernel.Dimension], sums = new Lanes[kernel.DescribeParameters().Count];
        Lanes[] weights = new Lanes[GroupsPerCall], values = new Lanes[GroupsPerCall];
        int calls = groups / GroupsPerCall;
        weights.AsSpan().Fill(Lanes.One / (calls * GroupsPerCall * Lanes.Count));
        for (int call = 0; call < calls; call++)
        {
            crew.CancellationToken.ThrowIfCancellationRequested();
            draws.Fill(call * GroupsPerCall, GroupsPerCall, z);
            kernel.AccumulateGreeks(z, weights, values);
        }

        kernel.CollectGreeks(sums);
        return Array.ConvertAll(sums, Vector512.Sum);
    }
}
