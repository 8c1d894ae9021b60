using System.Numerics;
using System.Runtime.CompilerServices;
using static PayoffDsl.Simd.LaneLayout;

namespace PayoffDsl.Pricing.Pilots;

/// <summary>
/// Weights on the paths of a pilot. They span hundreds of orders of magnitude, so they start as logarithms.
/// </summary>
internal static class PathWeights
{
    /// <summary>
    /// Writes the logarithm of |f - baseline|^power times the weight that makes the pilot standard normal.
    /// </summary>
    public static void LogOfExcess(PilotSample pilot, int power, Span<Lanes> logs)
    {
        Span<double> flat = Flatten(logs);
        flat.Clear();
        Vectors.AddScaled(flat, -1, Flatten(pilot.LogDensities));
        Vectors.AddScaled(flat, power, power == 0 ? [] : Flatten(pilot.LogSizes));
    }

    /// <summary>Writes exp(a x + b y), scaled to sum to one.</summary>
    /// <returns>The effective number of paths; zero when every weight is.</returns>
    [MethodImpl(Compiled.Apart)]
    public static double Normalise(
        double a, ReadOnlySpan<Lanes> x, double b, ReadOnlySpan<Lanes> y, Span<Lanes> weights)
    {
        ReadOnlySpan<Narrow> first = Parts(x), second = Parts(y);
        Span<Narrow> parts = Parts(weights);
        Narrow greatest = Vector.Create(double.MinValue), sum = Narrow.Zero, squares = Narrow.Zero;
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] = second.IsEmpty ? first[i] * a : (first[i] * a) + (second[i] * b);
            greatest = Vector.MaxNative(greatest, parts[i]);
        }

        double top = double.MinValue;
        for (int lane = 0; lane < Narrow.Count; lane++)
        {
            top = Math.Max(top, greatest[lane]);
        }

        // Weights too small to matter become exactly zero, since subnormal numbers are slow.
        Narrow floor = Vector.Create(-200.0);
        foreach (ref Narrow weight in parts)
        {
            Narrow log = weight - Vector.Create(top);
            weight = NarrowMath.Exp(Vector.MaxNative(log, floor)) & Vector.GreaterThan<double>(log, floor);
            (sum, squares) = (sum + weight, squares + (weight * weight));
        }

        double total = Vector.Sum(sum), factor = total > 0 ? 1 / total : 0;
        foreach (ref Narrow weight in parts)
        {
            weight *= factor;
        }

        return total > 0 ? total * total / Vector.Sum(squares) : 0;
    }

    /// <summary>Returns the mean and the variance of x under weights that sum to one.</summary>
    [MethodImpl(Compiled.Apart)]
    public static (double Mean, double Variance) MeanAndVariance(ReadOnlySpan<Lanes> weights, ReadOnlySpan<Lanes> x)
    {
        ReadOnlySpan<Narrow> shares = Parts(weights), values = Parts(x);
        Narrow first = Narrow.Zero, second = Narrow.Zero;
        for (int i = 0; i < shares.Length; i++)
        {
            Narrow term = shares[i] * values[i];
            (first, second) = (first + term, second + (term * values[i]));
        }

        double mean = Vector.Sum(first);
        return (mean, Math.Max(0, Vector.Sum(second) - (mean * mean)));
    }
}
