using MathNet.Numerics;

namespace PayoffDsl;

/// <summary>The standard normal distribution. Payoffs that call it are vectorised and differentiated.</summary>
public static class Gaussian
{
    /// <summary>Returns the density at <paramref name="x"/>.</summary>
    public static double Pdf(double x) => Constants.InvSqrt2Pi * Math.Exp(-0.5 * x * x);

    /// <summary>Returns the probability of a draw below <paramref name="x"/>.</summary>
    public static double Cdf(double x) => 0.5 * SpecialFunctions.Erfc(-x * Constants.Sqrt1Over2);

    /// <summary>
    /// Returns <c>Cdf(high) - Cdf(low)</c>, with its digits in either tail, in about the time of one.
    /// </summary>
    public static double Between(double low, double high) =>
        low + high > 0 ? Cdf(-low) - Cdf(-high) : Cdf(high) - Cdf(low);

    /// <summary>The inverse of <see cref="Cdf"/>, strictly between 0 and 1.</summary>
    internal static double Quantile(double chance) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * chance);
}
