using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// Pays cash, shares or both if it ends in the money. Asset-or-nothing is <c>Cash: 0, Shares: 1</c>, and a gap call
/// that pays the price less 57 is <c>Cash: -57, Shares: 1</c>.
/// </summary>
/// <param name="Strike">The strike.</param>
/// <param name="Expiry">When it expires and pays, in years from today.</param>
/// <param name="Type">A call or a put.</param>
/// <param name="Cash">The cash paid.</param>
/// <param name="Shares">The number of shares paid.</param>
/// <param name="Smoothing">
/// The width, in units of the price, of the band over which a jump is smoothed. At zero the contract is exact, and
/// its Greeks are biased and come with a warning.
/// </param>
[Payoff]
public sealed partial record Digital(
    double Strike,
    double Expiry,
    OptionType Type = OptionType.Call,
    double Cash = 1,
    double Shares = 0,
    double Smoothing = 0) : ICheckedContract
{
    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => [Expiry];

    /// <inheritdoc/>
    public double Evaluate(Scenario s) =>
        s.Discount(0) * Terms.Above((int)Type * (s.Spot(0) - Strike), Smoothing) * (Cash + Shares * s.Spot(0));

    void ICheckedContract.Check(int assets)
    {
        TermChecks.Option(Strike, Expiry, Type);
        Require.Finite(Cash);
        Require.Finite(Shares);
        Require.NotNegative(Smoothing);
    }
}
