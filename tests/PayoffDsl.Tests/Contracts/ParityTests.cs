using PayoffDsl.Contracts;
using PayoffDsl.Tests.Models;
using static PayoffDsl.Contracts.BarrierKind;
using static PayoffDsl.Contracts.OptionType;
using static PayoffDsl.Tests.Models.Markets;

namespace PayoffDsl.Tests.Contracts;

/// <summary>Identities that hold on every path.</summary>
public class ParityTests
{
    private static readonly double[] Dates = Steps(1, 4);

    public static TheoryData<IModel> Models => [One(), new Heston(100, 0.05, 0.02, 0.04, 1, 0.05, 0.9, -0.6)];

    [Theory]
    [MemberData(nameof(Models), DisableDiscoveryEnumeration = true)]
    public void ACallLessAPutIsAForward(IModel model)
    {
        double strike = 100 * Math.Exp(-0.05);
        Expect.Same(
            Sum(model, (1, new European(0, 1))).Select(value => value - strike),
            Sum(model, (1, new European(100, 1)), (-1, new European(100, 1, Put))));
        Expect.Same(
            Sum(model, (1, new Asian(0, Dates))).Select(value => value - strike),
            Sum(model, (1, new Asian(100, Dates)), (-1, new Asian(100, Dates, Put))));
        Expect.Same(
            Sum(model, (1, new VarianceSwap(0.05, Dates))),
            Sum(model, (1, new VarianceOption(0.05, Dates)), (-1, new VarianceOption(0.05, Dates, Put))));
    }

    [Fact]
    public void ACovarianceCallLessAPutIsTheSwap()
    {
        BlackScholes model = Many([100, 96], 0.05, [0, 0], [0.2, 0.3], 0.5);
        Expect.Same(
            Sum(model, (1, new CovarianceSwap(0.03, Dates, 100))),
            Sum(model, (100, new CovarianceOption(0.03, Dates)), (-1, new CovarianceOption(0.03, Dates, Put, 100))));
    }

    [Theory]
    [MemberData(nameof(Models), DisableDiscoveryEnumeration = true)]
    public void InAndOutMakeAEuropean(IModel model)
    {
        // The same option on the same dates, so that it takes the same draws.
        double[] european = Sum(model, (1, new DiscreteBarrier(UpAndOut, 1e9, 100, Dates)));
        (BarrierKind In, BarrierKind Out, int Level)[] pairs = [(DownAndIn, DownAndOut, 95), (UpAndIn, UpAndOut, 115)];
        Assert.All(pairs, pair =>
        {
            var discrete = new DiscreteBarrier(pair.In, pair.Level, 100, Dates, Smoothing: 2);
            var continuous = new ContinuousBarrier(pair.In, pair.Level, 100, 1, Steps: 4);
            Expect.Same(european, Sum(model, (1, discrete), (1, discrete with { Kind = pair.Out })));
            Expect.Same(european, Sum(model, (1, continuous), (1, continuous with { Kind = pair.Out })));
        });
        Expect.Same(
            Sum(model, (1, new European(100, 1))), Sum(model, (1, new DiscreteBarrier(UpAndOut, 1e9, 100, [1]))));
    }

    [Fact]
    public void ABasketOfOneAssetIsAEuropean()
    {
        IContract[] alike =
        [
            new Basket([1], 100, 1), new BestOf(100, 1), new WorstOf(100, 1), new Himalaya(100, [1]),
            new Digital(100, 1, Call, -100, 1),
        ];
        double[] european = Sum(One(), (1, new European(100, 1)));
        Assert.All(alike, contract => Expect.Same(european, Sum(Many([100], 0.05, [0.02], [0.25]), (1, contract))));
    }

    [Fact]
    public void PastFixingsMoveTheStrike() => Expect.Same(
        Sum(One(), (4 / 6.0, new Asian((6 * 100 - 190) / 4.0, Dates))),
        Sum(One(), (1, new Asian(100, Dates, PastFixings: [80, 110]))));

    [Theory]
    [InlineData(Averaging.Arithmetic)]
    [InlineData(Averaging.Geometric)]
    public void AFixingTodayIsAPastFixingAtTheSpot(Averaging averaging) => Expect.Same(
        Sum(One(), (1, new AverageStrikeAsian(Dates, Put, averaging, [100]))),
        Sum(One(), (1, new AverageStrikeAsian([0, .. Dates], Put, averaging))));

    private static double[] Sum(IModel model, params (double Weight, IContract Contract)[] parts) => parts
        .Select(part => Expect.Values(part.Contract.Under(model)).Select(value => part.Weight * value).ToArray())
        .Aggregate((sum, next) => [.. sum.Zip(next, (x, y) => x + y)]);
}
