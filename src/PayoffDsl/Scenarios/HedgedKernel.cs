using System.Runtime.CompilerServices;
using PayoffDsl.Exercise;

namespace PayoffDsl.Scenarios;

/// <summary>
/// A contract that can be stopped early, less what its rules' hedges gain. Its gradient is the contract's own, with
/// the values that go with that, so the searches of a payoff's tails see the payoff.
/// </summary>
internal sealed class HedgedKernel : PayoffKernel
{
    private readonly Lanes[] z;
    private readonly (double Weight, HedgedAnswers Answers)[] rights;

    public HedgedKernel(ContractUnderModel terms)
    {
        (Parts, Dimension, z) = (new JoinedKernel(terms), terms.Dimension, new Lanes[terms.Dimension]);
        rights = [.. terms.Rights.Select(right => (right.Weight, Install(terms, right)))];
    }

    public JoinedKernel Parts { get; }

    public override int ChannelVersion => Parts.ChannelVersion;

    public override bool MayJump => Parts.MayJump;

    internal override IEnumerable<Notice> Caveats => Parts.Caveats;

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values) => Run(draws, [], values);

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients)
    {
        Parts.Differentiate(draws, values, gradients);
        TakeGains();
    }

    public override IReadOnlyList<KernelParameter> DescribeParameters() => Parts.DescribeParameters();

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values) =>
        Run(draws, weights, values);

    public override void CollectGreeks(Span<Lanes> sums) => Parts.CollectGreeks(sums);

    public override void MoveParameters(Span<double> steps) => Parts.MoveParameters(steps);

    internal override PayoffKernel ForWatching() => Parts.ForWatching();

    private HedgedAnswers Install(ContractUnderModel terms, Right right)
    {
        ScenarioBuffers scenario = right.KernelIn(Parts.Contract).Scenario;
        HedgedAnswers answers =
            new(scenario, terms.Tutor.LessonOf(terms, right).Rule, terms.Tutor.ShocksOf(terms, right), z);
        scenario.Questions.Answers = answers;
        return answers;
    }

    [MethodImpl(Compiled.Apart)]
    private void Run(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values)
    {
        for (int group = 0; group < values.Length; group++)
        {
            draws.Slice(group * Dimension, Dimension).CopyTo(z);
            if (weights.IsEmpty)
            {
                Parts.Evaluate(z, values.Slice(group, 1));
            }
            else
            {
                Parts.AccumulateGreeks(z, weights.Slice(group, 1), values.Slice(group, 1));
            }

            values[group] -= TakeGains();
        }
    }

    [MethodImpl(Compiled.Apart)]
    private Lanes TakeGains()
    {
        Lanes total = Lanes.Zero;
        foreach ((double weight, HedgedAnswers answers) in rights)
        {
            total += answers.TakeGains() * weight;
        }

        return total;
    }
}
