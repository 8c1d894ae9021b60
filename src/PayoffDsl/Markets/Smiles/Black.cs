using MathNet.Numerics.RootFinding;

namespace PayoffDsl.Markets.Smiles;

/// <summary>Black's formula for the option that is out of the money, on a forward of 1.</summary>
internal static class Black
{
    private const double LeastDeviation = 1e-6, MostDeviation = 10;

    /// <summary>Returns 1 if that is the call at this log strike, and -1 if the put.</summary>
    public static double Side(double strike) => strike > 0 ? 1 : -1;

    public static double Price(double strike, double deviation)
    {
        double side = Side(strike), above = -strike / deviation + 0.5 * deviation;
        return side * (Gaussian.Cdf(side * above) - Math.Exp(strike) * Gaussian.Cdf(side * (above - deviation)));
    }

    /// <summary>Returns the deviation that gives a price, or zero if none is small enough.</summary>
    public static double Deviation(double strike, double price) => Brent.TryFindRoot(
        deviation => (Price(strike, deviation) / price) - 1, LeastDeviation, MostDeviation, 1e-11, 200, out double root)
        ? root
        : 0;
}
