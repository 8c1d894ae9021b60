using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>Pays the worst performance, plus a guarantee.</summary>
/// <param name="Expiry">When it expires and pays, in years from today.</param>
/// <param name="Guarantee">Added to the worst ratio of final to initial price.</param>
/// <param name="Notional">What the payoff is multiplied by.</param>
[Payoff]
public sealed partial record Everest(double Expiry, double Guarantee = 0, double Notional = 1) : ICheckedContract
{
    /// <summary>The prices that performances are measured from. The default is today's.</summary>
    public double[]? InitialLevels { get; init; }

    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => [Expiry];

    int? ICheckedContract.Assets => null;

    (double, string)? ICheckedContract.Start => Starts.Unless(InitialLevels, nameof(InitialLevels));

    /// <inheritdoc/>
    public double Evaluate(Scenario s) => s.Discount(0) * Notional * (s.WorstPerformance(0, InitialLevels) + Guarantee);

    void ICheckedContract.Check(Setting setting)
    {
        TermChecks.InitialLevels(InitialLevels, setting, [Math.Max(0, setting.Date(Expiry))]);
        Require.Finite(Guarantee);
        Require.Finite(Notional);
    }
}
