using PayoffDsl.Contracts;
using PayoffDsl.Tests.Models;
using static PayoffDsl.Contracts.OptionType;

namespace PayoffDsl.Tests.Contracts;

/// <summary>What must hold for each number among the terms of each contract.</summary>
public class EveryContractTests
{
    private static readonly double[] Dates = [0.25, 0.6, 1];

    private static readonly Example[] Examples =
    [
        new(1, x => new European(x[0], x[1]), ("Strike", 100), ("Expiry", 1)),
        new(1, x => new Digital(x[0], 1, Put, x[1], x[2], x[3]),
            ("Strike", 100), ("Cash", 2), ("Shares", 1), ("Smoothing", 5)),
        new(1, x => new Asian(x[0], [x[1], 1], Call, Averaging.Geometric, [x[2]]),
            ("Strike", 99), ("Fixings[0]", 0.4), ("PastFixings[0]", 97)),
        new(1, x => new AverageStrikeAsian(Dates, PastFixings: [x[0]], Expiry: x[1]),
            ("PastFixings[0]", 97), ("Expiry", 1.2)),
        new(1, x => new DiscreteBarrier(BarrierKind.UpAndOut, x[0], x[1], Dates, Call, x[2], 3),
            ("Barrier", 120), ("Strike", 100), ("Rebate", 0)),
        new(1, x => new ContinuousBarrier(BarrierKind.DownAndOut, x[0], 100, x[1], Call, x[2], 5),
            ("Barrier", 90), ("Expiry", 1), ("Rebate", 2)),
        new(1, x => new DiscreteLookback(Dates, Call, x[0], x[1]), ("Strike", 105), ("PriorExtremum", 110)),
        new(1, x => new ContinuousLookback(x[0], Put, null, x[1], 5), ("Expiry", 1), ("PriorExtremum", 110)),
        new(3, x => new Basket([0.5, x[0], 1], x[1], 1), ("Weights[1]", -0.5), ("Strike", 100)),
        new(2, x => new Spread(x[0], x[1]), ("Strike", 1), ("Expiry", 1)),
        new(3, x => new BestOf(x[0], x[1]), ("Strike", 100), ("Expiry", 1)),
        new(3, x => new WorstOf(x[0], x[1], Put), ("Strike", 100), ("Expiry", 1)),
        new(1, x => new ForwardStart(x[0], x[1], x[2]), ("Reset", 0.3), ("Expiry", 1), ("Moneyness", 1.1)),
        new(1, x => new Cliquet(Dates, x[0], x[1], x[2], x[3], x[4]),
            ("LocalFloor", -0.05), ("LocalCap", 0.08), ("GlobalFloor", 0), ("GlobalCap", 0.15), ("Notional", 100)),
        new(3, x => new Himalaya(x[0], Dates), ("Strike", 100)),
        new(3, x => new Everest(x[0], x[1], x[2]), ("Expiry", 1), ("Guarantee", 0.1), ("Notional", 100)),
        new(3, x => new Pagoda(Dates, x[0], x[1]), ("Roof", 20), ("Fraction", 0.6)),
        new(1, x => new VarianceSwap(x[0], [0.5, x[1]], x[2]), ("Strike", 0.04), ("Dates[1]", 1), ("Notional", 100)),
        new(1, x => new VarianceOption(x[0], Dates, Put, x[1]), ("Strike", 0.04), ("Notional", 100)),
        new(2, x => new CovarianceSwap(x[0], Dates, x[1]), ("Strike", 0.01), ("Notional", 100)),
        new(2, x => new CovarianceOption(x[0], Dates, Call, x[1]), ("Strike", 0.01), ("Notional", 100)),
        new(2, x => new Autocallable(Dates, x[0], x[1], x[2], x[3], [x[4], 100], 0.05),
            ("Coupon", 0.05), ("Protection", 0.7), ("Trigger", 1), ("Notional", 100), ("InitialLevels[0]", 98)),
        new(2, x => new Phoenix(
                Dates, x[0], x[1], x[2], [double.PositiveInfinity, x[3], 0.9], true, true, x[4], [x[5], 99]),
            ("Coupon", 0.05), ("CouponBarrier", 0.8), ("Protection", 0.7), ("Triggers[1]", 1), ("Notional", 100),
            ("InitialLevels[0]", 98)),
        new(1, x => new DoubleBarrier(x[0], x[1], x[2], Dates, Rebate: x[3]),
            ("Lower", 80), ("Upper", 130), ("Strike", 100), ("Rebate", 2)),
        new(1, x => new RangeAccrual(x[0], x[1], Dates, x[2], x[3], [97], x[4]),
            ("Lower", 90), ("Upper", 115), ("Coupon", 0.06), ("Notional", 100), ("PaymentDate", 1.2)),
        new(2, x => new Bermudan(x[0], Dates, Put, WrittenOn.Worst), ("Strike", 100)),
        new(1, x => new American(x[0], x[1], Steps: 4), ("Strike", 100), ("Expiry", 1)),
        new(1, x => new CallableReverseConvertible(Dates, x[0], x[1], x[2], [x[3]]),
            ("Coupon", 0.04), ("Strike", 0.9), ("Notional", 100), ("InitialLevels[0]", 98)),
        new(1, x => new Portfolio((x[0], new European(x[1], x[2])), (x[3], new Asian(x[4], [0.4, 1.3]))),
            ("Weights[0]", 2), ("Legs[0].Strike", 100), ("Legs[0].Expiry", 0.7), ("Weights[1]", -0.5),
            ("Legs[1].Strike", 95)),
    ];

    public static TheoryData<string> Catalogue =>
    [
        .. typeof(European).Assembly.GetExportedTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IContract))).Select(type => type.Name),
    ];

    [Theory]
    [MemberData(nameof(Catalogue))]
    public void GreeksMatchDifferencesOnCommonDraws(string name)
    {
        Example example = Find(name);
        IPayoff Payoff(double[] x) => example.Make(x).Under(Model(example.Assets, x[^2], x[^1]));
        Expect.Values(Payoff([.. example.Values, 101, 0.3]));
        (string, double)[] at = [.. example.Terms, ("Model.Spots[0]", 101), ("Model.Volatilities[0]", 0.3)];
        if (Jumps(name) || name is nameof(Bermudan) or nameof(American) or nameof(CallableReverseConvertible))
        {
            Expect.GreeksOfWideDifferences(Payoff, at);
        }
        else
        {
            Expect.GreeksOnCommonDraws(Payoff, at);
        }
    }

    [Theory]
    [MemberData(nameof(Catalogue))]
    public void OnlyRareEventsBringAWarning(string name)
    {
        Example example = Find(name);
        Risk risk = MonteCarlo.Greeks(example.Make(example.Values).Under(Model(example.Assets)), Expect.Crude);

        Assert.Empty(risk.Warnings.Except(risk.Price.Warnings));
        Assert.Equal(Jumps(name), risk.Notices.Any(notice => notice.Kind == NoticeKind.JumpIncluded));
    }

    [Theory]
    [MemberData(nameof(Catalogue))]
    public void ANaNIsNamedAtUnder(string name)
    {
        Example example = Find(name);
        Assert.All(example.Terms, (term, position) =>
        {
            double[] values = example.Values;
            values[position] = double.NaN;
            Expect.Refused(() => example.Make(values).Under(Model(example.Assets)), $"{term.Name} is NaN");
        });
    }

    // The examples of these have no smoothing.
    private static bool Jumps(string name) =>
        name is nameof(Himalaya) or nameof(Phoenix) or nameof(DoubleBarrier) or nameof(RangeAccrual);

    private static Example Find(string name) =>
        Examples.Single(example => example.Make(example.Values).GetType().Name == name);

    private static BlackScholes Model(int assets, double spot = 101, double volatility = 0.3) => Models.Markets.Many(
        new[] { spot, 96, 104 }[..assets], 0.05, new double[assets], new[] { volatility, 0.2, 0.25 }[..assets], 0.4);

    private sealed record Example(
        int Assets, Func<double[], IContract> Make, params (string Name, double Value)[] Terms)
    {
        public double[] Values => [.. Terms.Select(term => term.Value)];
    }
}
