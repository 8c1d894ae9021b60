using System.Runtime.CompilerServices;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace PayoffDsl;

/// <summary>
/// Exp and log on four lanes, for hardware without AVX-512's tables and scaling. They handle ordinary numbers, and hand
/// the rare lane with any other to the scalar function.
/// </summary>
internal static class NarrowMath
{
    // Within this, the result is a normal number, so a power of two can be added to its exponent's bits.
    private const double OrdinaryExponent = 708;
    private const double LeastNormal = 2.2250738585072014e-308;
    private const long BitsOfSqrtHalf = 0x3FE6_A09E_667F_3BCD;
    private const long BitsOfOne = 0x3FF0_0000_0000_0000;
    private const double TwoToThe52 = 1L << 52;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad Exp(Quad x)
    {
        Quad shifted = Step(x, LaneMath.InverseLn2, LaneMath.IntegerShift), n = shifted - Vector256.Create(LaneMath.IntegerShift);
        Quad r = Vector256.MultiplyAddEstimate(n, Vector256.Create(-LaneMath.Ln2High), x);
        r = Vector256.MultiplyAddEstimate(n, Vector256.Create(-LaneMath.Ln2Low), r);

        // A Chebyshev fit of (e^r - 1 - r) / r^2 on |r| <= ln 2 / 2, summed in pairs to shorten the chain (Estrin).
        Quad square = r * r, p = Step(r, 2.5100375832561234e-08, 2.7620075879983367e-07);
        p = Vector256.MultiplyAddEstimate(p, square, Step(r, 2.7557268480310024e-06, 2.4801521322368692e-05));
        p = Vector256.MultiplyAddEstimate(p, square, Step(r, 0.00019841269863040545, 0.0013888888917196719));
        p = Vector256.MultiplyAddEstimate(p, square, Step(r, 0.008333333333330065, 0.041666666666624164));
        p = Vector256.MultiplyAddEstimate(p, square, Step(r, 0.16666666666666669, 0.5000000000000001));
        p = ((Vector256.MultiplyAddEstimate(p, square, r) + Quad.One).AsInt64() + (shifted.AsInt64() << 52)).AsDouble();

        Quad isOrdinary = Vector256.LessThan(Vector256.Abs(x), Vector256.Create(OrdinaryExponent));
        return IsAll(isOrdinary) ? p : Mend(p, x, isOrdinary, isExp: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad Log(Quad x)
    {
        // x = 2^e (1 + f), with 1 + f within a factor of root two of 1.
        Vector256<long> biased = (x.AsInt64() + Vector256.Create(BitsOfOne - BitsOfSqrtHalf)) >>> 52;
        Quad f = (x.AsInt64() - (biased << 52) + Vector256.Create(BitsOfOne)).AsDouble() - Quad.One;
        Quad e = (biased.AsDouble() | Vector256.Create(TwoToThe52)) - Vector256.Create(TwoToThe52 + 1023);

        // ln(1 + f) = f - s (f - w P(w)), with s = f / (2 + f), w = s^2, and P a Chebyshev fit.
        Quad s = f / (f + Vector256.Create(2.0)), w = s * s, square = w * w;
        Quad p = Vector256.MultiplyAddEstimate(square, Vector256.Create(0.1463003136412286), Step(w, 0.15330617306743305, 0.18182922513515942));
        p = Vector256.MultiplyAddEstimate(p, square, Step(w, 0.22222210674238516, 0.28571428628810996));
        p = Vector256.MultiplyAddEstimate(p, square, Step(w, 0.3999999999989322, 0.666666666666667));
        p = Vector256.MultiplyAddEstimate(s, Vector256.MultiplyAddEstimate(w, p, -f), e * LaneMath.Ln2Low) + f;
        p = Vector256.MultiplyAddEstimate(e, Vector256.Create(LaneMath.Ln2High), p);

        Quad isOrdinary = Vector256.GreaterThanOrEqual(x, Vector256.Create(LeastNormal)) & Vector256.LessThanOrEqual(x, Vector256.Create(double.MaxValue));
        return IsAll(isOrdinary) ? p : Mend(p, x, isOrdinary, isExp: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Step(Quad x, double slope, double intercept) =>
        Vector256.MultiplyAddEstimate(x, Vector256.Create(slope), Vector256.Create(intercept));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsAll(Quad mask) => mask.ExtractMostSignificantBits() == 0b1111;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Quad Mend(Quad result, Quad x, Quad isOrdinary, bool isExp)
    {
        for (int lane = 0; lane < Quad.Count; lane++)
        {
            x = x.WithElement(lane, isExp ? Math.Exp(x[lane]) : Math.Log(x[lane]));
        }

        return Vector256.ConditionalSelect(isOrdinary, result, x);
    }
}
