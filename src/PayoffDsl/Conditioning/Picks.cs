using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace PayoffDsl.Conditioning;

/// <summary>How a normal of its own picks a path's exit.</summary>
internal static class Picks
{
    /// <summary>Returns the shares if there is one for each ending, and otherwise equal ones.</summary>
    public static double[] Fitting(double[] shares, Ending[] endings) =>
        shares.Length == endings.Length ? shares : [.. endings.Select(_ => 1.0 / endings.Length)];

    /// <summary>Returns the normal at which each ending's range starts, and then the end of the last.</summary>
    public static double[] Edges(double[] shares)
    {
        double before = 0;
        IEnumerable<double> inner = shares.SkipLast(1).Select(share => Normal.InvCDF(0, 1, before += share));
        return [double.NegativeInfinity, .. inner, double.PositiveInfinity];
    }

    /// <summary>Returns the ending in whose range a pick lies, with no branch to mispredict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Among(double[] edges, double pick)
    {
        int first = 0;
        for (int count = edges.Length - 1; count > 1; count -= count >> 1)
        {
            first += (count >> 1) & -Unsafe.BitCast<bool, byte>(pick >= edges[first + (count >> 1)]);
        }

        return first;
    }
}
