using System.ComponentModel;

namespace PayoffDsl;

/// <summary>
/// A discounted payoff as a function of a scenario, which any model can supply. <see cref="PayoffAttribute"/>
/// implements it for a type with <c>Dates</c> and <c>double Evaluate(Scenario s)</c>.
/// </summary>
public interface IContract
{
    /// <summary>Years from today, in order. They may include today, and may repeat.</summary>
    IReadOnlyList<double> Dates { get; }

    /// <summary>How many normals of its own the contract reads through <see cref="Scenario.Normal"/>.</summary>
    int ExtraNormals { get; }

    /// <summary>Returns the payoff in one scenario.</summary>
    double Evaluate(Scenario s);

    /// <summary>Returns the contract as a payoff on the model's draws.</summary>
    /// <exception cref="ArgumentException">
    /// The dates are missing, negative or out of order, or the contract reads something that the model does not supply.
    /// </exception>
    IPayoff Under(IModel model);

    /// <summary>
    /// Part of the generator's private channel to the runtime: does the contract's path-invariant work.
    /// </summary>
    /// <param name="reused">A kernel that this method made for the same buffers, or null.</param>
    /// <param name="scenario">Where the scenarios will be.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    ContractKernel PrepareKernel(ContractKernel? reused, ScenarioBuffers scenario);
}
