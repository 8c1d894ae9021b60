namespace PayoffDsl.Scenarios;

/// <summary>
/// Stands for a contract in a model's kernel, and pays nothing. The model then only writes its scenario, or takes
/// back the adjoints that are there already, and its caller runs the contract between the two.
/// </summary>
internal sealed class IdleContract(ContractKernel contract) : ContractKernel(contract.Scenario)
{
    public override bool Asks => contract.Asks;

    public override bool ReadsVariances => contract.ReadsVariances;

    public override bool ReadsInitialSpots => contract.ReadsInitialSpots;

    public override Lanes Evaluate() => default;

    public override Lanes Differentiate() => default;

    public override Lanes AccumulateGreeks(Lanes weight) => default;

    public override Narrow Evaluate(int part) => default;

    public override Narrow Differentiate(int part) => default;

    public override Narrow AccumulateGreeks(Narrow weight, int part) => default;

    public override IReadOnlyList<KernelParameter> DescribeParameters(string? datesUnavailable) => [];

    public override void CollectGreeks(Span<Lanes> sums)
    {
    }
}
