using PayoffDsl.Markets.Numbers;
using PayoffDsl.Markets.Smiles;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Markets.Paths;

/// <summary>The kernel of a market's paths, whose derivatives in the smiles it carries on through their fits.</summary>
internal sealed class MarketKernel : ModelKernel
{
    private readonly ModelKernel paths;
    private DatedMarket market;
    private Sums? sums;

    public MarketKernel(DatedMarket market, ContractKernel contract, int dimension)
        : base(contract) =>
        (this.market, Dimension, paths) = (market, dimension, market.Paths.PrepareKernel(null, contract, dimension));

    public override int ChannelVersion => paths.ChannelVersion;

    public override string? DatesUnavailable => paths.DatesUnavailable;

    private IReadOnlyList<(KernelParameter Parameter, int Number)> Listed => market.Calibration.Numbers.Greeks;

    public MarketKernel Prepare(DatedMarket other)
    {
        (market = other).Paths.PrepareKernel(paths, Contract, Dimension);
        return this;
    }

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values) => paths.Evaluate(draws, values);

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients) =>
        paths.Differentiate(draws, values, gradients);

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values) =>
        paths.AccumulateGreeks(draws, weights, values);

    public override IReadOnlyList<KernelParameter> DescribeParameters() =>
    [
        .. Listed.Select(greek => greek.Parameter),
        .. market.Endings.LogLevels.Select(_ => new KernelParameter(nameof(EndingTable.LogLevels))),
    ];

    public override void CollectGreeks(Span<Lanes> greeks)
    {
        (Lanes[] all, int numbers, int slope, int forward, int levels, (int, int)[] counts) = sums ??= FindSums();
        paths.CollectGreeks(all);
        Calibration calibration = market.Calibration;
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

        all.AsSpan(Math.Max(0, levels), market.Endings.LogLevels.Length).CopyTo(greeks[Listed.Count..]);
    }

    public override void MoveParameters(Span<double> steps)
    {
        (Calibration moved, EndingTable endings) = (market.Calibration, market.Endings);
        for (int greek = 0; greek < Listed.Count; greek++)
        {
            moved = steps[greek] == 0 ? moved : moved.Moved(Listed[greek].Number, steps[greek]);
        }

        Span<double> levels = steps[Listed.Count..];
        Vectors.AddScaled(levels, 1, endings.LogLevels);
        Prepare(market.With(moved, levels.IsEmpty ? endings : endings with { LogLevels = [.. levels] }));
        for (int greek = 0; greek < Listed.Count; greek++)
        {
            steps[greek] = moved.Carry.Numbers[Listed[greek].Number];
        }
    }

    private Sums FindSums()
    {
        IReadOnlyList<KernelParameter> compiled = paths.DescribeParameters();
        int First(string array) => KernelParameter.FirstOf(compiled, array);
        Period[][] quoted = Array.ConvertAll(market.Periods, own => Array.FindAll(own, period => period.HasOwnMap));
        return new(
            new Lanes[compiled.Count],
            First(nameof(Carry.Numbers)),
            First(nameof(SmileTables.Slopes)),
            First(nameof(SmileTables.Forwards)),
            First(nameof(EndingTable.LogLevels)),
            Array.ConvertAll(quoted, own => (own.Sum(period => period.Slopes.Length), own.Length)));
    }

    /// <summary>Room for the compiled sums, where four arrays start in it, and each asset's share of two.</summary>
    private sealed record Sums(
        Lanes[] All, int Numbers, int Slopes, int Forwards, int Levels, (int Pieces, int Expiries)[] Counts);
}
