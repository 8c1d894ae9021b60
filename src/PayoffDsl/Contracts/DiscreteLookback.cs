using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>An option on the highest or the lowest price, watched only on the given dates.</summary>
/// <param name="Dates">When the price is watched; include 0 for today. The option expires on the last.</param>
/// <param name="Type">A call or a put.</param>
/// <param name="Strike">
/// With a strike, a call pays on the highest price and a put on the lowest. Without one, a call buys at the lowest
/// price and a put sells at the highest.
/// </param>
/// <param name="PriorExtremum">The highest or the lowest price so far, whichever the option pays on.</param>
[Payoff]
public sealed partial record DiscreteLookback(
    double[] Dates,
    OptionType Type = OptionType.Call,
    double? Strike = null,
    double? PriorExtremum = null) : ICheckedContract
{
    // 1 when the option pays on the highest price, and -1 when on the lowest.
    private int Side => Strike is null ? -(int)Type : (int)Type;

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double farthest = Side * (PriorExtremum ?? s.Spot(0));
        for (int date = 0; date < Dates.Length; date++)
        {
            farthest = Math.Max(farthest, Side * s.Spot(date));
        }

        int last = Dates.Length - 1;
        return s.Discount(last) * Math.Max(0, farthest - Side * (Strike ?? s.Spot(last)));
    }

    void ICheckedContract.Check(Setting setting) =>
        TermChecks.Lookback(Strike, setting.Dates(Dates)[^1], Type, PriorExtremum);
}
