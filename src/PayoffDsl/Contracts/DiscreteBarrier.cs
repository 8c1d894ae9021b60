using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>A call or a put with a barrier that is watched only on the given dates.</summary>
/// <param name="Kind">The side of the barrier, and what touching it does.</param>
/// <param name="Barrier">The level of the barrier.</param>
/// <param name="Strike">The strike.</param>
/// <param name="Dates">When the barrier is watched. The option expires on the last.</param>
/// <param name="Type">A call or a put.</param>
/// <param name="Rebate">Paid on the date of a knock-out, or at expiry if there was no knock-in.</param>
/// <param name="Smoothing">
/// The width, in units of the price, of the band over which a jump is smoothed. At zero the contract is exact, and
/// its Greeks are biased and come with a warning.
/// </param>
[Payoff]
public sealed partial record DiscreteBarrier(
    BarrierKind Kind,
    double Barrier,
    double Strike,
    double[] Dates,
    OptionType Type = OptionType.Call,
    double Rebate = 0,
    double Smoothing = 0) : ICheckedContract
{
    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double untouched = 1, paidAtTouch = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            double clear = Terms.Above(Kind.Side() * (s.Spot(date) - Barrier), Smoothing);
            paidAtTouch += untouched * (1 - clear) * s.Discount(date);
            untouched *= clear;
        }

        double discount = s.Discount(Dates.Length - 1);
        double option = discount * Math.Max(0, (int)Type * (s.Spot(Dates.Length - 1) - Strike));
        return Kind.KnocksOut()
            ? untouched * option + paidAtTouch * Rebate
            : (1 - untouched) * option + untouched * discount * Rebate;
    }

    void ICheckedContract.Check(int assets)
    {
        TermChecks.Option(Strike, Require.Dates(Dates)[^1], Type);
        TermChecks.Barrier(Kind, Barrier, Rebate);
        Require.NotNegative(Smoothing);
    }
}
