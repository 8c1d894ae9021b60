using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>A call or a put whose strike is the average price.</summary>
/// <param name="Fixings">The dates of the fixings to come, in years from today. Empty if all are past.</param>
/// <param name="Type">A call or a put.</param>
/// <param name="Averaging">How the fixings are averaged.</param>
/// <param name="PastFixings">The prices already fixed.</param>
/// <param name="Expiry">When it expires and pays. The default is the last fixing.</param>
[Payoff]
public sealed partial record AverageStrikeAsian(
    double[] Fixings,
    OptionType Type = OptionType.Call,
    Averaging Averaging = Averaging.Arithmetic,
    double[]? PastFixings = null,
    double? Expiry = null) : ICheckedContract
{
    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => Expiry is null ? Fixings : [.. Fixings, Expiry.Value];

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double average = s.Average(Fixings.Length, PastFixings, Averaging);
        int last = Expiry is null ? Fixings.Length - 1 : Fixings.Length;
        return s.Discount(last) * Math.Max(0, (int)Type * (s.Spot(last) - average));
    }

    void ICheckedContract.Check(Setting setting)
    {
        TermChecks.Average(setting, Fixings, PastFixings, Averaging, Expiry, nameof(Expiry));
        Require.Defined(Type);
    }
}
