using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Exercise.Regression;

namespace PayoffDsl.Exercise.Learning;

/// <summary>The sizes of what a recording's paths bring.</summary>
internal static class Amounts
{
    // As a share of the values, a difference that is rounding.
    private const double Rounding = 1e-12;

    /// <summary>Returns the least and the most that going on brought, in units of the proceeds.</summary>
    [MethodImpl(Compiled.Apart)]
    public static (double Floor, double Ceiling) Range(Table rows, Narrow[] values, double sign, double scale)
    {
        Narrow low = Vector.Create(double.PositiveInfinity), high = -low, size = Narrow.Zero;
        for (int row = 0; row < values.Length; row++)
        {
            Narrow stopped = rows[row][^1], asked = Vector.IsFinite(stopped);
            Narrow brought = (((values[row] - stopped) * (1 / scale)) + rows[row][0]) * sign;
            low = Vector.MinNative(low, Vector.ConditionalSelect(asked, brought, low));
            high = Vector.MaxNative(high, Vector.ConditionalSelect(asked, brought, high));
            size = Vector.MaxNative(size, Vector.Abs(stopped) & asked);
        }

        (double floor, double ceiling) = (low[0], high[0]);
        for (int lane = 1; lane < Narrow.Count; lane++)
        {
            (floor, ceiling) = (Math.Min(floor, low[lane]), Math.Max(ceiling, high[lane]));
        }

        double slack = Rounding * Vector.Sum(size) / scale;
        return (floor + slack, ceiling - floor > slack ? ceiling + slack : floor + slack);
    }

    /// <summary>Returns the mean size of the proceeds that are not zero, on the first rows.</summary>
    [MethodImpl(Compiled.Apart)]
    public static double MeanProceeds(Table rows, int first)
    {
        Narrow sum = Narrow.Zero, count = Narrow.Zero;
        for (int row = 0; row < first; row++)
        {
            Narrow size = Vector.Abs(rows[row][0]);
            (sum, count) = (sum + size, count + (Vector.GreaterThan<double>(size, default) & Narrow.One));
        }

        return Vector.Sum(sum) / Vector.Sum(count);
    }

    /// <summary>Counts the paths that did not pay what most did, if most paid one amount.</summary>
    public static int Unusual(Span<double> paid) => paid.Length - Math.Max(paid.Count(paid[0]), paid.Count(paid[1]));
}
