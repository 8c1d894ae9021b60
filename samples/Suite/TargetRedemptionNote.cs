namespace PayoffDsl.Samples;

/// <summary>How a <see cref="TargetRedemptionNote"/> treats the coupon that reaches its target.</summary>
public enum FinalCoupon
{
    /// <summary>It is paid in full.</summary>
    Full,

    /// <summary>Only what was left of the target is paid.</summary>
    Capped,

    /// <summary>It is not paid.</summary>
    None,
}

/// <summary>Pays a call on an exchange rate at each fixing, and ends once the coupons add up to a target.</summary>
[Payoff]
public sealed partial class TargetRedemptionNote
{
    /// <summary>The exchange rate today.</summary>
    public required double Spot { get; init; }

    /// <summary>The strike of each coupon.</summary>
    public required double Strike { get; init; }

    /// <summary>The sum of coupons at which the note ends.</summary>
    public required double Target { get; init; }

    /// <summary>The domestic rate.</summary>
    public double Rate { get; init; } = 0.03;

    /// <summary>The foreign rate.</summary>
    public double ForeignRate { get; init; } = 0.01;

    /// <summary>The volatility of the exchange rate.</summary>
    public double Volatility { get; init; } = 0.12;

    /// <summary>The number of monthly fixings.</summary>
    public int Fixings { get; init; } = 24;

    /// <summary>What happens to the coupon that reaches the target.</summary>
    public FinalCoupon Final { get; init; } = FinalCoupon.Capped;

    /// <inheritdoc/>
    public int Dimension => Fixings;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        const double Month = 1.0 / 12;
        double spot = Spot, paid = 0, value = 0;
        int fixing = 0;
        while (paid < Target && fixing < Fixings)
        {
            spot *= Growth(z[fixing++]);
            double coupon = Math.Max(spot - Strike, 0), left = Target - paid;
            paid += coupon;
            if (coupon > left)
            {
                coupon = Final switch
                {
                    FinalCoupon.Full => coupon,
                    FinalCoupon.Capped => left,
                    _ => 0,
                };
            }

            value += coupon * Math.Exp(-Rate * fixing * Month);
        }

        return value;

        double Growth(double normal)
        {
            double drift = (Rate - ForeignRate - 0.5 * Volatility * Volatility) * Month;
            return Math.Exp(drift + Volatility * Math.Sqrt(Month) * normal);
        }
    }
}
