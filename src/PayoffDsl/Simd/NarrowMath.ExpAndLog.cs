using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl;

// Without AVX-512's tables and scaling, these handle ordinary numbers, and hand the rare lane with any other to the
// scalar function.
public static partial class NarrowMath
{
    // Within this, as one step of a path mostly is, reducing an exponent would leave its bits as they are.
    private const double ReducedExponent = 0.3465;

    // Within this, the result is a normal number, so a power of two can be added to its exponent's bits.
    private const double OrdinaryExponent = 708;
    private const double LeastNormal = 2.2250738585072014e-308;
    private const long BitsOfSqrtHalf = 0x3FE6_A09E_667F_3BCD;
    private const long BitsOfOne = 0x3FF0_0000_0000_0000;
    private const double TwoToThe52 = 1L << 52;

    /// <inheritdoc cref="LaneMath.Exp(Lanes)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow Exp(Narrow x)
    {
        Narrow power = Narrow.Zero;
        if (!IsAll(IsWithin(x, ReducedExponent)))
        {
            if (!IsAll(IsWithin(x, OrdinaryExponent)))
            {
                return ExpOfAny(x);
            }

            x = Reduce(x, out power);
        }

        return ExpOfReduced(x, power);
    }

    /// <summary>As <see cref="Exp(Narrow)"/>, for a routine that is too long to take it in.</summary>
    [MethodImpl(Compiled.Apart)]
    public static Narrow ExpApart(Narrow x) => ExpOfWide(x);

    /// <summary>As <see cref="Log"/>, for a routine that is too long to take it in.</summary>
    [MethodImpl(Compiled.Apart)]
    public static Narrow LogApart(Narrow x) => Log(x);

    /// <summary>Takes both halves of a group past one test, so that it is mispredicted half as often.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Lanes Exp(Narrow low, Narrow high)
    {
        Narrow lowPower = Narrow.Zero, highPower = Narrow.Zero;
        if (!IsAll(IsWithin(low, ReducedExponent) & IsWithin(high, ReducedExponent)))
        {
            if (!IsAll(IsWithin(low, OrdinaryExponent) & IsWithin(high, OrdinaryExponent)))
            {
                return Vector512.Create(ExpOfAny(low).AsVector256(), ExpOfAny(high).AsVector256());
            }

            low = Reduce(low, out lowPower);
            high = Reduce(high, out highPower);
        }

        return Vector512.Create(ExpOfReduced(low, lowPower).AsVector256(), ExpOfReduced(high, highPower).AsVector256());
    }

    /// <inheritdoc cref="LaneMath.Log(Lanes)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    /// <summary>
    /// As <see cref="Exp(Narrow)"/>, with no test for a small argument, which would often be mispredicted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow ExpOfWide(Narrow x) =>
        IsAll(IsWithin(x, OrdinaryExponent)) ? ExpOfReduced(Reduce(x, out Narrow power), power) : ExpOfAny(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow Line(Narrow x, double slope, double intercept) =>
        Vector.MultiplyAddEstimate(x, Vector.Create(slope), Vector.Create(intercept));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow IsWithin(Narrow x, double limit) =>
        Vector.LessThan<double>(Vector.Abs(x), Vector.Create(limit));

    /// <summary>Returns r of x = n ln 2 + r. The power is n, in the place of an exponent's bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow Reduce(Narrow x, out Narrow power)
    {
        Narrow shifted = Line(x, LaneMath.InverseLn2, LaneMath.IntegerShift);
        Narrow n = shifted - Vector.Create(LaneMath.IntegerShift);
        power = Vector.AsVectorDouble(Vector.AsVectorInt64(shifted) << 52);
        x = Vector.MultiplyAddEstimate(n, Vector.Create(-LaneMath.Ln2High), x);
        return Vector.MultiplyAddEstimate(n, Vector.Create(-LaneMath.Ln2Low), x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow ExpOfReduced(Narrow r, Narrow power)
    {
        // A Chebyshev fit of (e^r - 1 - r) / r^2 on |r| <= ln 2 / 2, summed in pairs to shorten the chain (Estrin).
        Narrow square = r * r, p = Line(r, 2.5100375832561234e-08, 2.7620075879983367e-07);
        p = Vector.MultiplyAddEstimate(p, square, Line(r, 2.7557268480310024e-06, 2.4801521322368692e-05));
        p = Vector.MultiplyAddEstimate(p, square, Line(r, 0.00019841269863040545, 0.0013888888917196719));
        p = Vector.MultiplyAddEstimate(p, square, Line(r, 0.008333333333330065, 0.041666666666624164));
        p = Vector.MultiplyAddEstimate(p, square, Line(r, 0.16666666666666669, 0.5000000000000001));
        p = Vector.MultiplyAddEstimate(p, square, r) + Narrow.One;
        return Vector.AsVectorDouble(Vector.AsVectorInt64(p) + Vector.AsVectorInt64(power));
    }

    // The ordinary lanes get their usual bits, so that no path depends on its neighbours.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Narrow ExpOfAny(Narrow x)
    {
        Narrow isOrdinary = IsWithin(x, OrdinaryExponent);
        Narrow result = ExpOfReduced(Reduce(x, out Narrow power), power) & isOrdinary;

        // Underflow is common in weights and in the chances of touching a barrier, and needs no scalar call.
        Narrow isDone = isOrdinary | Vector.LessThan<double>(x, Vector.Create(LaneMath.LeastExponent));
        return IsAll(isDone) ? result : Vector.ConditionalSelect(isDone, result, PerLane(Math.Exp, x));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Narrow MendLog(Narrow result, Narrow x, Narrow isOrdinary) =>
        Vector.ConditionalSelect(isOrdinary, result, PerLane(Math.Log, x));
}
