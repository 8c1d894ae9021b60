using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl;

public static partial class LaneMath
{
    // VGETMANTPD's control: a mantissa in [3/4, 3/2), and NaN for a negative number.
    private const byte MantissaAroundOne = 0b1011;

    /// <summary><see cref="Math.Log(double)"/>, within 2 ulps of the exact value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Log(Lanes x)
    {
        if (!Avx512F.IsSupported)
        {
            return Vector512.Create(Log(x.GetLower()), Log(x.GetUpper()));
        }

        // x = 2^e m, and m = (1 + r) / c with c near 20 / round(20 m). Each c is moved a few ulps to where its
        // logarithm is almost exactly a double (Gal's accurate tables).
        Lanes r = Avx512F.GetMantissa(x, MantissaAroundOne);
        Lanes e = Avx512F.GetExponent(x) - Avx512F.GetExponent(r);
        Vector512<long> row =
            Avx512F.FusedMultiplyAdd(r, Vector512.Create(20.0), Vector512.Create(IntegerShift)).AsInt64();
        r = Avx512F.FusedMultiplySubtract(
            r,
            Avx512F.PermuteVar8x64x2(
                Vector512.Create(
                    1.250000000000088, 1.176470588235382, 1.111111111111199, 1.0526315789473686,
                    1.0, 0.9523809523809527, 0.9090909090909091, 0.8695652173913483),
                row,
                Vector512.Create(
                    0.8333333333333336, 0.8000000000000443, 0.7692307692307696, 0.7407407407407849,
                    0.7142857142857147, 0.689655172413794, 0.6666666666667109, 1.3333333333334219)),
            Lanes.One);
        x = Avx512F.PermuteVar8x64x2(
            Vector512.Create(
                -0.2231435513142801, -0.16251892949784968, -0.10536051565790548, -0.05129329438755069,
                0.0, 0.04879016416943171, 0.0953101798043249, 0.13976194237510817),
            row,
            Vector512.Create(
                0.18232155679395431, 0.22314355131415434, 0.26236426446749056, 0.3001045924502785,
                0.3364722366212123, 0.3715635564324817, 0.405465108108098, -0.2876820724518473));

        // A Chebyshev fit of (ln(1 + r) - r) / r^2 on |r| <= 1/30.
        Lanes p =
            Avx512F.FusedMultiplyAdd(r, Vector512.Create(0.1108767863760784), Vector512.Create(-0.12521435790204602));
        p = Avx512F.FusedMultiplyAdd(p, r, Vector512.Create(0.14285770386172852));
        p = Avx512F.FusedMultiplyAdd(p, r, Vector512.Create(-0.16666652304377336));
        p = Avx512F.FusedMultiplyAdd(p, r, Vector512.Create(0.1999999997183681));
        p = Avx512F.FusedMultiplyAdd(p, r, Vector512.Create(-0.2500000000308194));
        p = Avx512F.FusedMultiplyAdd(p, r, Vector512.Create(0.3333333333333657));
        p = Avx512F.FusedMultiplyAdd(p, r, Vector512.Create(-0.49999999999999895));
        return Avx512F.FusedMultiplyAdd(e, Vector512.Create(Ln2High + Ln2Low), x)
            + Avx512F.FusedMultiplyAdd(p, r * r, r);
    }

    /// <summary>The same logarithm, of numbers known to be positive, finite and not subnormal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Lanes LogOfOrdinary(Lanes x) => Avx512F.IsSupported || Narrow.Count != Vector256<double>.Count
        ? Log(x)
        : Vector512.Create(
            NarrowMath.LogOfOrdinary(x.GetLower().AsVector()).AsVector256(),
            NarrowMath.LogOfOrdinary(x.GetUpper().AsVector()).AsVector256());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Log(Vector256<double> half) => Narrow.Count == Vector256<double>.Count
        ? NarrowMath.Log(half.AsVector()).AsVector256()
        : Vector256.Create(
            NarrowMath.Log(half.GetLower().AsVector()).AsVector128(),
            NarrowMath.Log(half.GetUpper().AsVector()).AsVector128());
}
