using PayoffDsl.Tests.Models;

namespace PayoffDsl.Tests.Stopping;

internal static class Bounded
{
    /// <summary>Within four errors on the wrong side of its bound, and a share more on the right one.</summary>
    public static Estimate Near(double expected, IPayoff payoff, double share = 5e-4)
    {
        Estimate found = MonteCarlo.Price(payoff, Expect.Auto);
        double noise = (4 * found.StandardError) + (2e-5 * Math.Abs(expected)), loss = share * Math.Abs(expected);
        Assert.InRange(
            found.Price,
            expected - noise - (found.Bound == BoundSide.Upper ? 0 : loss),
            expected + noise + (found.Bound == BoundSide.Lower ? 0 : loss));
        return found;
    }

    /// <summary>The bounds hold an interval's price, and are at most a share apart.</summary>
    public static (Estimate Lower, Estimate Upper) Between(double low, double high, IPayoff payoff, double share = 3e-3)
    {
        (Estimate lower, Estimate upper) = MonteCarlo.Bounds(payoff, Expect.Auto);
        Assert.Equal((BoundSide.Lower, BoundSide.Upper), (lower.Bound, upper.Bound));
        Assert.True(lower.Price - (4 * lower.StandardError) <= high, $"{lower} is above {high}.");
        Assert.True(upper.Price + (4 * upper.StandardError) >= low, $"{upper} is below {low}.");
        Assert.InRange(upper.Price - lower.Price, 0, share * Math.Abs(high));
        return (lower, upper);
    }
}
