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
/// The width, in units of the price, of a band over which each jump is spread. That changes the price, and
/// the Greeks do not need it. At zero the contract is exact.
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
        if (Smoothing > 0)
        {
            return Smoothed(s);
        }

        int last = Dates.Length - 1;
        for (int date = 0; date < Dates.Length; date++)
        {
            if (Kind.Side() * (s.Spot(date) - Barrier) <= 0)
            {
                return Kind.KnocksOut() ? s.Discount(date) * Rebate : s.Option(last, Strike, Type);
            }
        }

        return Kind.KnocksOut() ? s.Option(last, Strike, Type) : s.Discount(last) * Rebate;
    }

    void ICheckedContract.Check(Setting setting)
    {
        TermChecks.Option(Strike, setting.Dates(Dates)[^1], Type);
        TermChecks.Barrier(Kind, Barrier, Rebate);
        Require.NotNegative(Smoothing);
    }

    private double Smoothed(Scenario s)
    {
        double untouched = 1, paidAtTouch = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            double clear = Smooth.Step(Kind.Side() * (s.Spot(date) - Barrier), Smoothing);
            paidAtTouch += untouched * (1 - clear) * s.Discount(date);
            untouched *= clear;
        }

        double option = s.Option(Dates.Length - 1, Strike, Type);
        return Kind.KnocksOut()
            ? untouched * option + paidAtTouch * Rebate
            : (1 - untouched) * option + untouched * s.Discount(Dates.Length - 1) * Rebate;
    }
}
