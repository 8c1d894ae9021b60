namespace PayoffDsl.Samples;

/// <summary>Contracts that jump, with no smoothing. Each is under its model, and has independent references.</summary>
public static class Jumping
{
    private const double Rate = 0.03, Dividend = 0.01;

    /// <summary>Five common products under Black-Scholes, by the names that the docs' tables use.</summary>
    public static IReadOnlyDictionary<string, IPayoff> All { get; } = new OrderedDictionary<string, IPayoff>
    {
        ["digital-asian"] = new DigitalAsian(Strike: 100, Cash: 100, Steps(1, 12)).Under(OneAsset),
        ["knock-out"] = new KnockOutCall(Strike: 100, Barrier: 130, Steps(1, 52)).Under(OneAsset),
        ["autocall"] = new AutocallNote(Trigger: 100, Coupon: 2, Protection: 65, Steps(3, 12)).Under(OneAsset),
        ["worst-of"] = new WorstOfNote(Trigger: 100, Coupon: 3, Protection: 65, Steps(3, 12)).Under(ThreeAssets),
        ["phoenix"] = new PhoenixNote(Trigger: 100, Coupon: 2, CouponBarrier: 75, Protection: 60, Steps(3, 12))
            .Under(OneAsset),
    };

    /// <summary>Five that jump in other ways: by a flag, a count, a <c>break</c>, a floor and a ranking.</summary>
    public static IReadOnlyDictionary<string, IPayoff> Others { get; } = new OrderedDictionary<string, IPayoff>
    {
        ["double-knock-out"] = new FlaggedDoubleKnockOut(Strike: 100, Lower: 80, Upper: 130, Rebate: 1, Steps(1, 12))
            .Under(OneAsset),
        ["heston-range"] = new CountedRange(Lower: 90, Upper: 115, Steps(1, 4)).Under(MildHeston),
        ["heston-autocall"] = new BreakingNote(Trigger: 100, Coupon: 4, Protection: 80, Steps(1, 2)).Under(MildHeston),
        ["ladder"] = new Ladder(Strike: 100, Rung: 10, Rungs: 4, Steps(1, 12)).Under(OneAsset),
        ["leader"] = new LeaderCall(Strike: 100, Choice: 0.5, Expiry: 1).Under(TwoAssets),
    };

    private static BlackScholes OneAsset => new(spot: 100, Rate, Dividend, volatility: 0.25);

    private static BlackScholes TwoAssets => new(
        spots: [100, 95], Rate, [Dividend, Dividend], volatilities: [0.2, 0.35], new[,] { { 1, 0.4 }, { 0.4, 1 } });

    private static BlackScholes ThreeAssets => new(
        spots: [100, 100, 100], Rate, [Dividend, Dividend, Dividend], volatilities: [0.2, 0.25, 0.3],
        new[,] { { 1, 0.5, 0.5 }, { 0.5, 1, 0.5 }, { 0.5, 0.5, 1 } });

    private static Heston MildHeston => new(
        spot: 100, Rate, Dividend, variance: 0.04, meanReversion: 1.5, longRunVariance: 0.05, volOfVariance: 0.2,
        correlation: -0.5);

    private static double[] Steps(double years, int count) =>
        [.. Enumerable.Range(1, count).Select(step => years * step / count)];
}
