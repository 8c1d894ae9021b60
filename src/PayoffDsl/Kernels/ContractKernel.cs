using System.ComponentModel;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: a contract's code, which a model's kernel calls on one
/// group of scenarios between its own forward and backward sweeps.
/// </summary>
/// <param name="scenario">Where the scenarios are.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ContractKernel(ScenarioBuffers scenario)
{
    /// <summary>Where the scenarios are.</summary>
    public ScenarioBuffers Scenario { get; } = scenario;

    /// <summary>False when the contract is known to be continuous in its scenario.</summary>
    public virtual bool MayJump => false;

    /// <summary>Whether the contract needs <see cref="ScenarioBuffers.Variances"/>.</summary>
    public virtual bool ReadsVariances => false;

    /// <summary>Whether the contract needs <see cref="ScenarioBuffers.InitialSpots"/>.</summary>
    public virtual bool ReadsInitialSpots => false;

    /// <summary>Returns a contract as a payoff on the model's draws.</summary>
    public static IPayoff Under(IContract contract, IModel model) => new ModelledPayoff(contract, model);

    /// <summary>Returns the group's values.</summary>
    public abstract Lanes Evaluate();

    /// <summary>Returns the group's values, and adds their derivatives to the scenarios' adjoints.</summary>
    public abstract Lanes Differentiate();

    /// <summary>
    /// Returns the group's values, and adds their weighted derivatives to the scenarios' adjoints and to the
    /// parameters' running sums.
    /// </summary>
    public abstract Lanes AccumulateGreeks(Lanes weight);

    /// <summary>Evaluates one scalar scenario, and appends the branches that it takes to the log.</summary>
    public abstract double Trace(BranchLog log);

    /// <summary>Lists the parameters, in the order that <see cref="CollectGreeks"/> writes them.</summary>
    /// <param name="datesUnavailable">Why the model has no derivative in the dates, or null when it has.</param>
    public abstract IReadOnlyList<KernelParameter> DescribeParameters(string? datesUnavailable);

    /// <summary>As <see cref="PayoffKernel.CollectGreeks"/>. The model's must have been collected first.</summary>
    public abstract void CollectGreeks(Span<Lanes> sums);
}
