using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl;

public static partial class NarrowMath
{
    // Both sides of a tail's ratio are scaled by this power of two, so that it underflows only in their division.
    private const int Headroom = 62;
    private const double TwoToTheHeadroom = 1L << Headroom;

    /// <inheritdoc cref="LaneMath.NormalCdf"/>
    [MethodImpl(Compiled.Apart)]
    public static Narrow NormalCdf(Narrow x) => Below(x, NormalTails(x, x).First);

    /// <inheritdoc cref="LaneMath.NormalBetween"/>
    [MethodImpl(Compiled.Apart)]
    public static Narrow NormalBetween(Narrow low, Narrow high)
    {
        Twins tails = NormalTails(low, high);
        Narrow sign = Vector.GreaterThan<double>(low + high, Narrow.Zero) & Vector.Create(-0.0);
        return (Below(high ^ sign, tails.Second) - Below(low ^ sign, tails.First)) ^ sign;
    }

    /// <inheritdoc cref="LaneMath.NormalQuantile"/>
    [MethodImpl(Compiled.Apart)]
    internal static Narrow NormalQuantile(Narrow chance) => First(LaneMath.NormalQuantile(Repeat(chance)));

    /// <inheritdoc cref="LaneMath.NormalTail(Lanes)"/>
    /// <remarks>The exponential is a minimax ratio too, so that the two share one division.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Twins NormalTails(Narrow first, Narrow second)
    {
        var x = new Twins(Vector.Abs(first), Vector.Abs(second));
        var isFar = new Twins(IsFar(x.First), IsFar(x.Second));
        x = x.Unless(isFar);

        // x^2 = s - 2 n ln 2, and exp(-s / 2) = (even - odd) / (even + odd).
        const double Shift = LaneMath.IntegerShift + 1023 + Headroom;
        Twins square = x * x, shifted = square.Step(Twins.Of(-LaneMath.InverseLn2 / 2), Shift);
        Twins n = shifted - Twins.Of(Shift);
        Twins s = n.Times(Twins.Of(2 * LaneMath.Ln2Low), n.Times(Twins.Of(2 * LaneMath.Ln2High), square));

        // The even and the odd powers go side by side, which halves the latency.
        ReadOnlySpan<double> p = LaneMath.TailNumerator, q = LaneMath.TailDenominator;
        Twins over = Quartic(square, p[0], p[2], p[4], p[6], p[8])
            .Times(x, Quartic(square, p[1], p[3], p[5], p[7], p[9]));
        Twins under = Quartic(square, q[1], q[3], q[5], q[7], q[9])
            .Times(x, Quartic(square, q[0], q[2], q[4], q[6], q[8]).Step(square, q[10]));
        over *= new Twins(PowerOfTwo(shifted.First), PowerOfTwo(shifted.Second)).Unless(isFar);
        under *= Twins.Of(TwoToTheHeadroom);

        square = s * s;
        Twins odd = s * Twins.Of(1.0326356630225272e-06).Step(square, 0.0017359276650230383).Step(square, 0.25);
        Twins even = Twins.Of(6.198562585574804e-05).Step(square, 0.027777043993425128).Step(square, 1);
        return over * (even - odd) / (under * (even + odd));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Twins Quartic(Twins x, double a, double b, double c, double d, double e) =>
        Twins.Of(a).Step(x, b).Step(x, c).Step(x, d).Step(x, e);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow IsFar(Narrow x) => Vector.GreaterThan<double>(x, Vector.Create(LaneMath.FarthestNormal));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow PowerOfTwo(Narrow biased) => Vector.AsVectorDouble(Vector.AsVectorInt64(biased) << 52);

    /// <summary>Returns the chance below x, given that beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow Below(Narrow x, Narrow tail) =>
        Vector.Abs((Vector.GreaterThan<double>(x, Narrow.Zero) & Narrow.One) - tail);
}
