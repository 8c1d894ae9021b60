using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// A call or a put with a barrier on each side, watched only on the given dates. A price at or beyond either is a
/// touch.
/// </summary>
/// <param name="Lower">The level of the lower barrier.</param>
/// <param name="Upper">The level of the upper barrier.</param>
/// <param name="Strike">The strike.</param>
/// <param name="Dates">When the barriers are watched. The option expires on the last.</param>
/// <param name="Type">A call or a put.</param>
/// <param name="KnocksIn">Whether a touch brings the option alive. By default a touch ends it.</param>
/// <param name="Rebate">Paid on the date of a knock-out, or at expiry if there was no knock-in.</param>
[Payoff]
public sealed partial record DoubleBarrier(
    double Lower,
    double Upper,
    double Strike,
    double[] Dates,
    OptionType Type = OptionType.Call,
    bool KnocksIn = false,
    double Rebate = 0) : ICheckedContract
{
    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        int last = Dates.Length - 1;
        for (int date = 0; date < Dates.Length; date++)
        {
            if (s.Spot(date) <= Lower || s.Spot(date) >= Upper)
            {
                return KnocksIn ? s.Option(last, Strike, Type) : s.Discount(date) * Rebate;
            }
        }

        return KnocksIn ? s.Discount(last) * Rebate : s.Option(last, Strike, Type);
    }

    void ICheckedContract.Check(Setting setting)
    {
        TermChecks.Range(Require.Positive(Lower), Require.Finite(Upper));
        TermChecks.Option(Strike, setting.Dates(Dates)[^1], Type);
        Require.Finite(Rebate);
    }
}
