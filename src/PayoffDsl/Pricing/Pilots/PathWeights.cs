using System.Runtime.CompilerServices;

namespace PayoffDsl.Pricing.Pilots;

/// <summary>
/// Weights on the paths of a pilot. They span hundreds of orders of magnitude, so they start as logarithms.
/// </summary>
internal static class PathWeights
{
    /// <summary>
    /// Writes the logarithm of |f - baseline|^power times the weight that makes the pilot standard normal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LogOfExcess(PilotSample pilot, int power, Span<Lanes> logs)
    {
        ReadOnlySpan<Lanes> excesses = pilot.Excesses, densities = pilot.LogDensities;
        for (int group = 0; group < logs.Length; group++)
        {
            Lanes size = power == 0 ? Lanes.Zero : LogOfSize(excesses[group]) * power;
            logs[group] = size - densities[group];
        }
    }

    // Most paths may pay nothing, and without AVX-512 the logarithm of zero takes a slow path.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes LogOfSize(Lanes x)
    {
        Lanes isZero = Vector512.Equals(x, Lanes.Zero);
        Lanes log = LaneMath.Log(Vector512.Abs(x) | (isZero & Lanes.One));
        return Vector512.ConditionalSelect(isZero, Vector512.Create(double.NegativeInfinity), log);
    }

    /// <summary>Writes exp(a x + b y), scaled to sum to one.</summary>
    /// <returns>The effective number of paths; zero when every weight is.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Normalise(
        double a, ReadOnlySpan<Lanes> x, double b, ReadOnlySpan<Lanes> y, Span<Lanes> weights)
    {
        Lanes greatest = Vector512.Create(double.MinValue), sum = Lanes.Zero, squares = Lanes.Zero;
        for (int group = 0; group < weights.Length; group++)
        {
            weights[group] = y.IsEmpty ? x[group] * a : (x[group] * a) + (y[group] * b);
            greatest = Vector512.MaxNative(greatest, weights[group]);
        }

        double top = double.MinValue;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            top = Math.Max(top, greatest[lane]);
        }

        // Weights too small to matter become exactly zero, since subnormal numbers are slow.
        Lanes floor = Vector512.Create(-200.0);
        foreach (ref Lanes weight in weights)
        {
            Lanes log = weight - Vector512.Create(top);
            weight = LaneMath.Exp(Vector512.MaxNative(log, floor)) & Vector512.GreaterThan(log, floor);
            (sum, squares) = (sum + weight, squares + (weight * weight));
        }

        double total = Vector512.Sum(sum), factor = total > 0 ? 1 / total : 0;
        foreach (ref Lanes weight in weights)
        {
            weight *= factor;
        }

        return total > 0 ? total * total / Vector512.Sum(squares) : 0;
    }

    /// <summary>Returns the mean and the variance of x under weights that sum to one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Mean, double Variance) MeanAndVariance(ReadOnlySpan<Lanes> weights, ReadOnlySpan<Lanes> x)
    {
        Lanes first = Lanes.Zero, second = Lanes.Zero;
        for (int group = 0; group < weights.Length; group++)
        {
            Lanes term = weights[group] * x[group];
            (first, second) = (first + term, second + (term * x[group]));
        }

        double mean = Vector512.Sum(first);
        return (mean, Math.Max(0, Vector512.Sum(second) - (mean * mean)));
    }
}
