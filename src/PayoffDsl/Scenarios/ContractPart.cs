using PayoffDsl.Contracts;

namespace PayoffDsl.Scenarios;

/// <summary>A contract, or one of its legs at any depth.</summary>
/// <param name="Contract">The contract or the leg.</param>
/// <param name="FixedBy">The contract that calls it, if that has no way to make itself again on other steps.</param>
internal sealed record ContractPart(IContract Contract, IContract? FixedBy)
{
    public static IEnumerable<ContractPart> Of(IContract contract, ContractKernel kernel, IContract? fixedBy = null)
    {
        IContract? fixesLegs = fixedBy ?? (contract is Portfolio ? null : contract);
        IEnumerable<ContractPart> legs = kernel.Legs.SelectMany(leg => Of(leg.Terms.Contract, leg.Kernel, fixesLegs));

        // A stepped contract answers for the steps of all that it holds.
        return legs.Select(leg => contract is ISteppedContract ? leg with { FixedBy = null } : leg)
            .Prepend(new(contract, fixedBy));
    }
}
