namespace PayoffDsl.Kernels;

/// <summary>A payoff that may have learned hedges along with a rule for early exercise.</summary>
internal interface IHedgedPayoff
{
    /// <summary>Whether those hedges are likely to gain more than any change of the draws.</summary>
    bool IsWorthHedging { get; }

    /// <summary>
    /// Returns a kernel with the same mean and the same Greeks, whose values have the gains taken off.
    /// </summary>
    PayoffKernel CreateHedgedKernel();
}
