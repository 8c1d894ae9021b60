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

    /// <summary>Halley's steps on the logarithm of the tail, from an asymptotic inverse within 0.03.</summary>
    [MethodImpl(Compiled.Apart)]
    private static Lanes InTail(Lanes below, Lanes above, Lanes inTail, Lanes elsewhere)
    {
        Lanes log = LaneMath.Log(Vector512.MinNative(Vector512.MinNative(below, above), Vector512.Create(0.01)));
        Lanes size = Vector512.Sqrt((log * -2) - LaneMath.Log(log * (-4 * Math.PI)));
        size = StepInTail(StepInTail(size, log), log);
        return Vector512.ConditionalSelect(inTail, Vector512.CopySign(size, below - above), elsewhere);
    }

    [MethodImpl(Compiled.Apart)]
    private static Lanes StepInTail(Lanes size, Lanes wantedLog)
    {
        Lanes tail = LaneMath.NormalCdf(-size), miss = LaneMath.Log(tail) - wantedLog;
        Lanes hazard = LaneMath.Exp(size * size * -0.5) * Constants.InvSqrt2Pi / tail;
        return size + (miss / (hazard + (miss * (hazard - size) * 0.5)));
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
