using System.ComponentModel;

namespace PayoffDsl;

/// <summary>Part of the generator's private channel to the runtime: a payoff that has a SIMD kernel.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ICompiledPayoff : IPayoff
{
    /// <summary>Returns a new kernel, with the payoff's path-invariant work done.</summary>
    PayoffKernel CreateKernel();
}
