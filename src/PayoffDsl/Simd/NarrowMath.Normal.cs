using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl;

public static partial class NarrowMath
{
    // A tail's power of two is made this much too large, and then scaled back, so that it underflows gradually.
    private const int Headroom = 128;
    private const double WithoutHeadroom = 1.0 / (1L << 32) / (1L << 32) / (1L << 32) / (1L << 32);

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
        Twins square = x * x, shifted = square.Times(-LaneMath.InverseLn2 / 2, Twins.Of(Shift));
        Twins n = shifted - Twins.Of(Shift), s = n.Times(2 * LaneMath.Ln2Low, n.Times(2 * LaneMath.Ln2High, square));

        ReadOnlySpan<double> p = LaneMath.TailNumerator, q = LaneMath.TailDenominator;
        Twins over = Twins.Of(p[0]).Step(x, p[1]).Step(x, p[2]).Step(x, p[3]).Step(x, p[4]);
        Twins under = Twins.Of(q[0]).Step(x, q[1]).Step(x, q[2]).Step(x, q[3]).Step(x, q[4]).Step(x, q[5]);
        square = s * s;
        Twins odd = s * Twins.Of(1.0326356630225272e-06).Step(square, 0.0017359276650230383).Step(square, 0.25);
        Twins even = Twins.Of(6.198562585574804e-05).Step(square, 0.027777043993425128).Step(square, 1);
        over = over.Step(x, p[5]).Step(x, p[6]).Step(x, p[7]).Step(x, p[8]).Step(x, p[9]) * (even - odd);
        under = under.Step(x, q[6]).Step(x, q[7]).Step(x, q[8]).Step(x, q[9]).Step(x, q[10]) * (even + odd);
        Twins power = new Twins(PowerOfTwo(shifted.First), PowerOfTwo(shifted.Second)).Unless(isFar);
        return over / under * power * Twins.Of(WithoutHeadroom);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow IsFar(Narrow x) => Vector.GreaterThan<double>(x, Vector.Create(LaneMath.FarthestNormal));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow PowerOfTwo(Narrow biased) => Vector.AsVectorDouble(Vector.AsVectorInt64(biased) << 52);

    /// <summary>Returns the chance below x, given that beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow Below(Narrow x, Narrow tail) =>
        Vector.Abs((Vector.GreaterThan<double>(x, Narrow.Zero) & Narrow.One) - tail);
}
