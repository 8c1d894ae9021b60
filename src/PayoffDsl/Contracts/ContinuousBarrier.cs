using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// A call or a put with a barrier that is watched at every moment from today, through a Brownian bridge. Each path is
/// weighted by its chance of a touch, so the payoff has no jump.
/// </summary>
/// <param name="Kind">The side of the barrier, and what touching it does.</param>
/// <param name="Barrier">The level of the barrier.</param>
/// <param name="Strike">The strike.</param>
/// <param name="Expiry">When it expires and pays, in years from today.</param>
/// <param name="Type">A call or a put.</param>
/// <param name="Rebate">Paid at the moment of a knock-out, or at expiry if there was no knock-in.</param>
/// <param name="Steps">
/// The number of bridges. One is enough under a flat <see cref="BlackScholes"/>; under other models
/// <see cref="Method.Auto"/> removes their bias.
/// </param>
[Payoff]
public sealed partial record ContinuousBarrier(
    BarrierKind Kind,
    double Barrier,
    double Strike,
    double Expiry,
    OptionType Type = OptionType.Call,
    double Rebate = 0,
    int Steps = Terms.DefaultSteps) : ICheckedContract, ISteppedContract
{
    /// <summary>For an option that has begun, whether the barrier was touched before today.</summary>
    public bool? HasTouched { get; init; }

    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => Terms.EqualSteps(Expiry, Steps, ExtraDates);

    // The time of a touch within a step is only estimated, which does not show in a rebate on the usual steps.
    bool ICheckedContract.IsExactOnBridges => Rebate == 0 || !Kind.KnocksOut() || Steps >= Terms.DefaultSteps;

    private int[] ExtraDates { get; init; } = [];

    private int Bridges => Steps + ExtraDates.Length;

    (double, string)? ICheckedContract.Start => Starts.Unless(HasTouched, nameof(HasTouched));

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        // A rebate for a past touch has been paid.
        if (Expiry < 0 || HasTouched == true)
        {
            return Kind.KnocksOut() ? 0 : s.Option(Bridges - 1, Strike, Type);
        }

        double before = Kind.Side() * Math.Log(s.InitialSpot() / Barrier), discount = 1;
        if (!(before > 0) && Kind.KnocksOut())
        {
            return Rebate;
        }

        double untouched = before > 0 ? 1 : 0, paidAtTouch = 0;
        for (int step = 0; step < Bridges; step++)
        {
            double after = Kind.Side() * Math.Log(s.Spot(step) * (1 / Barrier));
            if (before > 0)
            {
                double variance = s.VarianceTowards(step, -0.5 * Kind.Side() * (before + after));
                double touch = after > 0 ? Math.Exp(-2 * before * after / variance) : 1;
                double share = ShareBeforeTouch(before, after, variance);
                paidAtTouch += untouched * touch * (discount + share * (s.Discount(step) - discount));
                untouched *= 1 - touch;
            }

            (before, discount) = (after, s.Discount(step));
        }

        double option = discount * Math.Max(0, (int)Type * (s.Spot(Bridges - 1) - Strike));
        return Kind.KnocksOut()
            ? untouched * option + paidAtTouch * Rebate
            : (1 - untouched) * option + untouched * discount * Rebate;
    }

    IContract ISteppedContract.WithSteps(int steps) => this with { Steps = steps };

    IContract ICheckedContract.Around(IEnumerable<double> changes) =>
        this with { ExtraDates = Breaks.Around(changes, Expiry) };

    void ICheckedContract.Check(Setting setting)
    {
        TermChecks.Option(Strike, setting.Date(Expiry), Type);
        TermChecks.Barrier(Kind, Barrier, Rebate);
        Require.Between(Steps, 1, KernelLimits.Dimension);
    }

    // The mean share of a step that passes before a touch is a multiple of Mills' ratio, taken here to about 1%.
    private static double ShareBeforeTouch(double before, double after, double variance)
    {
        double travel = before + Math.Abs(after);
        return Math.PI * before / ((Math.PI - 1) * travel + Math.Sqrt(travel * travel + 2 * Math.PI * variance));
    }
}
