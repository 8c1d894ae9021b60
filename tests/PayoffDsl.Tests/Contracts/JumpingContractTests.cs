using MathNet.Numerics.Distributions;
using PayoffDsl.Contracts;
using PayoffDsl.Tests.Models;
using static PayoffDsl.Contracts.BarrierKind;
using static PayoffDsl.Contracts.OptionType;
using static PayoffDsl.Tests.Models.Markets;

namespace PayoffDsl.Tests.Contracts;

/// <summary>What the contracts that jump pay, at their levels and on each side of them.</summary>
public class JumpingContractTests
{
    private const double Never = double.PositiveInfinity;

    private static readonly double[] Dates = [1, 2, 3];

    private static readonly Phoenix Note = new(
        Dates, Coupon: 0.05, CouponBarrier: 0.75, Protection: 0.6, Triggers: [Never, 1, 0.9], Notional: 100);

    [Theory]
    [InlineData(150, 100, 10, 0.9 * 5 + 0.8 * 105)]
    [InlineData(74, 99, 90, 0.8 * 10 + 0.7 * 105)]
    [InlineData(50, 74, 75, 0.7 * 115)]
    [InlineData(75, 50, 60, 0.9 * 5 + 0.7 * 100)]
    [InlineData(80, 80, 59, 0.9 * 5 + 0.8 * 5 + 0.7 * 59)]
    public void APhoenixRemembersCouponsAndStepsDown(double first, double second, double third, double expected) =>
        Pays(expected, Note, first, second, third);

    [Fact]
    public void APhoenixWithNoMemoryForgets() => Pays(0.7 * 105, Note with { Memory = false }, 50, 74, 75);

    [Fact]
    public void ACallBelowTheCouponBarrierPaysNoCoupon() =>
        Pays(0.9 * 100, Note with { Triggers = [0.7, 0.7, 0.7] }, 72, 100, 100);

    [Fact]
    public void AKnockInOnAnyDateCostsCapitalUnlessTheNoteIsCalledOrRecovers()
    {
        Phoenix watched = Note with { KnockInOnAnyDate = true };
        Pays(0.7 * (15 + 80), watched, 59, 70, 80);
        Pays(0.7 * 115, watched, 60, 70, 80);
        Pays(0.7 * 115, watched, 59, 70, 90);
        Pays(0.7 * 115, watched with { Triggers = [Never, Never, Never] }, 59, 70, 120);
    }

    [Fact]
    public void ALivePhoenixCarriesItsPast()
    {
        Pays(0.9 * 15 + 0.8 * 105, Note with { MissedCoupons = 2 }, 80, 100, 100);
        Pays(0.7 * 70, Note with { KnockInOnAnyDate = true, HasKnockedIn = true }, 70, 70, 70);
    }

    [Fact]
    public void APhoenixPaysByItsWorstAsset() => Assert.Equal(
        0.8 * 10 + 0.7 * 50,
        (Note with { InitialLevels = [100, 50] }).Evaluate(new([120, 35, 80, 60, 110, 25], [0.9, 0.8, 0.7], [1, 1])),
        1e-12);

    [Fact]
    public void APhoenixWithCouponsOnlyAtItsTriggerIsAnAutocallable()
    {
        BlackScholes model = Many([100, 96], 0.05, [0, 0], [0.2, 0.3], 0.5);
        Expect.Same(
            Expect.Values(new Autocallable(Dates, 0.05, 0.6, Notional: 100).Under(model)),
            Expect.Values((Note with { CouponBarrier = 1, Triggers = [1, 1, 1] }).Under(model)));
    }

    [Theory]
    [InlineData(80, 130, 110, 0.9 * 2, 0.7 * 10)]
    [InlineData(81, 120, 110, 0.8 * 2, 0.7 * 10)]
    [InlineData(81, 119, 125, 0.7 * 2, 0.7 * 25)]
    [InlineData(81, 119, 110, 0.7 * 10, 0.7 * 2)]
    public void ADoubleBarrierIsTouchedOnEitherSide(
        double first, double second, double third, double knockOut, double knockIn)
    {
        var option = new DoubleBarrier(80, 120, 100, Dates, Rebate: 2);
        Pays(knockOut, option, first, second, third);
        Pays(knockIn, option with { KnocksIn = true }, first, second, third);
    }

    [Theory]
    [InlineData(DownAndOut, 90, 1e9, false)]
    [InlineData(DownAndIn, 90, 1e9, true)]
    [InlineData(UpAndOut, 1e-9, 115, false)]
    [InlineData(UpAndIn, 1e-9, 115, true)]
    public void ADoubleBarrierWithOneSideOutOfReachIsASingleOne(
        BarrierKind kind, double lower, double upper, bool knocksIn)
    {
        var single = new DiscreteBarrier(kind, lower > 1 ? lower : upper, 105, Dates, Put, Rebate: 2);
        double[] values = Expect.Values(new DoubleBarrier(lower, upper, 105, Dates, Put, knocksIn, 2).Under(One()));
        Expect.Same(values, Expect.Values(single.Under(One())));
        Expect.Same(values, Expect.Values((single with { Smoothing = 1e-9 }).Under(One())));
    }

    [Fact]
    public void ARangeAccrualCountsItsEndsAndItsPast()
    {
        var accrual = new RangeAccrual(90, 110, Dates, Coupon: 0.06, Notional: 100);
        Pays(0.7 * 4, accrual, 90, 110, 111);
        Pays(0.7 * 4, accrual with { Upper = Never }, 89, 110, 500);
        Pays(0.7 * 3, accrual with { Fixings = [1, 2], PastFixings = [95, 80], PaymentDate = 3 }, 100, 120, 100);
        Expect.Price(
            Math.Exp(-0.05) * 3, (accrual with { Fixings = [], PastFixings = [95, 80], PaymentDate = 1 }).Under(One()));
    }

    [Fact]
    public void ARangeAccrualIsAStripOfDigitalSpreads()
    {
        static double Below(double level, double date) =>
            Normal.CDF((0.03 - 0.0625 / 2) * date, 0.25 * Math.Sqrt(date), Math.Log(level / 100));
        Expect.Price(
            Math.Exp(-0.05 * 3.5) * 0.06 * Dates.Average(date => Below(115, date) - Below(90, date)),
            new RangeAccrual(90, 115, Dates, 0.06, PaymentDate: 3.5).Under(One()));
    }

    [Fact]
    public void PricesMatchQuadrature()
    {
        // The figures are from the functions of the studies' jump_references.py.
        BlackScholes one = One(rate: 0.03, dividend: 0.01);
        BlackScholes three = Many([100, 100, 100], 0.03, [0.01, 0.01, 0.01], [0.2, 0.25, 0.3], 0.5);
        double[] quarters = Steps(3, 12), triggers = [.. quarters.Select(_ => 1.0)];
        Expect.Price(99.62871158, new Phoenix(quarters, 0.02, 0.75, 0.6, triggers, Notional: 100).Under(one));
        Expect.Price(96.55141698, new Autocallable(quarters, 0.02, 0.65, Notional: 100).Under(one));
        Expect.Price(88.20770259, new Autocallable(quarters, 0.03, 0.65, Notional: 100).Under(three));
        Expect.Price(2.58148294, new DiscreteBarrier(UpAndOut, 130, 100, Steps(1, 52)).Under(one));
        Expect.Price(2.90704912, new DoubleBarrier(80, 130, 100, Steps(1, 12)).Under(one));
    }

    [Fact]
    public void ATieTouchesABarrierCallsANoteAndMissesADigital()
    {
        Pays(0.8 * 2, new DiscreteBarrier(UpAndOut, 120, 100, Dates, Rebate: 2), 100, 120, 110);
        Pays(0.7 * 10, new DiscreteBarrier(DownAndIn, 80, 100, Dates, Rebate: 2), 80, 100, 110);
        Pays(0.8 * 1.1, new Autocallable(Dates, 0.05, 0.6), 99, 100, 10);
        Pays(0.7, new Autocallable(Dates, 0.05, 0.6), 99, 10, 60);
        Pays(0, new Digital(100, 1), 100, 100, 100);
        Pays(0, new Digital(100, 1, Put), 100, 100, 100);
    }

    [Fact]
    public void SmoothingPaysHalfOfEachSideAtALevel()
    {
        Pays(0.45, new Digital(100, 1, Smoothing: 1), 100, 100, 100);
        Pays((0.8 * 2 + 0.7 * 10) / 2, new DiscreteBarrier(UpAndOut, 120, 100, Dates, Call, 2, 1), 100, 120, 110);
        Pays((0.8 * 1.1 + 0.7 * 0.8) / 2, new Autocallable(Dates, 0.05, 0.6, Smoothing: 0.01), 90, 100, 60);
    }

    [Fact]
    public void BadTermsAreNamedAtUnder()
    {
        static void Refused(IContract contract, params string[] words) =>
            Expect.Refused(() => contract.Under(One()), words);
        Refused(Note with { Triggers = [1] }, "Triggers has length 1", "Dates");
        Refused(Note with { Triggers = null }, "Triggers");
        Refused(Note with { Triggers = [0, 1, 1] }, "Triggers[0] is 0", "Infinity");
        Refused(Note with { InitialLevels = [100, 100] }, "InitialLevels has length 2");
        Refused(Note with { MissedCoupons = -1 }, "MissedCoupons is -1");
        Refused(Note with { MissedCoupons = 1, Memory = false }, "MissedCoupons is 1", "Memory");
        Refused(Note with { HasKnockedIn = true }, "HasKnockedIn", "KnockInOnAnyDate");
        Refused(new DoubleBarrier(120, 80, 100, Dates), "Upper is 80", "Lower, which is 120");
        Refused(new DoubleBarrier(80, 120, 100, []), "Dates is missing");
        Refused(new RangeAccrual(90, 90, Dates, 0.06), "Upper is 90");
        Refused(new RangeAccrual(90, 110, [], 0.06, PastFixings: [95]), "PaymentDate is missing");
    }

    private static void Pays(double expected, IContract contract, params double[] spots) =>
        Assert.Equal(expected, contract.Evaluate(new Scenario(spots, [0.9, 0.8, 0.7], [100])), 1e-12);
}
