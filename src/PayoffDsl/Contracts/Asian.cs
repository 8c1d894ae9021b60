using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>A call or a put on the average price.</summary>
/// <param name="Strike">The strike.</param>
/// <param name="Fixings">The dates of the fixings to come, in years from today. Empty if all are past.</param>
/// <param name="Type">A call or a put.</param>
/// <param name="Averaging">How the fixings are averaged.</param>
/// <param name="PastFixings">The prices already fixed.</param>
/// <param name="PaymentDate">When it pays. The default is the last fixing.</param>
[Payoff]
public sealed partial record Asian(
    double Strike,
    double[] Fixings,
    OptionType Type = OptionType.Call,
    Averaging Averaging = Averaging.Arithmetic,
    double[]? PastFixings = null,
    double? PaymentDate = null) : ICheckedContract
{
    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => PaymentDate is null ? Fixings : [.. Fixings, PaymentDate.Value];

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double average = s.Average(Fixings.Length, PastFixings, Averaging);
        int last = PaymentDate is null ? Fixings.Length - 1 : Fixings.Length;
        return s.Discount(last) * Math.Max(0, (int)Type * (average - Strike));
    }

    void ICheckedContract.Check(Setting setting)
    {
        TermChecks.Average(setting, Fixings, PastFixings, Averaging, PaymentDate, nameof(PaymentDate));
        Require.Finite(Strike);
        Require.Defined(Type);
    }
}
