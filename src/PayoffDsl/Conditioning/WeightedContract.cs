using System.Runtime.CompilerServices;

namespace PayoffDsl.Conditioning;

/// <summary>What a surviving model calls: a contract, times the model's weight and plus what the model adds.</summary>
/// <remarks>Only a sweep for Greeks takes a weight, so one for the gradient fills the running sums too.</remarks>
internal sealed class WeightedContract(ContractKernel contract) : ContractKernel(contract.Scenario)
{
    private const int Weight = 0, Added = 1;

    private Lanes paid;

    /// <summary>The contract's own values on the last group.</summary>
    public Lanes Paid => paid;

    public override bool ReadsVariances => contract.ReadsVariances;

    public override bool ReadsInitialSpots => contract.ReadsInitialSpots;

    public static Lanes WeightOf(ScenarioBuffers scenario) => scenario.Weighting.Items<Lanes>()[Weight];

    [MethodImpl(Compiled.Apart)]
    public static Lanes Weigh(ScenarioBuffers scenario, Lanes value) =>
        LaneMath.Chain(WeightOf(scenario), value) + scenario.Weighting.Items<Lanes>()[Added];

    public override Lanes Evaluate() => Weigh(Scenario, paid = contract.Evaluate());

    public override Narrow Evaluate(int part) => Weigh(contract.Evaluate(part), part);

    public override Lanes Differentiate() => AccumulateGreeks(Lanes.One);

    public override Narrow Differentiate(int part) => AccumulateGreeks(Narrow.One, part);

    public override Lanes AccumulateGreeks(Lanes weight)
    {
        paid = contract.AccumulateGreeks(weight * WeightOf(Scenario));
        Span<Lanes> adjoints = Scenario.WeightingBar.Items<Lanes>();
        (adjoints[Weight], adjoints[Added]) = (LaneMath.Chain(weight, paid), weight);
        return Weigh(Scenario, paid);
    }

    public override Narrow AccumulateGreeks(Narrow weight, int part)
    {
        Narrow value = contract.AccumulateGreeks(weight * Part(Scenario.Weighting, Weight, part), part);
        Part(Scenario.WeightingBar, Weight, part) = NarrowMath.Chain(weight, value);
        Part(Scenario.WeightingBar, Added, part) = weight;
        return Weigh(value, part);
    }

    public override IReadOnlyList<KernelParameter> DescribeParameters(string? datesUnavailable) => [];

    public override void CollectGreeks(Span<Lanes> sums)
    {
    }

    private static ref Narrow Part(KernelArray pair, int item, int part) =>
        ref NarrowMath.Part(ref pair.Items<Lanes>()[item], part);

    private Narrow Weigh(Narrow value, int part)
    {
        NarrowMath.Part(ref paid, part) = value;
        return NarrowMath.Chain(Part(Scenario.Weighting, Weight, part), value) + Part(Scenario.Weighting, Added, part);
    }
}
