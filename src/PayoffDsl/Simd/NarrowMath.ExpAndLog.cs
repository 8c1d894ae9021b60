using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl;

// Without AVX-512's tables and scaling. Exp makes no call, not even for a rare argument: no vector stays in a register
// across a call, so a loop that might make one keeps all that it carries in memory.
public static partial class NarrowMath
{
    // With a square below this, as in most steps of a path, reducing an exponent would leave its bits as they are.
    private const double ReducedSquare = 0.12;

    // Past this, exp is infinite.
    private const double GreatestExponent = 710;

    // Rounds to an integer, and leaves in the low bits the sum of the biased exponents of its two halves.
    private const double HalvesShift = LaneMath.IntegerShift + (2 * 1023);

    // A Chebyshev fit of (e^r - 1 - r) / r^2 on |r| <= ln 2 / 2, by the power of r in e^r.
    private const double E2 = 0.5000000000000001, E3 = 0.16666666666666669, E4 = 0.041666666666624164;
    private const double E5 = 0.008333333333330065, E6 = 0.0013888888917196719, E7 = 0.00019841269863040545;
    private const double E8 = 2.4801521322368692e-05, E9 = 2.7557268480310024e-06;
    private const double E10 = 2.7620075879983367e-07, E11 = 2.5100375832561234e-08;

    private const double LeastNormal = 2.2250738585072014e-308;
    internal const long BitsOfSqrtHalf = 0x3FE6_A09E_667F_3BCD;
    private const long BitsOfOne = 0x3FF0_0000_0000_0000;
    private const double TwoToThe52 = 1L << 52;

    /// <inheritdoc cref="LaneMath.Exp(Lanes)"/>
    [MethodImpl(Compiled.Within)]
    public static Narrow Exp(Narrow x)
    {
        Narrow power = x;
        bool isReduced = AreReduced(x * x);
        if (!isReduced)
        {
            x = Reduce(x, out power);
        }

        x = ExpOfReduced(x);
        return isReduced ? x : Scale(x, power);
    }

    /// <summary>As <see cref="Exp(Narrow)"/>, for a routine that is too long to take it in.</summary>
    [MethodImpl(Compiled.Apart)]
    public static Narrow ExpApart(Narrow x) => Scale(ExpOfReduced(Reduce(x, out Narrow power)), power);

    /// <summary>As <see cref="Log"/>, for a routine that is too long to take it in.</summary>
    [MethodImpl(Compiled.Apart)]
    public static Narrow LogApart(Narrow x) => Log(x);

    /// <summary>
    /// Takes both halves of a group past one test, so that it is mispredicted half as often. They take their steps in
    /// turn, since the JIT keeps the order that is written, and the processor looks only a little way ahead.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Lanes Exp(Narrow x, Narrow y)
    {
        // Whichever operand the maximum takes beside a NaN, a large square fails the test.
        Narrow xPower = x, yPower = y, xx = x * x, yy = y * y;
        bool isReduced = AreReduced(Vector.MaxNative(xx, yy));
        if (!isReduced)
        {
            x = Reduce(x, out xPower);
            y = Reduce(y, out yPower);
            (xx, yy) = (x * x, y * y);
        }

        Narrow p = Line(x, E11, E10), q = Line(y, E11, E10);
        p = Vector.MultiplyAddEstimate(p, xx, Line(x, E9, E8));
        q = Vector.MultiplyAddEstimate(q, yy, Line(y, E9, E8));
        p = Vector.MultiplyAddEstimate(p, xx, Line(x, E7, E6));
        q = Vector.MultiplyAddEstimate(q, yy, Line(y, E7, E6));
        p = Vector.MultiplyAddEstimate(p, xx, Line(x, E5, E4));
        q = Vector.MultiplyAddEstimate(q, yy, Line(y, E5, E4));
        p = Vector.MultiplyAddEstimate(p, xx, Line(x, E3, E2));
        q = Vector.MultiplyAddEstimate(q, yy, Line(y, E3, E2));
        x = Vector.MultiplyAddEstimate(p, xx, x) + Narrow.One;
        y = Vector.MultiplyAddEstimate(q, yy, y) + Narrow.One;
        if (!isReduced)
        {
            x = Scale(x, xPower);
            y = Scale(y, yPower);
        }

        return Vector512.Create(x.AsVector256(), y.AsVector256());
    }

    /// <inheritdoc cref="LaneMath.Log(Lanes)"/>
    [MethodImpl(Compiled.Within)]
    public static Narrow Log(Narrow x)
    {
        Narrow result = LogOfOrdinary(x);
        Narrow isOrdinary = Vector.GreaterThanOrEqual<double>(x, Vector.Create(LeastNormal))
            & Vector.LessThanOrEqual<double>(x, Vector.Create(double.MaxValue));
        return IsAll(isOrdinary) ? result : MendLog(result, x, isOrdinary);
    }

    /// <inheritdoc cref="LaneMath.LogOfOrdinary"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Narrow LogOfOrdinary(Narrow x)
    {
        // x = 2^e (1 + f), with 1 + f within a factor of root two of 1.
        Vector<long> bits = Vector.AsVectorInt64(x), biased = (bits + Vector.Create(BitsOfOne - BitsOfSqrtHalf)) >>> 52;
        Narrow f = Vector.AsVectorDouble(bits - (biased << 52) + Vector.Create(BitsOfOne)) - Narrow.One;
        Narrow e = (Vector.AsVectorDouble(biased) | Vector.Create(TwoToThe52)) - Vector.Create(TwoToThe52 + 1023);

        // ln(1 + f) = f - s (f - w P(w)), with s = f / (2 + f), w = s^2, and P a Chebyshev fit.
        Narrow s = f / (f + Vector.Create(2.0)), w = s * s, square = w * w, p = Vector.Create(0.1463003136412286);
        p = Vector.MultiplyAddEstimate(p, square, Line(w, 0.15330617306743305, 0.18182922513515942));
        p = Vector.MultiplyAddEstimate(p, square, Line(w, 0.22222210674238516, 0.28571428628810996));
        p = Vector.MultiplyAddEstimate(p, square, Line(w, 0.3999999999989322, 0.666666666666667));
        p = Vector.MultiplyAddEstimate(s, Vector.MultiplyAddEstimate(w, p, -f), e * LaneMath.Ln2Low) + f;
        return Vector.MultiplyAddEstimate(e, Vector.Create(LaneMath.Ln2High), p);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow Line(Narrow x, double slope, double intercept) =>
        Vector.MultiplyAddEstimate(x, Vector.Create(slope), Vector.Create(intercept));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreReduced(Narrow squares) =>
        IsAll(Vector.LessThan<double>(squares, Vector.Create(ReducedSquare)));

    /// <summary>Returns r of x = n ln 2 + r. The power is n for <see cref="Scale"/>, or zero on an underflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow Reduce(Narrow x, out Narrow power)
    {
        // Underflow is common in weights and in the chances of touching a barrier, and slow to reach by multiplying.
        Narrow vanishes = Vector.LessThan<double>(x, Vector.Create(LaneMath.LeastExponent));
        x = Vector.AndNot(x, vanishes);
        x = Vector.ConditionalSelect(
            Vector.GreaterThan<double>(x, Vector.Create(GreatestExponent)), Vector.Create(GreatestExponent), x);
        Narrow shifted = Line(x, LaneMath.InverseLn2, HalvesShift), n = shifted - Vector.Create(HalvesShift);
        power = Vector.AndNot(shifted, vanishes);
        x = Vector.MultiplyAddEstimate(n, Vector.Create(-LaneMath.Ln2High), x);
        return Vector.MultiplyAddEstimate(n, Vector.Create(-LaneMath.Ln2Low), x);
    }

    /// <summary>Multiplies by 2^n in two halves, each of which is a normal number even if the result is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow Scale(Narrow x, Narrow power)
    {
        Vector<long> half = Vector.AsVectorInt64(power) >>> 1 << 52;
        return x * Vector.AsVectorDouble(half) * Vector.AsVectorDouble((Vector.AsVectorInt64(power) << 52) - half);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow ExpOfReduced(Narrow r)
    {
        // Summed in pairs, to shorten the chain (Estrin).
        Narrow square = r * r, p = Line(r, E11, E10);
        p = Vector.MultiplyAddEstimate(p, square, Line(r, E9, E8));
        p = Vector.MultiplyAddEstimate(p, square, Line(r, E7, E6));
        p = Vector.MultiplyAddEstimate(p, square, Line(r, E5, E4));
        p = Vector.MultiplyAddEstimate(p, square, Line(r, E3, E2));
        return Vector.MultiplyAddEstimate(p, square, r) + Narrow.One;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Narrow MendLog(Narrow result, Narrow x, Narrow isOrdinary) =>
        Vector.ConditionalSelect(isOrdinary, result, PerLane(Math.Log, x));
}
