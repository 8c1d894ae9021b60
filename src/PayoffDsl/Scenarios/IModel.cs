using System.ComponentModel;

namespace PayoffDsl;

/// <summary>Maps independent standard normals to a scenario. <see cref="ModelAttribute"/> implements it.</summary>
public interface IModel
{
    /// <summary>The number of assets.</summary>
    int Assets { get; }

    /// <summary>Returns the number of normals that one scenario takes.</summary>
    /// <param name="dates">Years from today, in order. They may include today, and may repeat.</param>
    int Dimension(ReadOnlySpan<double> dates);

    /// <summary>Writes one scenario.</summary>
    /// <param name="dates">Years from today, in order. They may include today, and may repeat.</param>
    /// <param name="z">As many normals as <see cref="Dimension"/> gives for these dates.</param>
    /// <param name="scenario">Takes every asset's spot and the discount factor on every date.</param>
    void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario);

    /// <summary>Part of the generator's private channel to the runtime: does the model's path-invariant work.</summary>
    /// <param name="reused">A kernel that this method made for the same contract kernel, or null.</param>
    /// <param name="contract">The contract to pay.</param>
    /// <param name="dimension">The number of normals, the model's and then the contract's.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    ModelKernel PrepareKernel(ModelKernel? reused, ContractKernel contract, int dimension);
}
