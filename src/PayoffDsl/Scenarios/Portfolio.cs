using System.Buffers;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// A weighted sum of contracts from any assembly, as one contract on the union of their dates. Its Greeks are named
/// <c>Legs[0].Strike</c> and so on, and the one in <c>Weights[0]</c> is that leg's own price.
/// </summary>
public sealed class Portfolio : IContract, ICheckedContract
{
    private readonly double[] dates;
    private readonly int extraNormals;

    /// <summary>Adds up contracts.</summary>
    /// <param name="legs">Each contract, with how many of it are held. A short position has a negative weight.</param>
    /// <exception cref="ArgumentException">There is no leg, or one has a bad weight or bad dates.</exception>
    public Portfolio(params IEnumerable<(double Weight, IContract Contract)> legs)
    {
        ArgumentNullException.ThrowIfNull(legs);
        (double Weight, IContract Contract)[] given = [.. legs];
        Require.That(given.Length > 0, given.Length, "The number of legs", "positive");
        double[][] ownDates = [.. given.Select((leg, i) => CheckedDates(leg.Weight, leg.Contract, i))];
        dates = [.. ownDates.SelectMany(own => own).Distinct().Order()];
        var legsSoFar = new List<PortfolioLeg>();
        foreach (((double weight, IContract contract), double[] own) in given.Zip(ownDates))
        {
            int[] places = Array.ConvertAll(own, date => Array.BinarySearch(dates, date));
            legsSoFar.Add(new(weight, contract, own, places, extraNormals..(extraNormals += contract.ExtraNormals)));
        }

        Legs = legsSoFar;
    }

    /// <summary>Every date of any leg, once and in order.</summary>
    /// <exception cref="InvalidOperationException">A leg's dates have changed.</exception>
    public IReadOnlyList<double> Dates => Legs.All(leg => leg.Contract.Dates.SequenceEqual(leg.Dates))
        ? [.. dates]
        : throw new InvalidOperationException("A leg's dates changed after the Portfolio was made. Make it again.");

    int IContract.ExtraNormals => extraNormals;

    int? ICheckedContract.Assets => null;

    internal IReadOnlyList<PortfolioLeg> Legs { get; }

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double total = 0;
        for (int number = 0; number < Legs.Count; number++)
        {
            PortfolioLeg leg = Legs[number];
            double[] room = ArrayPool<double>.Shared.Rent(leg.Places.Length * s.RoomPerDate);
            total += leg.Weight * leg.Contract.Evaluate(s.Part(number, leg.Places, leg.Normals, room));
            ArrayPool<double>.Shared.Return(room);
        }

        return total;
    }

    /// <inheritdoc/>
    public IPayoff Under(IModel model) => ContractKernel.Under(this, model);

    ContractKernel IContract.PrepareKernel(ContractKernel? reused, ScenarioBuffers scenario) =>
        ((PortfolioKernel?)reused)?.Refresh() ?? new PortfolioKernel(Legs, scenario);

    void ICheckedContract.Check(Setting setting)
    {
        foreach ((int leg, PortfolioLeg terms) in Legs.Index())
        {
            setting.Check(terms.Contract, $"Legs[{leg}]");
        }
    }

    IContract ICheckedContract.Around(IEnumerable<double> changes) => new Portfolio(
        Legs.Select(leg => (leg.Weight, (leg.Contract as ICheckedContract)?.Around(changes) ?? leg.Contract)));

    /// <summary>Lists the contracts in a portfolio at any depth, or else the one contract.</summary>
    internal static IEnumerable<IContract> Leaves(IContract contract) =>
        contract is Portfolio portfolio ? portfolio.Legs.SelectMany(leg => Leaves(leg.Contract)) : [contract];

    private static double[] CheckedDates(double weight, IContract contract, int leg)
    {
        ArgumentNullException.ThrowIfNull(contract, $"Legs[{leg}]");
        Require.That(double.IsFinite(weight), weight, $"Weights[{leg}]", "finite");
        Require.That(contract.ExtraNormals >= 0, contract.ExtraNormals, $"Legs[{leg}].ExtraNormals", "zero or more");
        if (contract is ICheckedContract { Assets: { } assets })
        {
            // First, so that a bad date is named by its term.
            new Setting(assets, HasPast: true).Check(contract, $"Legs[{leg}]");
        }

        return Require.Dates([.. contract.Dates], $"Legs[{leg}].Dates", mayBePast: true);
    }
}
