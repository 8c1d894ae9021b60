using PayoffDsl.Exercise.Surveys;

namespace PayoffDsl.Scenarios;

/// <summary>A contract, or one leg of a portfolio, on the whole one's paths.</summary>
internal sealed class Rehearsal : IRehearsal
{
    private readonly StagedKernel kernel;
    private readonly LegKernel[] route;
    private readonly ContractKernel contract;
    private readonly DecisionLog log = new() { SeedsProceeds = true };

    /// <param name="kernel">The whole, with no rules.</param>
    /// <param name="right">Which part of it.</param>
    public Rehearsal(StagedKernel kernel, Right right) =>
        (this.kernel, contract, route) = (kernel, right.KernelIn(kernel.Contract), [.. right.RouteIn(kernel.Contract)]);

    public int Dimension => kernel.Dimension;

    public ScenarioBuffers Scenario => contract.Scenario;

    public bool IsShipped => kernel.Terms.Model is IShippedModel;

    public int NormalsThrough(int date)
    {
        double time = Scenario.Dates.Items<double>()[date];
        return kernel.Terms.Model.Dimension([.. kernel.Terms.Dates.ToArray().Where(each => each <= time)]);
    }

    public void Simulate(ReadOnlySpan<Lanes> z)
    {
        kernel.Simulate(z);
        foreach (LegKernel leg in route)
        {
            leg.Load();
        }
    }

    public Lanes Pay() => contract.Evaluate();

    public Lanes Differentiate() => contract.Differentiate();

    public void DifferentiateProceeds()
    {
        log.Rewind();
        contract.DifferentiateMargins(log);
    }

    public void PullBack(ReadOnlySpan<Lanes> z, Span<Lanes> zBar)
    {
        for (int depth = route.Length - 1; depth >= 0; depth--)
        {
            route[depth].PullBack(Lanes.One);
            route[depth].PullBackStates();
        }

        kernel.PullBack(z, zBar);
    }
}
