namespace PayoffDsl.Samples;

/// <summary>
/// Payoffs whose control flow depends on the path, with the terms that the tests and the benchmarks use.
/// </summary>
public static class Exotics
{
    /// <summary>Three years, observed each quarter, with a trigger that steps down.</summary>
    public static AutocallableNote Autocallable { get; } = new(
        Notional: 100, Coupon: 0.02, CouponBarrier: 0.8,
        Triggers: [.. Enumerable.Range(0, 12).Select(i => 1.15 - 0.0125 * i)],
        Protection: 0.6, Rate: 0.03, Volatility: 0.25, Dates: [.. Enumerable.Range(1, 12).Select(i => 0.25 * i)]);

    /// <summary>Two years of monthly fixings.</summary>
    public static TargetRedemptionNote TargetRedemption { get; } = new() { Spot = 1.1, Strike = 1.08, Target = 0.3 };

    /// <summary>One year in weekly steps, with a skew that flattens.</summary>
    public static LocalVolatilityCall LocalVolatility { get; } = new(
        Spot: 100, Strike: 105, Rate: 0.03, Expiry: 1, Steps: 52, Levels: [60, 85, 102, 115, 150],
        Volatilities: new[,] { { 0.38, 0.27, 0.21, 0.18, 0.2 }, { 0.33, 0.25, 0.21, 0.19, 0.19 } });
}
