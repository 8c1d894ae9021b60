using MathNet.Numerics.Distributions;
using PayoffDsl.Contracts;
using PayoffDsl.Tests.Models;
using static PayoffDsl.Contracts.BarrierKind;
using static PayoffDsl.Contracts.OptionType;
using static PayoffDsl.Tests.Models.Markets;

namespace PayoffDsl.Tests.Contracts;

/// <summary>The contracts and terms that the reference cases do not cover.</summary>
public class CatalogueTests
{
    private static readonly double[] Dates = Steps(1, 4);
    private static readonly double Discount = Math.Exp(-0.05);

    [Theory]
    [InlineData(Averaging.Arithmetic, 35)]
    [InlineData(Averaging.Geometric, 10)]
    public void WhenEveryFixingIsPastOnlyTheDiscountIsLeft(Averaging averaging, double payoff) =>
        Expect.Price(payoff * Discount, new Asian(90, [], Call, averaging, [50, 200], PaymentDate: 1).Under(One()));

    [Fact]
    public void PaymentLaterThanTheLastFixingIsDiscountedFurther() => Expect.GreeksOf(
        x => Math.Exp(-0.05 * (x[1] - x[0])) * Formulas.Call(100, x[0], 100, 0.05, 0.02, 0.25),
        x => new Asian(100, [x[0]], PaymentDate: x[1]).Under(One()),
        [("Fixings[0]", 1), ("PaymentDate", 1.5)]);

    [Fact]
    public void ACliquetWithNoGlobalLimitIsAStripOfCallSpreads()
    {
        double Undiscounted(double strike) => Formulas.Black(Math.Exp(0.03 / 4), strike, 0.0625 / 4);
        Expect.Price(
            Discount * 400 * (0.01 + Undiscounted(1.01) - Undiscounted(1.08)),
            new Cliquet([0, .. Dates], 0.01, 0.08, double.NegativeInfinity, Notional: 100).Under(One()));
    }

    [Fact]
    public void SwapsPayTheMeanOfTheirLogReturnsProducts()
    {
        // Over a year of four periods, that is the covariance plus a quarter of the product of the drifts.
        Expect.Price(
            Discount * (0.09 + 0.015 * 0.015 / 4 - 0.04), new VarianceSwap(0.04, Dates).Under(One(volatility: 0.3)));
        Expect.Price(
            Discount * 100 * (0.03 + 0.03 * 0.005 / 4 - 0.01),
            new CovarianceSwap(0.01, Dates, 100).Under(Many([100, 96], 0.05, [0, 0], [0.2, 0.3], 0.5)));
    }

    [Fact]
    public void AVarianceCallWithNoDriftIsACallOnAChiSquared() => Expect.Price(
        Discount * (0.04 * (1 - ChiSquared.CDF(6, 5)) - 0.05 * (1 - ChiSquared.CDF(4, 5))),
        new VarianceOption(0.05, Dates).Under(One(dividend: 0.03, volatility: 0.2)));

    [Theory]
    [InlineData(new[] { 100.0, 60, 50, 50 }, 0.9 * 105)]
    [InlineData(new[] { 120.0, 49, 101, 51 }, 0.8 * 110)]
    [InlineData(new[] { 90.0, 60, 120, 30 }, 0.8 * 100)]
    [InlineData(new[] { 90.0, 60, 120, 25 }, 0.8 * 50)]
    public void AnAutocallablePaysByItsWorstAsset(double[] spots, double expected)
    {
        var note = new Autocallable([1, 2], Coupon: 0.05, Protection: 0.6, Notional: 100);
        Autocallable struck = note with { InitialLevels = [100, 50] };
        Assert.Equal(expected, note.Evaluate(new Scenario(spots, [0.9, 0.8], [100, 50])), 1e-12);
        Assert.Equal(expected, struck.Evaluate(new Scenario(spots, [0.9, 0.8], [1, 1])), 1e-12);
    }

    [Fact]
    public void PathContractsPayWhatTheirTermsSay()
    {
        static double Pay(IContract contract) =>
            contract.Evaluate(new Scenario([110, 88, 132, 99], [1, 1, 1, 0.5], [100]));
        Assert.Equal(5.5, Pay(new DiscreteLookback(Dates)));
        Assert.Equal(16.5, Pay(new DiscreteLookback(Dates, Put)));
        Assert.Equal(20, Pay(new DiscreteLookback(Dates, Call, Strike: 100, PriorExtremum: 140)));
        Assert.Equal(6, Pay(new DiscreteLookback(Dates, Put, Strike: 100, PriorExtremum: 95)));
        Assert.Equal(0.06, Pay(new Cliquet(Dates, GlobalCap: 0.12)), 1e-12);
        Assert.Equal(0.01, Pay(new Cliquet(Dates, LocalCap: 0.2, GlobalFloor: 0.02)), 1e-12);
    }

    [Fact]
    public void ABarrierAlreadyPassedIsTouchedToday()
    {
        Expect.Price(3, new ContinuousBarrier(DownAndOut, 100, 100, 1, Rebate: 3).Under(One()));
        double call = Formulas.Call(100, 1, 100, 0.05, 0.02, 0.25);
        Expect.Price(call, new ContinuousBarrier(UpAndIn, 90, 100, 1, Steps: 1).Under(One()));
    }

    [Fact]
    public void ARebateIsDiscountedFromTheMomentOfTheTouch() => Expect.GreeksOf(
        x =>
        {
            // Reiner and Rubinstein's price of one unit paid at the touch of a lower barrier.
            double variance = x[2] * x[2], ratio = x[1] / x[0];
            double mu = 0.03 / variance - 0.5, lambda = Math.Sqrt(mu * mu + 0.1 / variance);
            return Part(lambda) + Part(-lambda);
            double Part(double power) =>
                Math.Pow(ratio, mu + power) * Normal.CDF(0, 1, Math.Log(ratio) / x[2] + power * x[2]);
        },
        x => new ContinuousBarrier(DownAndOut, x[1], 0, 1, Put, Rebate: 1, Steps: 2).Under(One(x[0], volatility: x[2])),
        [("Model.Spot", 100), ("Barrier", 90), ("Model.Volatility", 0.25)],
        bias: 1e-4);

    [Fact]
    public void BridgesWorkWithNoVolatilityOrNoTime()
    {
        double onTheForward = Discount * (100 * Math.Exp(0.03) - 100);
        Expect.Price(onTheForward, new ContinuousBarrier(DownAndOut, 90, 100, 1).Under(One(volatility: 0)));
        Expect.Price(onTheForward, new ContinuousLookback(1).Under(One(volatility: 0)));
        Expect.Price(5, new ContinuousBarrier(DownAndOut, 90, 95, 0).Under(One()));
        Expect.Price(20, new ContinuousLookback(0, PriorExtremum: 80).Under(One()));
    }

    [Fact]
    public void ADigitalHasItsGreeksWithOrWithoutSmoothing()
    {
        Risk exact = Expect.GreeksOf(
            x => Discount * Normal.CDF(0, 1, (Math.Log(x[0] / 100) + 0.03) / x[1] - x[1] / 2),
            x => new Digital(100, 1).Under(One(x[0], volatility: x[1])),
            [("Model.Spot", 100), ("Model.Volatility", 0.25)]);
        Assert.Empty(exact.Warnings);
        Risk smoothed = Expect.GreeksOf(
            x => Discount * Normal.CDF(0, 1, (Math.Log(x[0] / 100) + 0.03) / x[1] - x[1] / 2),
            x => new Digital(100, 1, Smoothing: 1).Under(One(x[0], volatility: x[1])),
            [("Model.Spot", 100), ("Model.Volatility", 0.25)],
            bias: 1e-3);
        Assert.Empty(smoothed.Warnings);
    }

    [Fact]
    public void BadTermsAreNamedAtUnder()
    {
        BlackScholes pair = Many([1, 1], 0, [0, 0], [1, 1], 0);
        Expect.Refused(() => new European(100, -1).Under(One()), "Expiry is -1");
        Expect.Refused(() => new European(100, 1, 0).Under(One()), "Type is 0", "Call");
        Expect.Refused(() => new European(100, 1).Under(pair), "European is written on 1", "has 2");
        Expect.Refused(() => new Spread(0, 1).Under(One()), "Spread is written on 2", "has 1");
        Expect.Refused(() => new Basket([1, 1, 1], 1, 1).Under(pair), "Weights has length 3");
        Expect.Refused(() => new Asian(100, null).Under(One()), "Fixings is missing");
        Expect.Refused(() => new Asian(100, [1, 0.5]).Under(One()), "Fixings[1] is 0.5");
        Expect.Refused(() => new Asian(100, [], PastFixings: [90]).Under(One()), "PaymentDate is missing");
        Expect.Refused(() => new Asian(100, [1], PastFixings: [-90]).Under(One()), "PastFixings[0] is -90");
        Expect.Refused(() => new Asian(100, [1], PaymentDate: 0.5).Under(One()), "PaymentDate is 0.5");
        Expect.Refused(() => new ContinuousLookback(1, Steps: 0).Under(One()), "Steps is 0");
        Expect.Refused(() => new ForwardStart(2, 1).Under(One()), "Reset is 2");
        Expect.Refused(() => new Cliquet(Dates, 0.1, 0.05).Under(One()), "LocalCap is 0.05");
        Expect.Refused(() => new Himalaya(1, Dates).Under(pair), "Dates is 4", "2 assets");
        Expect.Refused(() => new VarianceSwap(0.04, [0]).Under(One()), "Dates is 0");
        Expect.Refused(
            () => new Autocallable(Dates, 0.05, 0.6, InitialLevels: [1]).Under(pair), "InitialLevels has length 1");
    }
}
