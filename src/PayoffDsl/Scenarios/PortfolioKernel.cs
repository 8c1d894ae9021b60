using System.Runtime.CompilerServices;

namespace PayoffDsl.Scenarios;

/// <summary>Runs the kernels of a portfolio's legs one after another, and adds up what they give.</summary>
internal sealed class PortfolioKernel(IReadOnlyList<PortfolioLeg> terms, ScenarioBuffers scenario)
    : ContractKernel(scenario)
{
    private const string SharedDate =
        "one of this leg's dates occurs twice in the portfolio, and the two derivatives in it cannot be told apart. "
        + "Price the leg alone for it";

    private readonly LegKernel[] legs = [.. terms.Select(leg => new LegKernel(leg, scenario))];
    private bool isDescribed;

    public override int ChannelVersion => legs.Min(leg => leg.Kernel.ChannelVersion);

    public override bool MayJump => Array.Exists(legs, leg => leg.Kernel.MayJump);

    public override bool Asks => Array.Exists(legs, leg => leg.Kernel.Asks);

    public override bool ReadsVariances => Array.Exists(legs, leg => leg.Kernel.ReadsVariances);

    public override bool ReadsInitialSpots => Array.Exists(legs, leg => leg.Kernel.ReadsInitialSpots);

    internal override IEnumerable<LegKernel> Legs => legs;

    public PortfolioKernel Refresh()
    {
        Array.ForEach(legs, leg => leg.Refresh());
        isDescribed = false;
        return this;
    }

    public override Lanes Evaluate() => Sum(0, static (leg, _) => leg.Load().Evaluate());

    public override Lanes Differentiate() =>
        Sum(0, static (leg, _) => PulledBack(leg, leg.Load().Differentiate(), leg.Weight));

    public override Lanes AccumulateGreeks(Lanes weight) => Sum(weight, static (leg, weight) =>
        Weighed(leg, leg.Load().AccumulateGreeks(weight * leg.Weight), weight));

    // A leg copies whole groups. The adjoints of the parts that it did not run are zero.
    public override Narrow Evaluate(int part) =>
        Part(Sum(part, static (leg, part) => Whole(leg.Load().Evaluate(part), part)), part);

    public override Narrow Differentiate(int part) => Part(
        Sum(part, static (leg, part) => PulledBack(leg, Whole(leg.Load().Differentiate(part), part), leg.Weight)),
        part);

    public override Narrow AccumulateGreeks(Narrow weight, int part) => Part(
        Sum((weight, part), static (leg, given) => Weighed(
            leg,
            Whole(leg.Load().AccumulateGreeks(given.weight * leg.Weight, given.part), given.part),
            Whole(given.weight, given.part))),
        part);

    public override Lanes Watch(DecisionLog log) => Sum(log, static (leg, log) => leg.Load().Watch(log));

    // A margin is the leg's own, however many of the leg are held.
    public override Lanes DifferentiateMargins(DecisionLog log) =>
        Sum(log, static (leg, log) => PulledBack(leg, leg.Load().DifferentiateMargins(log), 1));

    public override IReadOnlyList<KernelParameter> DescribeParameters(string? datesUnavailable)
    {
        ILookup<int, int> uses = legs.SelectMany(leg => leg.Terms.Places).ToLookup(place => place);
        List<KernelParameter> listed = [];
        foreach ((int i, LegKernel leg) in legs.Index())
        {
            bool sharesDate = leg.Terms.Places.Any(place => uses[place].Count() > 1);
            IReadOnlyList<KernelParameter> own =
                leg.Kernel.DescribeParameters(datesUnavailable ?? (sharesDate ? SharedDate : null));
            leg.ParameterCount = own.Count;
            listed.Add(new($"Weights[{i}]"));
            listed.AddRange(own.Select(parameter => parameter with { Name = $"Legs[{i}].{parameter.Name}" }));
        }

        isDescribed = true;
        return listed;
    }

    public override void CollectGreeks(Span<Lanes> sums)
    {
        foreach (LegKernel leg in Described())
        {
            (sums[0], leg.WeightBar) = (leg.WeightBar, Lanes.Zero);
            leg.Collect(sums.Slice(1, leg.ParameterCount));
            sums = sums[(1 + leg.ParameterCount)..];
        }
    }

    public override void MoveParameters(Span<double> steps)
    {
        foreach (LegKernel leg in Described())
        {
            steps[0] = leg.Weight += steps[0];
            leg.CopyDates();
            leg.Kernel.MoveParameters(steps.Slice(1, leg.ParameterCount));
            steps = steps[(1 + leg.ParameterCount)..];
        }
    }

    private static Lanes PulledBack(LegKernel leg, Lanes value, double factor)
    {
        leg.PullBack(Vector512.Create(factor));
        return value;
    }

    private static Lanes Weighed(LegKernel leg, Lanes value, Lanes weight)
    {
        leg.WeightBar += LaneMath.Chain(weight, value);
        return PulledBack(leg, value, 1);
    }

    private static Narrow Part(Lanes group, int part) => NarrowMath.Part(ref group, part);

    private static Lanes Whole(Narrow value, int part)
    {
        Lanes group = Lanes.Zero;
        NarrowMath.Part(ref group, part) = value;
        return group;
    }

    private LegKernel[] Described()
    {
        _ = isDescribed ? null : DescribeParameters(null);
        return legs;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Sum<T>(T state, Func<LegKernel, T, Lanes> run)
    {
        Lanes total = Lanes.Zero;
        foreach (LegKernel leg in legs)
        {
            total += run(leg, state) * leg.Weight;
        }

        return total;
    }
}
