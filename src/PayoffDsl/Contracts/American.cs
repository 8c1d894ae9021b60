using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// A call or a put that its holder may exercise at any moment up to its expiry. Under a market that includes the
/// moments before and after each dividend.
/// </summary>
/// <param name="Strike">The strike.</param>
/// <param name="Expiry">When it expires, in years from today.</param>
/// <param name="Type">A call or a put.</param>
/// <param name="On">One asset's price, or the highest or the lowest of several.</param>
/// <param name="Steps">
/// The number of dates that stand for every moment. <see cref="Method.Auto"/> removes their bias.
/// </param>
[Payoff]
public sealed partial record American(
    double Strike,
    double Expiry,
    OptionType Type = OptionType.Call,
    WrittenOn On = WrittenOn.One,
    int Steps = 48) : ICheckedContract, ISteppedContract
{
    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => Terms.EqualSteps(Expiry, Steps, ExtraDates, StepsFollowToday / 365);

    int? ICheckedContract.Assets => null;

    bool ICheckedContract.ReadsThePast => false;

    /// <summary>
    /// See <see cref="JoinedGreeks.FollowsToday"/>. The next moment is no nearer tomorrow than today.
    /// </summary>
    private double StepsFollowToday { get; init; }

    private int[] ExtraDates { get; init; } = [];

    /// <inheritdoc/>
    public double Evaluate(Scenario s) => s.Exercisable(Steps + ExtraDates.Length, Strike, Type, On);

    IContract ISteppedContract.WithSteps(int steps) => this with { Steps = steps };

    IContract ICheckedContract.Around(IEnumerable<double> changes) =>
        this with { ExtraDates = Breaks.Around(changes, Expiry) };

    void ICheckedContract.Check(Setting setting)
    {
        TermChecks.Exercisable(Strike, setting.Date(Expiry), Type, On, setting);
        Require.Between(Steps, 1, KernelLimits.Dimension);
    }
}
