using PayoffDsl.Contracts;

namespace PayoffDsl.Scenarios;

/// <summary>A contract that asks whether a party stops it: the whole one, or a leg of a portfolio.</summary>
/// <param name="Legs">The number of the leg in each portfolio on the way to it.</param>
/// <param name="Weight">How many of it are held.</param>
/// <param name="Dates">Its own.</param>
internal sealed record Right(int[] Legs, double Weight, double[] Dates)
{
    /// <exception cref="ArgumentException">A contract calls one that asks.</exception>
    public static IEnumerable<Right> In(IContract contract, ContractKernel kernel)
    {
        if (contract is Portfolio)
        {
            return kernel.Legs.SelectMany((leg, number) => In(leg.Terms.Contract, leg.Kernel)
                .Select(right => new Right([number, .. right.Legs], leg.Weight * right.Weight, right.Dates)));
        }

        return kernel.Legs.FirstOrDefault(leg => leg.Kernel.Asks) is { } held
            ? throw new ArgumentException(
                $"{contract.GetType().Name} calls a {held.Terms.Contract.GetType().Name}, which can be stopped " +
                "early and so needs a rule of its own. Put the legs in a Portfolio.")
            : kernel.Asks ? [new([], 1, [.. contract.Dates])] : [];
    }

    /// <summary>Returns the legs on the way to it, from the outermost.</summary>
    public IEnumerable<LegKernel> RouteIn(ContractKernel whole)
    {
        foreach (int number in Legs)
        {
            LegKernel leg = whole.Legs.ElementAt(number);
            whole = leg.Kernel;
            yield return leg;
        }
    }

    public ContractKernel KernelIn(ContractKernel whole) => RouteIn(whole).LastOrDefault()?.Kernel ?? whole;
}
