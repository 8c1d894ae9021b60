using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// On each date, the remaining asset that has done best since today has its price recorded and is removed. Pays a
/// call on the mean of the recorded prices. With every spot at 1, they are performances.
/// </summary>
/// <param name="Strike">The strike.</param>
/// <param name="Dates">No more dates than there are assets. It pays on the last.</param>
[Payoff]
public sealed partial record Himalaya(double Strike, double[] Dates) : ICheckedContract
{
    int? ICheckedContract.Assets => null;

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        Span<bool> removed = stackalloc bool[s.Assets];
        double sum = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            (double best, double price, int winner) = (-1, 0, 0);
            for (int asset = 0; asset < s.Assets; asset++)
            {
                double performance = s.Spot(date, asset) / s.InitialSpot(asset);
                if (!removed[asset] && performance > best)
                {
                    (best, price, winner) = (performance, s.Spot(date, asset), asset);
                }
            }

            removed[winner] = true;
            sum += price;
        }

        return s.Discount(Dates.Length - 1) * Math.Max(0, sum / Dates.Length - Strike);
    }

    void ICheckedContract.Check(int assets)
    {
        Require.Finite(Strike);
        Require.That(
            Require.Dates(Dates).Length <= assets, Dates.Length, "The length of Dates", $"at most the {assets} assets");
    }
}
