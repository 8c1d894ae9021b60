using MathNet.Numerics;

namespace PayoffDsl.Pricing.Engine;

/// <summary>The two-sided points of Student's t, at any level and any degrees of freedom.</summary>
internal static class StudentQuantile
{
    // From here on, two terms of the expansion of Student's t about the normal are good to about 1e-9 at usual levels.
    private const long ManyDegreesOfFreedom = 2000;

    // The logarithm of the point lies between these: its square underflows below, and no level is near enough 1 above.
    private const double LowestLog = -350, HighestLog = 40;

    // Enough to narrow that range to the last digit.
    private const int Halvings = 62;

    /// <summary>Returns the t for which the chance of falling between -t and t is the level.</summary>
    public static double TwoSided(double level, long freedom) =>
        freedom < ManyDegreesOfFreedom ? ByBisection(level, freedom) : NearNormal(level, freedom);

    private static double ByBisection(double level, double freedom)
    {
        double low = LowestLog, high = HighestLog;
        for (int halving = 0; halving < Halvings; halving++)
        {
            // Only the smaller of the two chances keeps its digits.
            double middle = (low + high) / 2, square = Math.Exp(2 * middle);
            bool isShort = level < 0.5
                ? SpecialFunctions.BetaRegularized(0.5, freedom / 2, square / (freedom + square)) < level
                : SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + square)) > 1 - level;
            (low, high) = isShort ? (middle, high) : (low, middle);
        }

        return Math.Exp(high);
    }

    /// <summary>Abramowitz and Stegun, 26.7.5.</summary>
    private static double NearNormal(double level, double freedom)
    {
        double z = Constants.Sqrt2 * SpecialFunctions.ErfInv(level), square = z * z;
        double first = (square + 1) / 4, second = ((((5 * square) + 16) * square) + 3) / 96;
        return z * (1 + ((first + (second / freedom)) / freedom));
    }
}
