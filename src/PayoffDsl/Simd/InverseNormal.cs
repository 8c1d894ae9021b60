using System.Runtime.CompilerServices;
using MathNet.Numerics;
using static PayoffDsl.Simd.Horner;

namespace PayoffDsl.Simd;

/// <summary>The quantile function of the standard normal, to about 1e-14.</summary>
/// <remarks>
/// With x = 2u - 1, the quantile over x is a smooth function of w = -ln(1 - x^2), as Giles observed in "Approximating
/// the erfinv function" (2011). One polynomial serves all but the one draw in 800 that lies beyond 3.2.
/// </remarks>
internal static class InverseNormal
{
    // The polynomial is a Chebyshev fit in t = w - 3, for |t| <= 3.
    private const double HalfRange = 3;

    /// <summary>Returns the points with these chances below and above them, which add up to one.</summary>
    [MethodImpl(Compiled.Apart)]
    public static Lanes Of(Lanes below, Lanes above)
    {
        Lanes t = Vector512.Create(-HalfRange) - LaneMath.LogOfOrdinary(below * above * 4);
        Lanes quantile = (below - above) * QuantileOverX(t);
        Lanes inTail = Vector512.GreaterThan(t, Vector512.Create(HalfRange));
        return LaneMath.Any(inTail) ? InTail(below, above, inTail, quantile) : quantile;
    }

    /// <summary>The same for several groups, in short passes that keep more of them in flight.</summary>
    [MethodImpl(Compiled.Apart)]
    public static void Of(ReadOnlySpan<Lanes> below, ReadOnlySpan<Lanes> above, Span<Lanes> quantiles)
    {
        for (int i = 0; i < quantiles.Length; i++)
        {
            quantiles[i] = Vector512.Create(-HalfRange) - LaneMath.LogOfOrdinary(below[i] * above[i] * 4);
        }

        for (int i = 0; i < quantiles.Length; i++)
        {
            Lanes t = quantiles[i];
            quantiles[i] = (below[i] - above[i]) * QuantileOverX(t);
            Lanes inTail = Vector512.GreaterThan(t, Vector512.Create(HalfRange));
            if (LaneMath.Any(inTail))
            {
                quantiles[i] = InTail(below[i], above[i], inTail, quantiles[i]);
            }
        }
    }

    /// <summary>A minimax ratio in the root of the tail's logarithm less 2.5.</summary>
    [MethodImpl(Compiled.Apart)]
    private static Lanes InTail(Lanes below, Lanes above, Lanes inTail, Lanes elsewhere)
    {
        Lanes r = Vector512.Sqrt(-LaneMath.Log(Vector512.MinNative(below, above))) - Vector512.Create(2.5);
        return Vector512.ConditionalSelect(inTail, Vector512.CopySign(SizeInTail(r), below - above), elsewhere);
    }

    [MethodImpl(Compiled.Apart)]
    private static Lanes SizeInTail(Lanes r)
    {
        Lanes over = Step(Vector512.Create(2.6183472019204347e-07), r, 3.6112581330344345e-05);
        Lanes under = Vector512.Create(1.8514455188656725e-07);
        (over, under) = (Step(over, r, 0.0015101199291717609), Step(under, r, 2.5072951151772886e-05));
        (over, under) = (Step(over, r, 0.02746180847129586), Step(under, r, 0.0010057849301779288));
        (over, under) = (Step(over, r, 0.254250029669081), Step(under, r, 0.01697121845299979));
        (over, under) = (Step(over, r, 1.2869472177996628), Step(under, r, 0.13947550653140603));
        (over, under) = (Step(over, r, 3.585931235768009), Step(under, r, 0.5888257450894088));
        (over, under) = (Step(over, r, 5.11906418189201), Step(under, r, 1.2276095058951055));
        return Step(over, r, 2.889307899533443) / Step(under, r, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes QuantileOverX(Lanes t)
    {
        Lanes square = t * t;
        Lanes odd = Step(Vector512.Create(4.2578227637170873e-19), square, 6.825917472364821e-16);
        Lanes even = Step(Vector512.Create(-1.1679057437491433e-16), square, 6.908019126807574e-15);
        (odd, even) = (Step(odd, square, -7.774349408162338e-14), Step(even, square, 2.9980186936942643e-14));
        (odd, even) = (Step(odd, square, 3.834530508315213e-12), Step(even, square, -2.4640005662215034e-11));
        (odd, even) = (Step(odd, square, -4.451001468922606e-11), Step(even, square, 1.5714292482932174e-09));
        (odd, even) = (Step(odd, square, -7.731599256510565e-09), Step(even, square, -3.350217397049372e-08));
        (odd, even) = (Step(odd, square, 6.363752740240557e-07), Step(even, square, -2.472046540879732e-06));
        (odd, even) = (Step(odd, square, -1.7983737209000365e-05), Step(even, square, 0.00027585836926656185));
        (odd, even) = (Step(odd, square, -0.0011825396095555252), Step(even, square, -0.008114948651946906));
        (odd, even) = (Step(odd, square, 0.3417169946534753), Step(even, square, 2.2960351246249746));
        return Vector512.MultiplyAddEstimate(odd, t, even);
    }
}
