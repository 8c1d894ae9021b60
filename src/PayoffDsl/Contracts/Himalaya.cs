using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// On each date, the remaining asset that has done best has its price recorded and is removed. Pays a
/// call on the mean of the recorded prices. With every spot at 1, they are performances.
/// </summary>
/// <param name="Strike">The strike.</param>
/// <param name="Dates">No more dates than there are assets. It pays on the last.</param>
[Payoff]
public sealed partial record Himalaya(double Strike, double[] Dates) : ICheckedContract
{
    /// <summary>The prices that performances are measured from. The default is today's.</summary>
    public double[]? InitialLevels { get; init; }

    int? ICheckedContract.Assets => null;

    (double, string)? ICheckedContract.Start => Starts.Unless(InitialLevels, nameof(InitialLevels));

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
                double performance = s.Performance(date, asset, InitialLevels);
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

    void ICheckedContract.Check(Setting setting)
    {
        Require.Finite(Strike);
        (int count, int assets) = (setting.Dates(Dates).Length, setting.Assets);
        Require.That(count <= assets, count, "The length of Dates", $"at most the {assets} assets");
        TermChecks.InitialLevels(InitialLevels, setting, Dates);
    }
}
