using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl;

/// <summary>Part of the generator's private channel to the runtime: the language's functions on eight lanes.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class LaneMath
{
    internal const double InverseLn2 = 1.4426950408889634;

    // ln 2 in two parts. The first has 32 bits, so its product with an exponent is exact (Cody and Waite).
    internal const double Ln2High = 0.6931471803691238;
    internal const double Ln2Low = 1.9082149292705877e-10;

    // Past this, exp is 0.
    internal const double LeastExponent = -746;

    // Adding 1.5 * 2^52 rounds to an integer and leaves it in the low bits; 1.5 * 2^48 does so for sixteenths.
    internal const double IntegerShift = 6755399441055744;
    private const double SixteenthShift = IntegerShift / 16;

    /// <summary><see cref="Math.Exp"/>, within 1.5 ulps of the exact value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Exp(Lanes x)
    {
        if (!Avx512F.IsSupported)
        {
            return Narrow.Count == Vector256<double>.Count
                ? NarrowMath.Exp(x.GetLower().AsVector(), x.GetUpper().AsVector())
                : Vector512.Create(ExpByQuarters(x.GetLower()), ExpByQuarters(x.GetUpper()));
        }

        // With x second, Max passes NaN through. No upper limit is needed: however large r comes out, the polynomial
        // is positive, and scaling by 2^n gives infinity. With an infinite n it does so even from NaN.
        x = Avx512F.Max(Vector512.Create(LeastExponent), x);

        // x = n ln 2 + r with n a multiple of 1/16.
        Lanes shifted = Avx512F.FusedMultiplyAdd(x, Vector512.Create(InverseLn2), Vector512.Create(SixteenthShift));
        Lanes n = shifted - Vector512.Create(SixteenthShift);
        x = Avx512F.FusedMultiplyAdd(n, Vector512.Create(-Ln2High), x);
        x = Avx512F.FusedMultiplyAdd(n, Vector512.Create(-Ln2Low), x);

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
        Lanes p = Vector512.Create(0.0013889034348599464);
        p = Avx512F.FusedMultiplyAdd(p, x, Vector512.Create(0.008333449701253456));
        p = Avx512F.FusedMultiplyAdd(p, x, Vector512.Create(0.04166666666496045));
        p = Avx512F.FusedMultiplyAdd(p, x, Vector512.Create(0.1666666666530169));
        p = Avx512F.FusedMultiplyAdd(p, x, Vector512.Create(0.5));
        p = Avx512F.FusedMultiplyAdd(p, x, Lanes.One);
        return Avx512F.Scale(Avx512F.FusedMultiplyAdd(p, shifted * x, shifted), n);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> ExpByQuarters(Vector256<double> half) => Vector256.Create(
        NarrowMath.Exp(half.GetLower().AsVector()).AsVector128(),
        NarrowMath.Exp(half.GetUpper().AsVector()).AsVector128());
}
