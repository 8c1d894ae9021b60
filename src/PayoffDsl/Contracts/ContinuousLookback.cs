using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// An option on the highest or the lowest price, watched at every moment from today, through a Brownian bridge.
/// </summary>
/// <param name="Expiry">When it expires and pays, in years from today.</param>
/// <param name="Type">A call or a put.</param>
/// <param name="Strike">
/// With a strike, a call pays on the highest price and a put on the lowest. Without one, a call buys at the lowest
/// price and a put sells at the highest.
/// </param>
/// <param name="PriorExtremum">The highest or the lowest price so far, whichever the option pays on.</param>
/// <param name="Steps">
/// The number of bridges. One is enough under a flat <see cref="BlackScholes"/>; under other models
/// <see cref="Method.Auto"/> removes their bias.
/// </param>
[Payoff]
public sealed partial record ContinuousLookback(
    double Expiry,
    OptionType Type = OptionType.Call,
    double? Strike = null,
    double? PriorExtremum = null,
    int Steps = Terms.DefaultSteps) : ICheckedContract, ISteppedContract
{
    /// <inheritdoc cref="IContract.Dates"/>
    public double[] Dates => Terms.EqualSteps(Expiry, Steps, ExtraDates);

    /// <inheritdoc cref="IContract.ExtraNormals"/>
    public int ExtraNormals => Bridges;

    // 1 when the option pays on the highest price, and -1 when on the lowest.
    private int Side => Strike is null ? -(int)Type : (int)Type;

    bool ICheckedContract.IsExactOnBridges => true;

    private int[] ExtraDates { get; init; } = [];

    private int Bridges => Steps + ExtraDates.Length;

    (double, string)? ICheckedContract.Start => Starts.Unless(PriorExtremum, nameof(PriorExtremum));

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        double before = Side * Math.Log(s.InitialSpot()), farthest = double.NegativeInfinity;
        for (int step = 0; step < Bridges; step++)
        {
            // The maximum of a bridge, drawn by inverting its distribution.
            double after = Side * Math.Log(s.Spot(step)), move = after - before;
            double exponent = -2 * Math.Log(Gaussian.Cdf(s.Normal(step)));
            double reach = Math.Sqrt(move * move + s.Variance(step) * exponent);
            if (s.Skew(step, 0) != 0)
            {
                reach = Math.Sqrt(move * move + s.VarianceTowards(step, 0.5 * Side * reach) * exponent);
            }

            farthest = Math.Max(farthest, 0.5 * (before + after + reach));
            before = after;
        }

        double extremum = Math.Exp(Side * farthest);
        double best = Math.Max(Side * extremum, Side * (PriorExtremum ?? extremum));
        return s.Discount(Bridges - 1) * Math.Max(0, best - Side * (Strike ?? s.Spot(Bridges - 1)));
    }

    IContract ISteppedContract.WithSteps(int steps) => this with { Steps = steps };

    IContract ICheckedContract.Around(IEnumerable<double> changes) =>
        this with { ExtraDates = Breaks.Around(changes, Expiry) };

    void ICheckedContract.Check(Setting setting)
    {
        TermChecks.Lookback(Strike, setting.Date(Expiry), Type, PriorExtremum);
        Require.Between(Steps, 1, KernelLimits.Dimension);
    }
}
