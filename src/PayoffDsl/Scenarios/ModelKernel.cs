using System.ComponentModel;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: a model's kernel, which pays a contract on each scenario.
/// Its parameters are the model's alone.
/// </summary>
/// <param name="contract">The contract.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ModelKernel(ContractKernel contract) : PayoffKernel
{
    /// <summary>The contract.</summary>
    public ContractKernel Contract { get; } = contract;

    /// <summary>Where the scenarios go.</summary>
    public ScenarioBuffers Scenario { get; } = contract.Scenario;

    /// <summary>Why the model has no derivative in the dates, or null when it has.</summary>
    public virtual string? DatesUnavailable => null;

    /// <summary>Checks and sets the number of normals: the model's, and then the contract's.</summary>
    public void SetDimension(int dimension) => Dimension = KernelLimits.CheckDimension(dimension);
}
