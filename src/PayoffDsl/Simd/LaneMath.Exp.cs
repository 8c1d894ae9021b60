using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl;

/// <summary>Part of the generator's private channel to the runtime: the language's functions on eight lanes.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class LaneMath
{
    private const double InverseLn2 = 1.4426950408889634;

    // ln 2 in two parts. The first has 32 bits, so its product with an exponent is exact (Cody and Waite).
    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;

    // Past these, exp is 0 or infinity.
    private const double LeastExponent = -746;
    private const double GreatestExponent = 710;

    // Adding 1.5 * 2^52 rounds to an integer and leaves it in the low bits; 1.5 * 2^48 does so for sixteenths.
    private const double IntegerShift = 6755399441055744;
    private const double SixteenthShift = IntegerShift / 16;

    /// <summary><see cref="Math.Exp"/>, within 1.5 ulps of the exact value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Exp(Lanes x)
    {
        if (!Avx512F.IsSupported)
        {
            return PortableExp(x);
        }

        // x = n ln 2 + r with n a multiple of 1/16. With x second, Min and Max pass NaN through.
        x = Avx512F.Min(Vector512.Create(GreatestExponent), Avx512F.Max(Vector512.Create(LeastExponent), x));
        Lanes shifted = Avx512F.FusedMultiplyAdd(x, Vector512.Create(InverseLn2), Vector512.Create(SixteenthShift));
        Lanes n = shifted - Vector512.Create(SixteenthShift);
        x = Avx512F.FusedMultiplyAdd(n, Vector512.Create(-Ln2Low), Avx512F.FusedMultiplyAdd(n, Vector512.Create(-Ln2High), x));

        // 2^(j/16) for the fraction of n.
        shifted = Avx512F.PermuteVar8x64x2(
            Vector512.Create(
                1.0, 1.0442737824274138, 1.0905077326652577, 1.1387886347566916,
                1.189207115002721, 1.241857812073484, 1.2968395546510096, 1.3542555469368927),
            shifted.AsInt64(),
            Vector512.Create(
                1.4142135623730951, 1.4768261459394993, 1.5422108254079407, 1.6104903319492543,
                1.681792830507429, 1.7562521603732995, 1.8340080864093424, 1.9152065613971474));

        // A Chebyshev fit of (e^r - 1) / r on |r| <= ln 2 / 32.
        Lanes p = Avx512F.FusedMultiplyAdd(x, Vector512.Create(0.0013889034348599464), Vector512.Create(0.008333449701253456));
        p = Avx512F.FusedMultiplyAdd(p, x, Vector512.Create(0.04166666666496045));
        p = Avx512F.FusedMultiplyAdd(p, x, Vector512.Create(0.1666666666530169));
        p = Avx512F.FusedMultiplyAdd(p, x, Vector512.Create(0.5));
        p = Avx512F.FusedMultiplyAdd(p, x, Lanes.One);
        return Avx512F.Scale(Avx512F.FusedMultiplyAdd(p, shifted * x, shifted), n);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Lanes PortableExp(Lanes x)
    {
        for (int part = 0; part < Lanes.Count / Vector<double>.Count; part++)
        {
            ref Vector<double> native = ref Unsafe.Add(ref Unsafe.As<Lanes, Vector<double>>(ref x), part);
            native = NativeExp(native);
        }

        return x;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> NativeExp(Vector<double> x)
    {
        x = Vector.ConditionalSelect(Vector.LessThan(x, Vector.Create(LeastExponent)), Vector.Create(LeastExponent), x);
        x = Vector.ConditionalSelect(Vector.GreaterThan(x, Vector.Create(GreatestExponent)), Vector.Create(GreatestExponent), x);
        Vector<double> n = Vector.MultiplyAddEstimate(x, Vector.Create(InverseLn2), Vector.Create(IntegerShift))
            - Vector.Create(IntegerShift);
        Vector<double> r = Vector.MultiplyAddEstimate(n, Vector.Create(-Ln2High), x);
        r = Vector.MultiplyAddEstimate(n, Vector.Create(-Ln2Low), r);

        // A Chebyshev fit of (e^r - 1 - r) / r^2 on |r| <= ln 2 / 2.
        Vector<double> p = Vector.MultiplyAddEstimate(r, Vector.Create(2.5100375832561234e-08), Vector.Create(2.7620075879983367e-07));
        p = Vector.MultiplyAddEstimate(p, r, Vector.Create(2.7557268480310024e-06));
        p = Vector.MultiplyAddEstimate(p, r, Vector.Create(2.4801521322368692e-05));
        p = Vector.MultiplyAddEstimate(p, r, Vector.Create(0.00019841269863040545));
        p = Vector.MultiplyAddEstimate(p, r, Vector.Create(0.0013888888917196719));
        p = Vector.MultiplyAddEstimate(p, r, Vector.Create(0.008333333333330065));
        p = Vector.MultiplyAddEstimate(p, r, Vector.Create(0.041666666666624164));
        p = Vector.MultiplyAddEstimate(p, r, Vector.Create(0.16666666666666669));
        p = Vector.MultiplyAddEstimate(p, r, Vector.Create(0.5000000000000001));
        p = Vector.MultiplyAddEstimate(p, r * r, r) + Vector<double>.One;

        // 2^n in two factors, since it may be subnormal or overflow where the result does not.
        Vector<double> half = (n * 0.5) + Vector.Create(IntegerShift) - Vector.Create(IntegerShift);
        return p * PowerOfTwo(half) * PowerOfTwo(n - half);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> PowerOfTwo(Vector<double> n) =>
        Vector.AsVectorDouble(Vector.AsVectorInt64(n + Vector.Create(IntegerShift + 1023)) << 52);
}
