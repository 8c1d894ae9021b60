using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static PayoffDsl.Simd.Horner;

namespace PayoffDsl.Sampling;

/// <summary>The transform of Box and Muller (1958), from random bits to standard normals.</summary>
internal static partial class BoxMuller
{
    private const ulong ExponentOfOne = 0x3FF0_0000_0000_0000;

    // The cosines of one, three, five and seven thirty-seconds of a turn.
    private const double C1 = 0.9807852804032304, C3 = 0.8314696123025452;
    private const double C5 = 0.5555702330196022, C7 = 0.19509032201612828;

    /// <summary>Writes pairs of vectors of independent normals.</summary>
    /// <param name="radii">The top 52 bits give a radius, which reaches 8.57.</param>
    /// <param name="angles">
    /// The top 52 bits give an angle within an eighth of a turn of zero, and the lowest two add whole quarter turns.
    /// </param>
    /// <param name="pairs">The output, of even length.</param>
    public static void Fill<TSource>(TSource radii, TSource angles, Span<Lanes> pairs)
        where TSource : struct, IBitSource
    {
        // Short passes keep more vectors in flight than one long chain of dependent steps would. They make their
        // bits as they go, on the ports that their multiplications leave idle.
        if (Avx512F.IsSupported)
        {
            WriteLogarithms(radii, pairs);
            TurnByTable(angles, pairs);
        }
        else
        {
            StartLogarithms(radii, pairs);
            FinishLogarithms(angles, pairs);
            TurnByQuadrant(pairs);
        }
    }

    [MethodImpl(Compiled.Apart)]
    private static void WriteLogarithms<TSource>(in TSource start, Span<Lanes> pairs)
        where TSource : struct, IBitSource
    {
        TSource radii = start;
        for (int i = 0; i < pairs.Length - 1; i += 2)
        {
            pairs[i] = LaneMath.Log(Uniform(radii.Next()));
        }
    }

    [MethodImpl(Compiled.Apart)]
    private static void TurnByTable<TSource>(in TSource start, Span<Lanes> pairs)
        where TSource : struct, IBitSource
    {
        TSource angles = start;
        for (int i = 0; i < pairs.Length - 1; i += 2)
        {
            Lanes radius = Vector512.Sqrt(pairs[i] * Vector512.Create(-2.0));
            TurnByTable(radius, angles.Next(), out pairs[i], out pairs[i + 1]);
        }
    }

    /// <summary>Looks up the nearest of sixteen directions, and turns the little that is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TurnByTable(Lanes radius, Bits bits, out Lanes x, out Lanes y)
    {
        const ulong RestOfAngle = (1UL << 52) - 4;
        Lanes t = FromOneToTwo((bits >>> 10) & Vector512.Create(RestOfAngle)) - Vector512.Create(1.5), w = t * t;

        // Chebyshev fits in w = t^2 of sin(pi t / 8) / t and cos(pi t / 8), for |t| <= 1/2.
        Lanes sine = Step(Vector512.Create(6.114984947804156e-10), w, -2.857514779264285e-07);
        sine = Step(Step(Step(sine, w, 7.782483030805464e-05), w, -0.01009318902353477), w, 0.39269908169872414) * t;
        Lanes cosine = Step(Vector512.Create(1.4011784166879418e-08), w, -5.093619949324044e-06);
        cosine = Step(Step(Step(cosine, w, 0.000990896514945282), w, -0.07710628438350145), w, 1);

        Vector512<long> row = Avx512F.RotateLeft(bits, 2).AsInt64();
        Lanes across = Avx512F.PermuteVar8x64x2(
            Vector512.Create(C3, C1, C1, C3, C5, C7, -C7, -C5),
            row,
            Vector512.Create(-C3, -C1, -C1, -C3, -C5, -C7, C7, C5));
        Lanes up = Avx512F.PermuteVar8x64x2(
            Vector512.Create(-C5, -C7, C7, C5, C3, C1, C1, C3),
            row,
            Vector512.Create(C5, C7, -C7, -C5, -C3, -C1, -C1, -C3));
        x = radius * Avx512F.FusedMultiplySubtract(across, cosine, up * sine);
        y = radius * Avx512F.FusedMultiplyAdd(up, cosine, across * sine);
    }

    /// <summary>Returns the midpoint of one of 2^52 equal cells, so never 0 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Uniform(Bits bits) => FromOneToTwo(bits >>> 12) - Vector512.Create(1 - (0.5 / (1L << 52)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes FromOneToTwo(Bits mantissa) => (mantissa | Vector512.Create(ExponentOfOne)).AsDouble();
}
