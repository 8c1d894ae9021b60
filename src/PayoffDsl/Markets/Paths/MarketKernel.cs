using PayoffDsl.Markets.Numbers;
using PayoffDsl.Markets.Smiles;

namespace PayoffDsl.Markets.Paths;

/// <summary>The kernel of a market's paths, whose derivatives in the smiles it carries on through their fits.</summary>
internal sealed class MarketKernel : ModelKernel
{
    private readonly DatedMarket market;
    private Calibration calibration;
    private Sums? sums;

    public MarketKernel(DatedMarket market, IModel paths, ModelKernel? reused, ContractKernel contract, int dimension)
        : base(contract)
    {
        (this.market, calibration, Dimension) = (market, market.Calibration, dimension);
        Paths = paths.PrepareKernel(reused, contract, dimension);
    }

    public ModelKernel Paths { get; }

    public override int ChannelVersion => Paths.ChannelVersion;

    public override string? DatesUnavailable => Paths.DatesUnavailable;

    private IReadOnlyList<(KernelParameter Parameter, int Number)> Listed => calibration.Numbers.Greeks;

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values) => Paths.Evaluate(draws, values);

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients) =>
        Paths.Differentiate(draws, values, gradients);

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values) =>
        Paths.AccumulateGreeks(draws, weights, values);

    public override IReadOnlyList<KernelParameter> DescribeParameters() => [.. Listed.Select(greek => greek.Parameter)];

    public override void CollectGreeks(Span<Lanes> greeks)
    {
        (Lanes[] all, int numbers, int slope, int forward, (int, int)[] counts) = sums ??= FindSums();
        Paths.CollectGreeks(all);
        Span<Lanes> numbersBar = all.AsSpan(numbers, calibration.Carry.Numbers.Length);
        for (int asset = 0; asset < counts.Length; asset++)
        {
            (int pieces, int expiries) = counts[asset];
            calibration.Smiles[asset]?.PullBack(all.AsSpan(slope, pieces), all.AsSpan(forward, expiries), numbersBar);
            (slope, forward) = (slope + pieces, forward + expiries);
        }

        for (int greek = 0; greek < Listed.Count; greek++)
        {
            greeks[greek] = numbersBar[Listed[greek].Number];
        }
    }

    public override void MoveParameters(Span<double> steps)
    {
        for (int greek = 0; greek < Listed.Count; greek++)
        {
            calibration = steps[greek] == 0 ? calibration : calibration.Moved(Listed[greek].Number, steps[greek]);
        }

        market.PathsOf(calibration).PrepareKernel(Paths, Contract, Dimension);
        for (int greek = 0; greek < Listed.Count; greek++)
        {
            steps[greek] = calibration.Carry.Numbers[Listed[greek].Number];
        }
    }

    private Sums FindSums()
    {
        IReadOnlyList<KernelParameter> compiled = Paths.DescribeParameters();
        int First(string array) => KernelParameter.FirstOf(compiled, array);
        Period[][] quoted =
            Array.ConvertAll(market.Periods(calibration), own => Array.FindAll(own, period => period.IsQuoted));
        return new(
            new Lanes[compiled.Count],
            First(nameof(Carry.Numbers)),
            First(nameof(SmileTables.Slopes)),
            First(nameof(SmileTables.Forwards)),
            Array.ConvertAll(quoted, own => (own.Sum(period => period.Slopes.Length), own.Length)));
    }

    /// <summary>
    /// Room for the compiled parameters' sums, where three arrays start in it, and each asset's share of two.
    /// </summary>
    private sealed record Sums(Lanes[] All, int Numbers, int Slopes, int Forwards, (int Pieces, int Expiries)[] Counts);
}
